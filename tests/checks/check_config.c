/* Configs, statuses and names. */
#include "checks.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* All three ways in must agree, and leave no instance behind a failure. */
static void expect_status(const char *what, const deburr_config *config, deburr_status want) {
    static unsigned char memory[1 << 21];
    deburr *created = (deburr *)(void *)memory;
    deburr *placed = created;
    const deburr_status got[] = {deburr_size(NULL, config), deburr_create(&created, config),
                                 deburr_init(&placed, config, memory, sizeof memory)};
    for (size_t i = 0; i < COUNT(got); i++)
        expect(got[i] == want, "%s: \"%s\", not \"%s\"", what, deburr_strerror(got[i]),
               deburr_strerror(want));
    expect(!created == (want != DEBURR_OK) && !placed == (want != DEBURR_OK),
           "%s: the instance is %s", what, want == DEBURR_OK ? "NULL" : "not NULL");
    if (got[1] == DEBURR_OK)
        deburr_destroy(created);
}

#define EXPECT_FIELD(field, value, status)                                                         \
    do {                                                                                           \
        deburr_config changed = deburr_config_default();                                           \
        changed.field = value;                                                                     \
        expect_status(#field " = " #value, &changed, status);                                      \
    } while (0)

static int count_names(const char *(*name)(int)) {
    int count = 0;
    while (name(count))
        count++;
    return count;
}

void check_defaults(const trial *t) {
    (void)t;
    deburr_config c = deburr_config_default();
    expect(c.size == sizeof c, "size is %zu", c.size);
    expect(!strcmp(c.shaper, "tanh") && c.method == DEBURR_METHOD_ADAA && c.order == 2 &&
               c.delay == 1 && c.oversample == 4 && c.filter == DEBURR_FILTER_LINEAR_PHASE &&
               c.equalize && c.channels == 1 && c.isa == DEBURR_ISA_AUTO && c.sample_rate == 48000,
           "the defaults are not those in the header");
    expect_status("the defaults", &c, DEBURR_OK);
}

static void expect_orders(void) {
    static const char *const orders[] = {"0123", "1", "123", "123", "13"};
    deburr_config config = deburr_config_default();
    config.shaper = "cubic";
    for (size_t id = 0; id < COUNT(orders); id++)
        for (config.order = 0; config.order <= DEBURR_MAX_ORDER; config.order++) {
            config.method = (deburr_method)id;
            bool has = strchr(orders[id], '0' + config.order);
            expect_status(deburr_method_name((int)id), &config,
                          has ? DEBURR_OK : DEBURR_ERROR_ORDER);
        }
}

static void expect_valid_or_not_built(void) {
    for (int isa = 0; deburr_isa_name(isa); isa++) {
        deburr_config config = deburr_config_default();
        config.isa = (deburr_isa)isa;
        expect_status(deburr_isa_name(isa), &config, deburr_isa_status(config.isa));
    }
}

void check_bad_configs(const trial *t) {
    EXPECT_FIELD(shaper, NULL, DEBURR_ERROR_SHAPER);
    EXPECT_FIELD(shaper, "", DEBURR_ERROR_SHAPER);
    EXPECT_FIELD(shaper, "tan", DEBURR_ERROR_SHAPER);
    EXPECT_FIELD(shaper, "tanhh", DEBURR_ERROR_SHAPER);
    EXPECT_FIELD(method, (deburr_method)-1, DEBURR_ERROR_METHOD);
    EXPECT_FIELD(method, (deburr_method)count_names(deburr_method_name), DEBURR_ERROR_METHOD);
    EXPECT_FIELD(order, -1, DEBURR_ERROR_ORDER);
    EXPECT_FIELD(order, DEBURR_MAX_ORDER + 1, DEBURR_ERROR_ORDER);
    EXPECT_FIELD(oversample, 0, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_FIELD(oversample, 3, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_FIELD(oversample, -4, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_FIELD(oversample, INT_MIN, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_FIELD(oversample, 2 * DEBURR_MAX_OVERSAMPLE, DEBURR_ERROR_OVERSAMPLE);
    EXPECT_FIELD(filter, (deburr_filter)-1, DEBURR_ERROR_FILTER);
    EXPECT_FIELD(filter, (deburr_filter)count_names(deburr_filter_name), DEBURR_ERROR_FILTER);
    EXPECT_FIELD(channels, 0, DEBURR_ERROR_CHANNELS);
    EXPECT_FIELD(channels, -1, DEBURR_ERROR_CHANNELS);
    EXPECT_FIELD(channels, DEBURR_MAX_CHANNELS, DEBURR_OK);
    EXPECT_FIELD(channels, DEBURR_MAX_CHANNELS + 1, DEBURR_ERROR_CHANNELS);
    EXPECT_FIELD(isa, (deburr_isa)-1, DEBURR_ERROR_ISA);
    EXPECT_FIELD(isa, (deburr_isa)count_names(deburr_isa_name), DEBURR_ERROR_ISA);
    EXPECT_FIELD(sample_rate, 1, DEBURR_OK);
    EXPECT_FIELD(sample_rate, 1e9, DEBURR_OK);
    EXPECT_FIELD(sample_rate, 0.999, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_FIELD(sample_rate, 1.001e9, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_FIELD(sample_rate, -48000, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_FIELD(sample_rate, NAN, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_FIELD(sample_rate, INFINITY, DEBURR_ERROR_SAMPLE_RATE);
    EXPECT_FIELD(max_oversample, 2, DEBURR_ERROR_MAX_OVERSAMPLE);
    EXPECT_FIELD(max_oversample, 6, DEBURR_ERROR_MAX_OVERSAMPLE);
    EXPECT_FIELD(max_oversample, -4, DEBURR_ERROR_MAX_OVERSAMPLE);
    EXPECT_FIELD(max_oversample, 2 * DEBURR_MAX_OVERSAMPLE, DEBURR_ERROR_MAX_OVERSAMPLE);
    EXPECT_FIELD(max_oversample, DEBURR_MAX_OVERSAMPLE, DEBURR_OK);
    EXPECT_FIELD(bandwidth, -1, DEBURR_ERROR_BANDWIDTH);
    EXPECT_FIELD(bandwidth, NAN, DEBURR_ERROR_BANDWIDTH);
    EXPECT_FIELD(bandwidth, INFINITY, DEBURR_OK);
    expect_orders();
    expect_valid_or_not_built();

    for (int id = 0; deburr_method_name(id); id++) {
        const method *m = method_find((deburr_method)id);
        if (!m || !m->reads_delay)
            continue;
        deburr_config config = *t->config;
        config.method = m->id;
        config.delay = -1;
        expect_status("delay = -1", &config, DEBURR_ERROR_DELAY);
        config.delay = (int)m->window(&config);
        expect_status("a delay past the window", &config, DEBURR_ERROR_DELAY);
    }

    deburr *d = NULL;
    expect_status("no config", NULL, DEBURR_ERROR_NULL);
    expect(deburr_create(NULL, t->config) == DEBURR_ERROR_NULL, "created into NULL");
    expect(deburr_init(NULL, t->config, floats(1 << 18), 1 << 20) == DEBURR_ERROR_NULL,
           "initialised into NULL");
    expect(deburr_init(&d, t->config, NULL, 1 << 20) == DEBURR_ERROR_NULL, "initialised in NULL");
    deburr_destroy(NULL);
}

void check_config_size(const trial *t) {
    (void)t;
    EXPECT_FIELD(size, 0, DEBURR_ERROR_CONFIG_SIZE);
    EXPECT_FIELD(size, sizeof(deburr_config) - 1, DEBURR_ERROR_CONFIG_SIZE);
    EXPECT_FIELD(size, SIZE_MAX, DEBURR_ERROR_CONFIG_SIZE);

    /* Neither filling nor reading a short config may pass its end. */
    static guarded region;
    guarded_reserve(&region, sizeof(deburr_config));
    size_t size = offsetof(deburr_config, sample_rate);
    deburr_config *shorter = (deburr_config *)(void *)(region.end - size);
    deburr_config_init(shorter, size);
    expect(shorter->size == size && shorter->oversample == 4, "a short config is not filled");
    expect_status("a short config", shorter, DEBURR_ERROR_CONFIG_SIZE);
}

static void expect_same_output(const char *what, const trial *t, const deburr_config *a,
                               const deburr_config *b) {
    enum { FRAMES = 200 };
    const float *in = noise_signal(t->noise, 1, FRAMES);
    deburr *first = instance_open(a);
    deburr *second = instance_open(b);
    expect_bits(what, in, instance_run(second, in, FRAMES), instance_run(first, in, FRAMES),
                FRAMES);
    expect(deburr_latency(first) == deburr_latency(second), "%s changes the latency", what);
}

/* The table of kernels leaves out these configs as duplicates. */
void check_ignored_fields(const trial *t) {
    for (int id = 0; deburr_method_name(id); id++)
        for (int order = 0; order <= DEBURR_MAX_ORDER; order++) {
            const method *m = method_find((deburr_method)id);
            deburr_config base = *t->config;
            base.method = (deburr_method)id;
            base.order = order;
            base.oversample = 1;
            if (!m || deburr_size(NULL, &base) != DEBURR_OK)
                continue;
            deburr_config other = base;
            other.filter = DEBURR_FILTER_LOW_LATENCY;
            other.equalize = m->equalizes_at_factor_1;
            other.delay = m->reads_delay ? base.delay : -7;
            expect_same_output("fields that factor 1 ignores", t, &base, &other);
        }
}

static void expect_names(const char *(*name)(int), const char *const *want, size_t count) {
    for (size_t i = 0; i < count; i++)
        expect(name((int)i) && !strcmp(name((int)i), want[i]), "name %zu is not %s", i, want[i]);
    expect(!name(-1) && !name((int)count), "a name outside the list that starts with %s", want[0]);
}

static void expect_messages(void) {
    for (int i = -1; i <= DEBURR_ERROR_NO_SUCH_CHANNEL + 1; i++) {
        const char *message = deburr_strerror((deburr_status)i);
        if (!message || !*message) {
            fail("status %d has no message", i);
            return;
        }
        for (int j = 0; j < i; j++)
            expect(strcmp(message, deburr_strerror((deburr_status)j)) != 0,
                   "statuses %d and %d share a message", j, i);
    }
}

/* The table asks the library what there is, so it would not notice a kernel that went missing. */
static void expect_full_matrix(const char *shaper_name, deburr_method id) {
    deburr_status want = DEBURR_OK;
    if (id == DEBURR_METHOD_FLAT_SIMPLE && (strstr(shaper_name, "rect")))
        want = DEBURR_ERROR_NO_SLOPE;
    if (id == DEBURR_METHOD_BLAMP && !strstr("hardclip cubic", shaper_name))
        want = DEBURR_ERROR_NOT_A_CLIPPER;
    deburr_config config = deburr_config_default();
    config.shaper = shaper_name;
    config.method = id;
    for (config.order = 0; config.order <= DEBURR_MAX_ORDER; config.order++)
        for (config.oversample = 1; config.oversample <= DEBURR_MAX_OVERSAMPLE;
             config.oversample *= 2)
            for (int variant = 0; deburr_filter_name(variant / 2); variant++) {
                config.filter = (deburr_filter)(variant / 2);
                config.equalize = variant % 2;
                deburr_status status = deburr_size(NULL, &config);
                expect(status == want || (id != DEBURR_METHOD_ADAA && status == DEBURR_ERROR_ORDER),
                       "%s, order %d at %dx: %s", shaper_name, config.order, config.oversample,
                       deburr_strerror(status));
            }
}

void check_names(const trial *t) {
    static const char *const methods[] = {"adaa", "centered", "flat-simple", "flat-lagrange",
                                          "blamp"};
    static const char *const filters[] = {"linear-phase", "low-latency"};
    static const char *const isas[] = {"auto", "scalar", "portable", "avx2", "avx512", "neon"};
    static const char *const shapers[] = {
        "hardclip",  "cubic", "quadratic", "halfrect", "fullrect", "tanh",
        "algebraic", "atan",  "asinh",     "sine",     "tube",     "diode",
        "softknee",  "fold",  "knee",      "lopsided", "crease"};
    (void)t;
    expect_names(deburr_method_name, methods, COUNT(methods));
    expect_names(deburr_filter_name, filters, COUNT(filters));
    expect_names(deburr_isa_name, isas, COUNT(isas));
    expect_messages();
    for (size_t i = 0; i < COUNT(shapers); i++)
        for (int id = 0; deburr_method_name(id); id++)
            expect_full_matrix(shapers[i], (deburr_method)id);
    size_t count = table_shaper_count();
    for (size_t i = 0; i < count; i++)
        expect(deburr_shaper_description(i), "%s has no description", deburr_shaper_name(i));
    expect(!deburr_shaper_description(count) && !deburr_shaper_name(SIZE_MAX),
           "a shaper past the last");
}
