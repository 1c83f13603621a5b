/* Options, described by tables that drive both the parser and the help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

/* Each kind stores the type shown, at the option's offset into a settings struct. */
enum option_kind {
    OPTION_FLAG,    /* bool */
    OPTION_INTEGER, /* int, from min to max */
    OPTION_NUMBER,  /* double, from min to max */
    OPTION_AMOUNT,  /* double: max if the option stands alone, or the number after an = */
    OPTION_CHOICE,  /* int: the index of the name */
    OPTION_TEXT,    /* const char *: the argument itself */
    OPTION_GROUP    /* the struct that another table describes, for sharing between commands */
};

/* A table ends with an entry whose name is NULL. */
struct option {
    const char *name; /* with its dashes */
    const char *value_name;
    const char *help;
    enum option_kind kind;
    size_t offset;
    double min, max;
    const char *range; /* what the help says of them, where the two numbers would mislead */
    const char *(*choice)(int index); /* NULL past the last name */
    const struct option *group;
    const struct option *(*make_group)(void); /* instead, for a table made at run time */
};

/* The kind and the offset of an entry that stores into `member` of the struct `type`. */
#define OPTION_STORE(type, kind_, member) .kind = (kind_), .offset = offsetof(type, member)

enum { MAX_OPERANDS = 2 };

struct operands {
    int count; /* may exceed MAX_OPERANDS; only that many are kept */
    const char *values[MAX_OPERANDS];
};

/* Takes `--name value` and `--name=value` anywhere before a `--`. Settings that are not mentioned
 * keep their values. Reports what is wrong. `table` may be NULL. */
bool options_parse(const struct option *table, int argc, char **argv, void *settings,
                   struct operands *operands);
void options_print_help(const struct option *table);

#endif
