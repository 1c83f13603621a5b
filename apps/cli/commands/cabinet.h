/* An impulse response from a file as the amp's cabinet. A build links cabinet_file.c, or
 * cabinet_missing.c where the libraries for that are not installed. */
#ifndef CLI_CABINET_H
#define CLI_CABINET_H

#include "amp/amp.h"

/* Fills in config->cabinet, for the config's rate and channels. Reports failures. */
bool cabinet_open(struct amp_config *config, const char *path, const char *output_path);
/* Ignores a cabinet that is all zero. */
void cabinet_close(const struct amp_cabinet *cabinet);

#endif
