/* A file that is written whole or not at all. One may be open at a time.
 *
 * The bytes go to a temporary file. Committing renames it over the destination, or copies it into
 * one that must not be replaced: a device, a pipe, or "-" for standard output. A fatal signal
 * removes it. Failures leave their cause in errno.
 */
#ifndef CLI_SAFE_FILE_H
#define CLI_SAFE_FILE_H

#include <stdbool.h>

struct safe_file;

struct safe_file *safe_file_open(const char *path);
/* Where to write. Always seekable. */
int safe_file_descriptor(const struct safe_file *file);
/* Both of these free the file. */
bool safe_file_commit(struct safe_file *file);
void safe_file_discard(struct safe_file *file);

#endif
