#include "clip.h"

#include "cli/report.h"
#include "deburr.h"
#include "input.h"

#include <math.h>
#include <stdlib.h>

/* Stops once the clip is too long. Not every file states its length. */
static bool read_frames(struct clip *clip, struct input *input, size_t max_frames) {
    const size_t channels = (size_t)clip->channels;
    for (size_t room = 0; clip->frames <= max_frames;) {
        if (clip->frames == room) {
            room = room < max_frames / 2 ? 2 * room + 1 : max_frames + 1;
            float *grown = realloc(clip->samples, room * channels * sizeof *grown);
            if (!grown) {
                report_error("out of memory");
                return false;
            }
            clip->samples = grown;
        }
        const int64_t got = input_read(input, clip->samples + clip->frames * channels,
                                       (int64_t)(room - clip->frames));
        if (got <= 0)
            return got == 0;
        clip->frames += (size_t)got;
    }
    return true;
}

static const char *fault_in_samples(const struct clip *clip) {
    bool silent = true;
    for (size_t i = 0; i < clip->frames * (size_t)clip->channels; i++) {
        if (!(fabsf(clip->samples[i]) <= DEBURR_INPUT_LIMIT))
            return "it holds a sample that is NaN, infinite or more than 120 dB over full scale";
        silent = silent && clip->samples[i] == 0;
    }
    return silent ? "it is silent" : NULL;
}

static bool check(const struct clip *clip, const char *path, const struct clip_rules *rules) {
    if (clip->frames < rules->min_frames || clip->frames > rules->max_frames) {
        report_error("cannot use '%s' as %s: it is too %s; it needs %zu to %zu frames", path,
                     rules->role, clip->frames < rules->min_frames ? "short" : "long",
                     rules->min_frames, rules->max_frames);
        return false;
    }
    const char *fault = fault_in_samples(clip);
    if (fault)
        report_error("cannot use '%s' as %s: %s", path, rules->role, fault);
    return !fault;
}

bool clip_read(struct clip *clip, const char *path, const struct clip_rules *rules) {
    struct input *input = input_open(path);
    if (!input)
        return false;
    const SF_INFO *info = input_info(input);
    *clip = (struct clip){.channels = info->channels, .sample_rate = info->samplerate};
    const bool same = input_is_at(input, rules->output_path);
    if (same)
        report_error("cannot write '%s': it is the same file as '%s'", rules->output_path, path);
    const bool read =
        !same && read_frames(clip, input, rules->max_frames) && check(clip, path, rules);
    input_close(input);
    if (!read)
        free(clip->samples);
    return read;
}
