#include "table.h"

#include "report.h"

#include <stdlib.h>
#include <string.h>

/* One more than the longest window has places, so that no delay on offer is missed. */
enum { DELAYS = DEBURR_MAX_ORDER + 3 };

typedef struct table {
    kernel *rows;
    size_t count;
    bool brief;
} table;

static void add_row(table *t, kernel row) {
    deburr_config config = row.config;
    if (deburr_size(NULL, &config) != DEBURR_OK)
        return;
    if (!expect(row.method, "methods.c has no row for %s", deburr_method_name((int)config.method)))
        return;
    t->rows = realloc(t->rows, (t->count + 1) * sizeof row);
    if (!t->rows)
        abort();
    t->rows[t->count++] = row;
}

/* Filters, equalisers and delays are shared code that no shaper sees, so an oversampled kernel may
 * take just one combination of them. ADAA and hard clip take all; if brief, only ADAA of hard clip
 * and of the default shaper does. */
static bool is_sampled(const table *t, const kernel *row) {
    const deburr_config *c = &row->config;
    bool adaa = c->method == DEBURR_METHOD_ADAA, clip = !strcmp(c->shaper, "hardclip");
    bool usual = !strcmp(c->shaper, deburr_config_default().shaper);
    if (!row->method || (t->brief ? adaa && (clip || usual) : adaa || clip))
        return true;
    size_t delays = row->method->reads_delay ? row->method->window(c) : 1;
    size_t turn = (size_t)c->order + (size_t)c->oversample % 31;
    for (size_t i = 0; strcmp(deburr_shaper_name(i), c->shaper) != 0; i++)
        turn++;
    return turn % 4 == 2 * (size_t)c->filter + c->equalize &&
           (delays == 1 || turn / 2 % delays == (size_t)c->delay);
}

static void add_chains(table *t, kernel row) {
    row.config.oversample = 1;
    row.config.filter = DEBURR_FILTER_LINEAR_PHASE;
    row.config.equalize = true;
    add_row(t, row);
    row.config.equalize = false;
    if (row.method && row.method->equalizes_at_factor_1)
        add_row(t, row);
    for (int factor = 2; factor <= DEBURR_MAX_OVERSAMPLE; factor *= 2)
        for (int filter = 0; deburr_filter_name(filter); filter++)
            for (int equalize = 1; equalize >= 0; equalize--) {
                row.config.oversample = factor;
                row.config.filter = (deburr_filter)filter;
                row.config.equalize = equalize;
                if (is_sampled(t, &row))
                    add_row(t, row);
            }
}

static void add_orders(table *t, kernel row) {
    bool reads_delay = row.method && row.method->reads_delay;
    for (int order = 0; order <= DEBURR_MAX_ORDER; order++)
        for (int delay = 0; delay < (reads_delay ? DELAYS : 1); delay++) {
            row.config.order = order;
            if (reads_delay)
                row.config.delay = delay;
            add_chains(t, row);
        }
}

kernel *table_rows(const char *shaper_name, deburr_isa only, bool brief, size_t *count) {
    kernel row = {.config = deburr_config_default()};
    row.config.shaper = shaper_name;
    for (int isa = DEBURR_ISA_AUTO + 1; deburr_isa_name(isa) && isa < MAX_VARIANTS; isa++)
        if ((only == DEBURR_ISA_AUTO || (int)only == isa) &&
            deburr_isa_status((deburr_isa)isa) == DEBURR_OK)
            row.variants[row.variant_count++] = (deburr_isa)isa;

    table t = {NULL, 0, brief};
    if (expect(shaper_find(&row.shaper, shaper_name), "no formula for %s", shaper_name))
        for (int id = 0; deburr_method_name(id); id++) {
            row.config.method = (deburr_method)id;
            row.method = method_find(row.config.method);
            add_orders(&t, row);
        }
    expect(t.count && row.variant_count, "no kernel of %s runs here", shaper_name);
    *count = t.count;
    return t.rows;
}

size_t table_shaper_count(void) {
    size_t count = 0;
    while (deburr_shaper_name(count))
        count++;
    return count;
}

double kernel_band(const kernel *k) {
    return k->config.bandwidth ? k->config.bandwidth / k->config.sample_rate : 20000.0 / 44100;
}

/* Below a quarter of the rate, no method has a zero in the band. Lagrange's has nothing to undo. */
static bool equalizes_narrow_band(const kernel *k) {
    return k->config.equalize && kernel_band(k) < 0.25 && k->config.order > 0 &&
           k->config.method != DEBURR_METHOD_FLAT_LAGRANGE;
}

bool kernel_has_one_poles(const kernel *k) {
    return k->config.oversample == 1 && k->method->equalizes_at_factor_1 && k->config.equalize &&
           !equalizes_narrow_band(k);
}

bool kernel_has_filters(const kernel *k) {
    return k->config.oversample > 1 || equalizes_narrow_band(k) || kernel_has_one_poles(k);
}

bool kernel_has_linear_phase(const kernel *k) {
    return !kernel_has_filters(k) ||
           (!kernel_has_one_poles(k) && k->config.filter == DEBURR_FILTER_LINEAR_PHASE);
}
