/* Instances in the caller's memory. */
#include "checks.h"
#include "scene.h"

#include <string.h>

enum { ALIGNMENTS = 64, CANARY = 0x5a };

static void expect_works_at(const deburr_config *config, size_t offset, const scene *s,
                            const float *want) {
    size_t bytes = 0;
    deburr_size(&bytes, config);
    size_t total = bytes + 2 * ALIGNMENTS;
    unsigned char *memory = memset(buffer(total, 1), CANARY, total);
    deburr *d = (deburr *)(void *)memory;
    deburr_status status = deburr_init(&d, config, memory + offset, bytes - 1);
    expect(status == DEBURR_ERROR_MEMORY && !d, "one byte short at offset %zu: %s", offset,
           deburr_strerror(status));

    /* The instance may not keep the caller's config or its string. */
    deburr_config temporary = *config;
    size_t length = strlen(config->shaper);
    char *name = memcpy(buffer(length + 1, 1), config->shaper, length);
    temporary.shaper = name;
    status = deburr_init(&d, &temporary, memory + offset, bytes);
    if (!expect(status == DEBURR_OK, "at offset %zu: %s", offset, deburr_strerror(status)))
        return;
    memset(name, '?', length);
    memset(&temporary, 0xff, sizeof temporary);
    deburr_destroy(d); /* must do nothing */

    expect_bits("the caller's memory against the heap", s->in, scene_render(s, d), want, s->frames);
    expect(strstr(deburr_kernel_name(d), config->shaper), "named %s", deburr_kernel_name(d));
    for (size_t i = 0; i < total; i++)
        if ((i < offset || i >= offset + bytes) && memory[i] != CANARY) {
            fail("given bytes %zu to %zu, it wrote byte %zu", offset, offset + bytes - 1, i);
            return;
        }
}

void check_caller_memory(const trial *t) {
    deburr_config config = *t->config;
    config.sample_rate = SCENE_RATE;
    deburr *d = NULL;
    if (!expect(deburr_create(&d, &config) == DEBURR_OK, "deburr_create failed"))
        return;
    report_kernel(deburr_kernel_name(d), &config);
    scene s = scene_make(t->noise, scene_length(&config, t->brief));
    const float *want = scene_render(&s, d);
    deburr_destroy(d);
    for (size_t offset = 0; offset <= ALIGNMENTS; offset++)
        expect_works_at(&config, offset, &s, want);
}

void check_state_size(const trial *t) {
    static const int counts[] = {1, 2, DEBURR_MAX_CHANNELS};
    if (t->config->oversample > 4)
        return;
    instance_open(t->config);
    for (size_t i = 0; i < COUNT(counts); i++) {
        deburr_config config = *t->config;
        config.channels = counts[i];
        size_t bytes = SIZE_MAX;
        deburr_size(&bytes, &config);
        expect(bytes <= (size_t)counts[i] * 16384, "%zu bytes for %d channels", bytes, counts[i]);
    }
}
