#include "digests.h"

#include "curves.h"
#include "scene.h"
#include "voice.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void print_digest(deburr_config config, const settings *s) {
    config.isa = s->isa;
    noise source = noise_for(&config, s->seed);
    scene played = scene_make(&source, scene_length(&config, s->brief));
    float *out = scene_render(&played, instance_open_at(&config, SCENE_RATE));
    printf("%s%s/%s%d/d%d/x%d/%s/%s %016" PRIx64 "\n", config.curve ? "curve/" : "", config.shaper,
           deburr_method_name((int)config.method), config.order, config.delay, config.oversample,
           deburr_filter_name((int)config.filter), config.equalize ? "equalized" : "plain",
           hash_bytes(0, scene_comparable(out, played.frames), played.frames * sizeof *out));
    buffers_release();
}

static void print_voice_digest(int kind, const settings *s) {
    enum { FRAMES = 3000 };
    deburr_osc *o = voice_open(s->isa, kind / WAVES, kind % WAVES, 64);
    float *out = voice_scene(o, (noise){s->seed + (uint64_t)kind}, NULL, FRAMES);
    printf("oscillator/%d %016" PRIx64 "\n", kind,
           hash_bytes(0, scene_comparable(out, FRAMES), FRAMES * sizeof *out));
    buffers_release();
}

void print_digests(const settings *s) {
    report_check("digests", s->seed);
    for (int kind = 0; s->shard == 0 && kind < OSC_METHODS * WAVES; kind++)
        print_voice_digest(kind, s);
    for (size_t index = 0; deburr_shaper_name(index); index++) {
        size_t count;
        kernel *rows = table_rows(deburr_shaper_name(index), s->isa, s->brief, &count);
        for (size_t i = s->shard; i < count; i += s->shards)
            print_digest(rows[i].config, s);
        free(rows);
    }
    for (size_t index = s->shard; index < curve_count; index += s->shards) {
        size_t count;
        const kernel *rows = curve_rows(index, s->seed, s->isa, s->brief, &count);
        for (size_t i = 0; i < count; i++)
            print_digest(rows[i].config, s);
    }
}
