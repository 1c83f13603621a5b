#include "amp/cabinet/convolver.h"
#include "cabinet.h"
#include "cli/audio/clip.h"
#include "cli/report.h"

#include <stdlib.h>

#define ROLE "an impulse response"

static bool check_channels(const struct response *response, const char *path, int channels) {
    if (response->channels == 1 || response->channels == channels)
        return true;
    if (channels == 1)
        report_warning("the input is mono, so only the first of the %d channels of '%s' is used",
                       response->channels, path);
    else
        report_error("cannot use '%s' as " ROLE ": it has %d channels, and the input needs 1 or %d",
                     path, response->channels, channels);
    return channels == 1;
}

static struct convolver *prepare(struct response *response, const char *path,
                                 const deburr_config *audio) {
    if (!check_channels(response, path, audio->channels))
        return NULL;
    const char *failure = response_resample(response, (int)audio->sample_rate);
    if (failure) {
        report_error("cannot resample '%s' from %d to %.0f Hz: %s", path, response->sample_rate,
                     audio->sample_rate, failure);
        return NULL;
    }
    struct convolver *convolver = convolver_create(response, audio->channels);
    if (!convolver)
        report_error("out of memory");
    return convolver;
}

static void process(void *convolver, float *samples, size_t frames) {
    convolver_process(convolver, samples, frames);
}

bool cabinet_open(struct amp_config *config, const char *path, const char *output_path) {
    const struct clip_rules rules = {ROLE, 1, RESPONSE_MAX_FRAMES, output_path};
    struct clip clip;
    if (!clip_read(&clip, path, &rules))
        return false;
    struct response response = {.samples = clip.samples,
                                .frames = clip.frames,
                                .channels = clip.channels,
                                .sample_rate = clip.sample_rate};
    struct convolver *convolver = prepare(&response, path, &config->shaper);
    free(response.samples);
    if (convolver)
        config->cabinet = (struct amp_cabinet){process, convolver, convolver_latency(convolver)};
    return convolver != NULL;
}

void cabinet_close(const struct amp_cabinet *cabinet) {
    convolver_destroy(cabinet->context);
}
