/* The player wherever there is a C library. */
#include "player.h"

#include <stdio.h>

void print_text(const char *text) {
    fputs(text, stdout);
}

int main(void) {
    return play_all();
}
