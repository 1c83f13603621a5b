/* A subcommand. Each is defined in a file of its own and listed in main.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/options/options.h"

struct command {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *examples; /* indented lines */
    const struct option *options;
    int min_operands, max_operands;
    /* Gets the arguments after the name, and returns the exit status. */
    int (*run)(int argc, char **argv);
};

extern const struct command command_process, command_list, command_amp, command_osc, command_demo;

/* options_parse, with a check of the operand count. */
bool command_parse(const struct command *command, int argc, char **argv, void *settings,
                   struct operands *operands);

#endif
