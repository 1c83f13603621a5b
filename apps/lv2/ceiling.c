#include "ceiling.h"

#include "amp/fade.h"

deburr_status ceiling_open(struct ceiling *ceiling, deburr *shaper, const deburr_config *config) {
    deburr_config dry = deburr_config_default();
    dry.shaper = "hardclip"; /* unheard, and the cheapest */
    dry.order = 0;
    dry.oversample = 1;
    dry.equalize = false;
    dry.channels = config->channels;
    dry.sample_rate = config->sample_rate;
    dry.true_peak = true;
    *ceiling = (struct ceiling){.shaper = shaper, .channels = (size_t)config->channels};
    const deburr_status status = deburr_create(&ceiling->limiter, &dry);
    if (status != DEBURR_OK)
        return status;
    deburr_set(ceiling->limiter, DEBURR_MIX, 0);
    ceiling->overlap = (size_t)fade_frames(DEBURR_GLIDE_SECONDS, config->sample_rate) +
                       (size_t)deburr_latency(ceiling->limiter);
    return DEBURR_OK;
}

void ceiling_close(struct ceiling *ceiling) {
    deburr_destroy(ceiling->limiter);
}

/* A ceiling glides on, so the old kind lets go only once the new one holds. */
static void apply(const struct ceiling *ceiling) {
    const bool both = ceiling->overlap_left > 0;
    deburr_set(ceiling->shaper, DEBURR_CEILING, both || !ceiling->true_peak ? ceiling->level : 0);
    deburr_set(ceiling->limiter, DEBURR_CEILING, both || ceiling->true_peak ? ceiling->level : 0);
}

void ceiling_set(struct ceiling *ceiling, float level, bool true_peak) {
    if (true_peak != ceiling->true_peak)
        ceiling->overlap_left = ceiling->overlap;
    ceiling->level = level;
    ceiling->true_peak = true_peak;
    apply(ceiling);
}

void ceiling_reset(struct ceiling *ceiling) {
    ceiling->overlap_left = 0;
    apply(ceiling);
    deburr_reset(ceiling->shaper);
    deburr_reset(ceiling->limiter);
}

static void run(const struct ceiling *ceiling, float *samples, size_t frames) {
    deburr_process_interleaved(ceiling->shaper, samples, samples, frames);
    deburr_process_interleaved(ceiling->limiter, samples, samples, frames);
}

/* Stops where the overlap ends, so that this is the same frame for any block size. */
void ceiling_process(struct ceiling *ceiling, float *samples, size_t frames) {
    const size_t first = frames < ceiling->overlap_left ? frames : ceiling->overlap_left;
    if (first) {
        run(ceiling, samples, first);
        ceiling->overlap_left -= first;
        apply(ceiling);
    }
    run(ceiling, samples + first * ceiling->channels, frames - first);
}

int ceiling_latency(const struct ceiling *ceiling) {
    return (int)(deburr_latency(ceiling->shaper) + deburr_latency(ceiling->limiter));
}
