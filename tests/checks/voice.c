#include "voice.h"

#include "buffers.h"
#include "report.h"

#include <stdlib.h>
#include <string.h>

#define OPEN(type, instance, config)                                                               \
    do {                                                                                           \
        size_t bytes = 0;                                                                          \
        deburr_status status = type##_size(&bytes, config);                                        \
        if (status == DEBURR_OK)                                                                   \
            status = type##_init(instance, config, memset(buffer(bytes, 1), 0xff, bytes), bytes);  \
        if (status != DEBURR_OK) {                                                                 \
            fail(#type ": %s", deburr_strerror(status));                                           \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

deburr_wavetable *table_open(const deburr_wavetable_config *config) {
    deburr_wavetable *table = NULL;
    OPEN(deburr_wavetable, &table, config);
    return table;
}

deburr_osc *voice_open(deburr_isa isa, int method, int wave, int length) {
    deburr_wavetable_config table = deburr_wavetable_config_default();
    deburr_osc_config config = deburr_osc_config_default();
    table.wave = config.wave = (deburr_wave)wave;
    table.length = length;
    config.method = (deburr_osc_method)method;
    config.table = method == DEBURR_OSC_WAVETABLE ? table_open(&table) : NULL;
    config.isa = isa;
    config.sample_rate = VOICE_RATE;
    deburr_osc *o = NULL;
    OPEN(deburr_osc, &o, &config);
    const deburr_config unused = deburr_config_default();
    report_kernel(deburr_osc_kernel_name(o), &unused);
    return o;
}

float *voice_run(deburr_osc *o, const float *frequency, size_t frames) {
    float *out = memset(floats(frames), 0xff, frames * sizeof *out);
    deburr_osc_process(o, frequency, out, frames);
    return out;
}

static deburr_post *random_post(noise *source) {
    deburr_post_config config = deburr_post_config_default();
    config.comb = (deburr_comb)noise_index(source, 3);
    config.odd_harmonics = noise_index(source, 2);
    config.exact_pole = noise_index(source, 2);
    config.normalize = noise_index(source, 2);
    config.lowest_frequency = 100;
    config.sample_rate = VOICE_RATE;
    deburr_post *post = NULL;
    OPEN(deburr_post, &post, &config);
    return post;
}

static void play(deburr_osc *o, deburr_post *post, const float *frequency, float *out,
                 size_t frames) {
    static guarded regions[2];
    float *blocks[2];
    for (int i = 0; i < 2; i++) {
        guarded_reserve(&regions[i], (frames + 1) * sizeof(float));
        blocks[i] = (float *)(void *)regions[i].end - frames;
    }
    if (frequency)
        memcpy(blocks[0], frequency, frames * sizeof *out);
    deburr_osc_process(o, frequency ? blocks[0] : NULL, blocks[1], frames);
    deburr_post_process(post, frequency ? blocks[0] : NULL, blocks[1], blocks[1], frames);
    memcpy(out, blocks[1], frames * sizeof *out);
}

float *voice_scene(deburr_osc *o, noise source, noise *cuts, size_t frames) {
    deburr_post *post = random_post(&source);
    float *out = floats(frames);
    float *pitches = noise_signal(&source, 15, frames);
    noise_corrupt(&source, pitches, frames / 2);
    for (size_t done = 0; done < frames;) {
        size_t end = done + 1 + noise_index(&source, 900);
        size_t change = noise_index(&source, 4);
        float hertz =
            (float)(1 + noise_index(&source, 900)) * (noise_index(&source, 2) ? 1 : 30.1f);
        if (change < 2) {
            deburr_osc_set(o, DEBURR_OSC_FREQUENCY, hertz);
            deburr_post_set(post, DEBURR_OSC_FREQUENCY, hertz);
        } else if (change == 2) {
            deburr_osc_set(o, DEBURR_OSC_PULSE_WIDTH, (float)noise_index(&source, 11) / 10);
        }
        for (end = end < frames ? end : frames; done < end;) {
            size_t n = cuts ? noise_index(cuts, noise_index(cuts, 4) ? 20 : 300) : frames;
            n = n < end - done ? n : end - done;
            play(o, post, change == 3 ? pitches + done : NULL, out + done, n);
            done += n;
        }
    }
    return out;
}
