/* One path's wet signal: its kernel with the bias, its wait, and its auto gain. */
#ifndef DEBURR_WET_H
#define DEBURR_WET_H

#include "bias.h"
#include "voices.h"

/* For up to a tile of one channel. `wet` has DEBURR_TILE_BUFFER floats, and `scratch`
 * DEBURR_BIAS_SCRATCH. */
static DEBURR_INLINE void deburr_wet_run(const deburr *d, const deburr_path *path,
                                         const deburr_input_stage *input, int channel,
                                         const float *in, float *wet, float *scratch,
                                         size_t frames) {
    deburr_path_channel *own = &path->channel[channel].own;
    const bool waits = DEBURR_HAS_SWITCH && path->wait;
    float *out = waits ? deburr_line_extend(&own->waiting, d->level_history, frames) : wet;
    deburr_fill(wet + frames, 0, DEBURR_WIDEST); /* the last vector's spare lanes */
    if (DEBURR_IS_INTERLEAVED(path)) {
        *out = path->voices->wet[channel];
    } else if (deburr_bias_is_on(d)) {
        deburr_bias_run(d, path, &own->state, input, in, out, scratch, frames);
    } else {
        path->kernel(&own->state, input, in, out, frames);
    }
    if (waits) {
        DEBURR_COPY(wet, out - path->wait, frames * sizeof *wet);
    }
    if (DEBURR_AUTO_GAIN_IS_ON(d)) {
        deburr_auto_gain_apply(d, &path->auto_gain, wet, frames);
    }
}

#endif
