/* The public calls that process audio, and the short cuts that they take. */
#include "piece.h"
#include "voices.h"

static DEBURR_NOINLINE void run_pieces(deburr *d, deburr_layout layout, int channels,
                                       const void *in, void *out, size_t frames) {
    const deburr_audio audio = {layout, channels, in, out};
    const size_t most = layout == DEBURR_PLANAR ? frames : (size_t)DEBURR_TILE;
    DEBURR_ALIGNED float buffer[DEBURR_TILE];
    if (!d->started && frames) {
        deburr_parameters_start(d);
    }
#if DEBURR_HAS_VOICES
    if (d->path.voices && frames) {
        if (deburr_voices_suit(d, channels, frames)) {
            deburr_voices_process(d, &audio, buffer, frames);
            return;
        }
        deburr_voices_arrange(d, false);
    }
#endif
    for (size_t done = 0, n; done < frames; done += n) {
        n = deburr_piece_begin(d, frames - done < most ? frames - done : most);
        if (DEBURR_LIMITS(d)) {
            deburr_piece_run_limited(d, &audio, done, buffer, n);
        } else {
            deburr_piece_run(d, &audio, done, buffer, n);
        }
        deburr_piece_end(d, n);
    }
}

void deburr_process(deburr *instance, const float *const *in, float *const *out, size_t frames) {
    if (DEBURR_IS_AT_REST(instance) && instance->channels == 1 && frames) {
        deburr_channel_run_plain(instance, 0, in[0], out[0], frames);
    } else {
        run_pieces(instance, DEBURR_PLANAR, instance->channels, in, (void *)out, frames);
    }
}

void deburr_process_mono(deburr *instance, const float *in, float *out, size_t frames) {
    if (instance->channels == 1) {
        deburr_process(instance, &in, &out, frames);
    } else {
        run_pieces(instance, DEBURR_PLANAR, 1, &in, &out, frames);
    }
}

void deburr_process_interleaved(deburr *instance, const float *in, float *out, size_t frames) {
#if DEBURR_HAS_VOICES
    const bool across = DEBURR_IS_INTERLEAVED(&instance->path);
    if (frames == 1 && across && DEBURR_IS_AT_REST(instance)) {
        deburr_voices_remember(instance, in);
        deburr_voices_step(instance, instance->path.voices, &instance->input, in, out);
        return;
    }
#endif
    if (!DEBURR_COMPACT && instance->channels == 1) {
        deburr_process(instance, &in, &out, frames);
    } else {
        run_pieces(instance, DEBURR_INTERLEAVED, instance->channels, in, out, frames);
    }
}

#if DEBURR_HAS_DOUBLE
void deburr_process_double(deburr *instance, const double *const *in, double *const *out,
                           size_t frames) {
    run_pieces(instance, DEBURR_DOUBLES, instance->channels, in, (void *)out, frames);
}
#endif
