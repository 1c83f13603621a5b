#include "options.h"

#include "cli/report.h"
#include "cli/word_list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 22 };

static const struct option *group_of(const struct option *entry) {
    return entry->make_group ? entry->make_group() : entry->group;
}

/* Adds the place of the option's value to *offset. */
static const struct option *find(const struct option *table, const char *name, size_t length,
                                 size_t *offset) {
    for (const struct option *entry = table; entry && entry->name; entry++) {
        const struct option *found = NULL;
        if (entry->kind == OPTION_GROUP)
            found = find(group_of(entry), name, length, offset);
        else if (strlen(entry->name) == length && strncmp(entry->name, name, length) == 0)
            found = entry;
        if (found) {
            *offset += entry->offset;
            return found;
        }
    }
    return NULL;
}

static void list_names(const struct option *table, struct word_list *names) {
    for (const struct option *entry = table; entry && entry->name; entry++) {
        if (entry->kind == OPTION_GROUP)
            list_names(group_of(entry), names);
        else
            word_list_add(names, entry->name);
    }
}

static bool parse_number(const struct option *option, const char *text, double *number) {
    bool whole = option->kind == OPTION_INTEGER;
    /* strtod alone would take leading blanks, hexadecimal, "nan" and "inf". */
    const char *allowed = whole ? "+-0123456789" : "+-0123456789.eE";
    char *end;
    *number = strtod(text, &end);
    if (end == text || *end || text[strspn(text, allowed)]) {
        report_error("%s needs a %snumber, not '%s'", option->name, whole ? "whole " : "", text);
        return false;
    }
    if (*number < option->min || *number > option->max) {
        report_error("%s %s is out of range: %g to %g", option->name, text, option->min,
                     option->max);
        return false;
    }
    return true;
}

static bool parse_choice(const struct option *option, const char *text, int *index) {
    struct word_list names = {0};
    for (int i = 0; option->choice(i); i++) {
        if (strcmp(option->choice(i), text) == 0) {
            *index = i;
            return true;
        }
        word_list_add(&names, option->choice(i));
    }
    report_error("unknown %s '%s'; choose from: %s", option->name, text, names.text);
    return false;
}

static bool parse_value(const struct option *option, const char *text, void *target) {
    if (option->kind == OPTION_TEXT) {
        *(const char **)target = text;
        return true;
    }
    if (option->kind == OPTION_CHOICE)
        return parse_choice(option, text, target);
    double number;
    if (!parse_number(option, text, &number))
        return false;
    if (option->kind == OPTION_INTEGER)
        *(int *)target = (int)number;
    else
        *(double *)target = number;
    return true;
}

/* Returns how many of the arguments the first option took, or 0 if it is wrong. */
static int parse_option(const struct option *table, int argc, char **argv, void *settings) {
    size_t length = strcspn(argv[0], "=");
    const char *attached = argv[0][length] ? argv[0] + length + 1 : NULL;
    size_t offset = 0;
    const struct option *option = find(table, argv[0], length, &offset);
    if (!option) {
        struct word_list names = {0};
        list_names(table, &names);
        word_list_add(&names, "--help");
        report_error("unknown option '%s'; choose from: %s", argv[0], names.text);
        return 0;
    }
    void *target = (char *)settings + offset;
    if (option->kind == OPTION_FLAG) {
        if (attached) {
            report_error("%s takes no value", option->name);
            return 0;
        }
        *(bool *)target = true;
        return 1;
    }
    if (attached)
        return parse_value(option, attached, target) ? 1 : 0;
    if (option->kind == OPTION_AMOUNT) {
        *(double *)target = option->max;
        return 1;
    }
    if (argc < 2) {
        report_error("%s needs a value", option->name);
        return 0;
    }
    return parse_value(option, argv[1], target) ? 2 : 0;
}

bool options_parse(const struct option *table, int argc, char **argv, void *settings,
                   struct operands *operands) {
    *operands = (struct operands){0};
    bool options_ended = false;
    for (int i = 0; i < argc;) {
        if (options_ended || argv[i][0] != '-' || argv[i][1] == '\0') {
            if (operands->count < MAX_OPERANDS)
                operands->values[operands->count] = argv[i];
            operands->count++;
            i++;
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
            i++;
        } else {
            int taken = parse_option(table, argc - i, argv + i, settings);
            if (!taken)
                return false;
            i += taken;
        }
    }
    return true;
}

/* The line under an option's help, if it takes only certain values. */
static void print_values(const struct option *option) {
    if (option->kind == OPTION_FLAG || option->kind == OPTION_TEXT)
        return;
    printf("%*s", HELP_COLUMN + 2, "");
    if (option->kind == OPTION_CHOICE) {
        struct word_list names = {0};
        for (int i = 0; option->choice(i); i++)
            word_list_add(&names, option->choice(i));
        puts(names.text);
    } else if (option->range) {
        puts(option->range);
    } else {
        printf("%.10g to %.10g\n", option->min, option->max);
    }
}

void options_print_help(const struct option *table) {
    for (const struct option *entry = table; entry && entry->name; entry++) {
        if (entry->kind == OPTION_GROUP) {
            options_print_help(group_of(entry));
            continue;
        }
        int width = printf(entry->kind == OPTION_AMOUNT ? "  %s[=%s]" : "  %s %s", entry->name,
                           entry->value_name ? entry->value_name : "");
        printf("%*s%s\n", HELP_COLUMN - width, "", entry->help);
        print_values(entry);
    }
}
