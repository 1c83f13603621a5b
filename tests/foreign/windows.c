/* The player on 64-bit Windows, with no SDK and no C library. kernel32.def names its imports. */
#include "player.h"

#include <stddef.h>
#include <stdint.h>

enum { STD_OUTPUT_HANDLE = -11 };

void *GetStdHandle(int32_t which);
int WriteFile(void *file, const void *data, uint32_t size, uint32_t *written, void *overlapped);
void ExitProcess(uint32_t status);
void start(void);

/* Code that uses floating point refers to this, to draw in the C library's support for it. */
int _fltused;

void print_text(const char *text) {
    uint32_t size = 0, written;
    while (text[size])
        size++;
    WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), text, size, &written, NULL);
}

void start(void) {
    ExitProcess((uint32_t)play_all());
}
