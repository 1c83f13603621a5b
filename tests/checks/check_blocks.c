/* The same bits however the stream is cut, wherever it lies, and on whichever instruction set. */
#include "checks.h"
#include "scene.h"

#include <string.h>

/* The widest vector, in bytes. */
enum { MARGIN = 64, CANARY = 0xa5 };

/* A block against one guard page, or off it by any alignment, with canaries where there is room. */
typedef struct placed {
    float *samples;
    unsigned char *before;
    unsigned char *after;
    unsigned char *limit;
} placed;

static placed place(guarded *region, noise *source, size_t frames) {
    size_t bytes = frames * sizeof(float);
    guarded_reserve(region, bytes + 2 * MARGIN);
    size_t gap = noise_index(source, 3) ? 0 : sizeof(float) * noise_index(source, 16);
    bool at_end = noise_index(source, 2);
    unsigned char *start = at_end ? region->end - gap - bytes : region->begin + gap;
    placed p = {(float *)(void *)start, start - (at_end ? MARGIN : gap), start + bytes,
                start + bytes + (at_end ? gap : MARGIN)};
    memset(p.before, CANARY, (size_t)(p.limit - p.before));
    return p;
}

static bool untouched(const unsigned char *from, const unsigned char *to) {
    while (from < to && *from == CANARY)
        from++;
    return from == to;
}

static bool canaries_live(placed p) {
    return untouched(p.before, (unsigned char *)p.samples) && untouched(p.after, p.limit);
}

static void process_guarded(deburr *d, noise *source, const float *in, float *out, size_t frames) {
    static guarded regions[2];
    placed input = place(&regions[0], source, frames);
    bool in_place = noise_index(source, 2);
    placed output = in_place ? input : place(&regions[1], source, frames);
    memcpy(input.samples, in, frames * sizeof *in);
    switch (noise_index(source, 3)) {
    case 0:
        deburr_process(d, &(const float *){input.samples}, &output.samples, frames);
        break;
    case 1:
        deburr_process_interleaved(d, input.samples, output.samples, frames);
        break;
    default:
        deburr_process_mono(d, input.samples, output.samples, frames);
    }
    expect(canaries_live(input) && canaries_live(output), "wrote outside a block of %zu", frames);
    if (!in_place)
        expect_bits("the input after the call", in, input.samples, in, frames);
    memcpy(out, output.samples, frames * sizeof *out);
}

static deburr *open_guarded(const deburr_config *config, noise *source) {
    static guarded region;
    size_t bytes = 0;
    deburr *d = NULL;
    deburr_size(&bytes, config);
    guarded_reserve(&region, bytes);
    unsigned char *memory = noise_index(source, 2) ? region.begin : region.end - bytes;
    deburr_status status = deburr_init(&d, config, memory, bytes);
    expect(status == DEBURR_OK, "deburr_init: %s", deburr_strerror(status));
    return d;
}

static void compare_cuts(const trial *t, size_t length) {
    static const size_t sizes[] = {0, 0, 1, 1, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 65, 257};
    deburr_config config = *t->config;
    config.sample_rate = SCENE_RATE;
    scene s = scene_make(t->noise, length);
    float *want = scene_render(&s, instance_open(&config));
    deburr *d = open_guarded(&config, t->noise);
    if (!d)
        return;
    float *got = floats(length);
    /* An empty call is not the first sample, so what is set after it still holds at once. */
    process_guarded(d, t->noise, s.in, got, 0);
    for (size_t done = 0; done < length;)
        for (size_t end = done + scene_cue(&s, d, done); done < end;) {
            size_t frames = sizes[noise_index(t->noise, COUNT(sizes))];
            frames = frames < end - done ? frames : end - done;
            process_guarded(d, t->noise, s.in + done, got + done, frames);
            done += frames;
        }
    expect_bits("small blocks against large", s.in, got, want, length);
}

void check_blocks(const trial *t) {
    compare_cuts(t, scene_length(t->config, t->brief));
}

/* The scene's first block then has more frames than 16 bits count. */
void check_huge_block(const trial *t) {
    compare_cuts(t, 150001);
}

void check_same_bits(const trial *t) {
    deburr_isa fused[MAX_VARIANTS];
    size_t count = 0;
    for (size_t i = 0; i < t->kernel->variant_count; i++) {
        deburr_isa isa = t->kernel->variants[i];
        if (isa != DEBURR_ISA_SCALAR && isa != DEBURR_ISA_PORTABLE)
            fused[count++] = isa;
    }
    if (count < 2)
        return;
    deburr_config config = *t->config;
    config.sample_rate = SCENE_RATE;
    scene s = scene_make(t->noise, 2 * scene_length(&config, t->brief));
    const float *want = NULL;
    for (size_t i = 0; i < count; i++) {
        float *got = scene_render(&s, instance_open_as(&config, fused[i]));
        scene_comparable(got, s.frames);
        if (want)
            expect_bits(deburr_isa_name((int)fused[0]), s.in, got, want, s.frames);
        else
            want = got;
    }
}
