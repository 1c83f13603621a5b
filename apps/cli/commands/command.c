#include "command.h"

#include "cli/report.h"

bool command_parse(const struct command *command, int argc, char **argv, void *settings,
                   struct operands *operands) {
    if (!options_parse(command->options, argc, argv, settings, operands))
        return false;
    if (operands->count >= command->min_operands && operands->count <= command->max_operands)
        return true;
    report_error("too %s arguments; usage: deburr %s %s",
                 operands->count < command->min_operands ? "few" : "many", command->name,
                 command->usage);
    return false;
}
