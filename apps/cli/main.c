/* The command table, the help, and what every command needs before and after it runs. */
#define _POSIX_C_SOURCE 200809L

#include "cli/commands/command.h"
#include "cli/word_list.h"
#include "deburr.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct command *const commands[] = {&command_process, &command_list, &command_amp,
                                                 &command_osc,     &command_demo, NULL};

static void print_help(const struct command *command) {
    printf("deburr %s%s%s\n  %s\n\n", command->name, *command->usage ? " " : "", command->usage,
           command->summary);
    if (command->options) {
        options_print_help(command->options);
        putchar('\n');
    }
    if (command->examples)
        printf("  Examples:\n%s\n", command->examples);
}

static void print_all_help(void) {
    puts("deburr: audio distortion without aliasing\n\n"
         "Usage: deburr COMMAND [ARGUMENTS]\n"
         "       deburr [COMMAND] --help\n"
         "       deburr --version\n");
    for (size_t i = 0; commands[i]; i++)
        print_help(commands[i]);
}

static bool is_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static int run_command(const struct command *command, int argc, char **argv) {
    for (int i = 0; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_help(argv[i])) {
            print_help(command);
            return EXIT_SUCCESS;
        }
    }
    return command->run(argc, argv);
}

static int dispatch(int argc, char **argv) {
    const char *name = argc > 1 ? argv[1] : "";
    if (is_help(name)) {
        print_all_help();
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        puts("deburr " DEBURR_VERSION);
        return EXIT_SUCCESS;
    }
    struct word_list names = {0};
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return run_command(commands[i], argc - 2, argv + 2);
        word_list_add(&names, commands[i]->name);
    }
    if (argc > 1)
        report_error("unknown command '%s'; choose from: %s (see deburr --help)", name, names.text);
    else
        report_error("no command; choose from: %s (see deburr --help)", names.text);
    return EXIT_USAGE;
}

/* Were standard error closed, an audio file could get its descriptor, and warnings with it. */
static bool occupy_standard_descriptors(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != fd)
            return false;
    return true;
}

int main(int argc, char **argv) {
    if (!occupy_standard_descriptors())
        return EXIT_FAILURE;
    /* A file size limit then fails the write, as a full disk does, instead of killing us. */
    signal(SIGXFSZ, SIG_IGN);

    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_error("cannot write to standard output: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    return status;
}
