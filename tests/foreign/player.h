/* A host that needs no C library, and what each platform gives it. */
#ifndef DEBURR_TESTS_PLAYER_H
#define DEBURR_TESTS_PLAYER_H

/* Prints a line for each kernel that runs here: its name, then its output's bits in hexadecimal.
 * Returns the exit status. */
int play_all(void);

/* The platform defines this. */
void print_text(const char *text);

#endif
