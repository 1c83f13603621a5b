/* deburr list */
#include "cli/options/catalog.h"
#include "cli/report.h"
#include "command.h"
#include "deburr.h"

#include <stdio.h>
#include <stdlib.h>

static void print_default_kernel(void) {
    deburr_config config = deburr_config_default();
    deburr *instance;
    if (deburr_create(&instance, &config) == DEBURR_OK)
        printf("default kernel:   %s\n", deburr_kernel_name(instance));
    deburr_destroy(instance);
}

static int run(int argc, char **argv) {
    struct operands operands;
    if (!command_parse(&command_list, argc, argv, NULL, &operands))
        return EXIT_USAGE;

    puts("shapers:");
    for (size_t i = 0; deburr_shaper_name(i); i++)
        printf("  %-15s %s\n", deburr_shaper_name(i), deburr_shaper_description(i));
    puts("methods:");
    for (int method = 0; deburr_method_name(method); method++) {
        struct word_list orders = catalog_orders(method);
        if (*orders.text)
            printf("  %-15s orders %s\n", deburr_method_name(method), orders.text);
    }
    printf("factors:          %s\n", catalog_factors(-1).text);
    printf("filters:          %s\n", catalog_filters().text);
    printf("instruction sets: %s\n", catalog_instruction_sets().text);
    print_default_kernel();
    return EXIT_SUCCESS;
}

const struct command command_list = {
    .name = "list",
    .usage = "",
    .summary = "Show the shapers, methods, factors, filters and instruction sets available here.",
    .run = run,
};
