/* Descriptor I/O that finishes short transfers. Failures leave their cause in errno. */
#ifndef CLI_FILE_IO_H
#define CLI_FILE_IO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reaching the end of the file first is a failure. */
bool file_read_at(int fd, int64_t offset, void *bytes, size_t count);
bool file_write(int fd, const void *bytes, size_t count);
/* From the position of `from` to its end. */
bool file_copy(int from, int to);
/* An empty file under $TMPDIR that vanishes when it is closed, or -1. */
int file_open_scratch(void);

#endif
