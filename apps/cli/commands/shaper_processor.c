#include "shaper_processor.h"

static void process(void *instance, float *samples, size_t frames) {
    deburr_process_interleaved(instance, samples, samples, frames);
}

struct processor shaper_processor(deburr *instance) {
    return (struct processor){
        .process = process, .context = instance, .latency = deburr_latency(instance)};
}
