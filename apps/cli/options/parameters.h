/* An option for each of the library's parameters, with the library's name and range. */
#ifndef CLI_PARAMETERS_H
#define CLI_PARAMETERS_H

#include "deburr.h"
#include "options.h"

enum { MAX_PARAMETERS = 32 };

/* By deburr_parameter, in the option's unit. NaN stands for an option that was not given. */
struct parameter_settings {
    double values[MAX_PARAMETERS];
};

struct parameter_settings parameter_settings_default(void);
/* The table of options that fills a parameter_settings. */
const struct option *parameter_options(void);
/* Sets those that were given. Reports a value that the instance refuses. */
bool parameters_apply(deburr *instance, const struct parameter_settings *settings, int sample_rate);

#endif
