#include "stream.h"

#include "cli/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_FRAMES = 4096 };

struct stream {
    const struct processor *processor;
    const SF_INFO *audio;
    struct output *output;
    float *block;
    int64_t frames_to_drop;
};

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* A half rounds down, so that a tie leaves the output late rather than early. */
static int64_t whole_latency(const struct processor *processor) {
    return processor ? (int64_t)fmax(ceil(processor->latency - 0.5), 0) : 0;
}

static bool push_block(struct stream *stream, int64_t frames) {
    if (stream->processor)
        stream->processor->process(stream->processor->context, stream->block, (size_t)frames);
    int64_t dropped = smaller(frames, stream->frames_to_drop);
    stream->frames_to_drop -= dropped;
    return dropped == frames ||
           output_write(stream->output, stream->block + dropped * stream->audio->channels,
                        frames - dropped);
}

static bool push_source(struct stream *stream, const struct source *source) {
    for (int64_t done = 0;;) {
        int64_t frames = source->read(source->context, stream->block, BLOCK_FRAMES);
        if (frames <= 0)
            return frames == 0;
        if (!push_block(stream, frames))
            return false;
        done += frames;
        report_progress(done, stream->audio->frames, stream->audio->samplerate);
    }
}

static bool push_silence(struct stream *stream, int64_t total) {
    for (int64_t done = 0; done < total; done += BLOCK_FRAMES) {
        int64_t frames = smaller(total - done, BLOCK_FRAMES);
        memset(stream->block, 0, (size_t)(frames * stream->audio->channels) * sizeof(float));
        if (!push_block(stream, frames))
            return false;
    }
    return true;
}

bool stream_to_file(const struct source *source, const struct processor *processor,
                    const struct output_spec *spec) {
    int64_t latency = whole_latency(processor);
    struct stream stream = {
        .processor = processor, .audio = &spec->audio, .frames_to_drop = latency};
    stream.block = malloc((size_t)spec->audio.channels * BLOCK_FRAMES * sizeof(float));
    if (!stream.block) {
        report_error("out of memory");
        return false;
    }
    stream.output = output_open(spec);
    bool complete = stream.output && push_source(&stream, source) && push_silence(&stream, latency);
    free(stream.block);
    report_progress_end();
    if (complete)
        return output_commit(stream.output);
    if (stream.output)
        output_discard(stream.output);
    return false;
}
