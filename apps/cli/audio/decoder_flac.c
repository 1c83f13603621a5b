#include "decoder.h"

#include <FLAC/stream_decoder.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct flac_state {
    FLAC__StreamDecoder *decoder;
    int64_t stated_frames; /* 0 if unknown */
    uint64_t decoded_bytes;
    bool lost_sync;
    int64_t block_frames, block_position;
    float block[FLAC__MAX_BLOCK_SIZE * FLAC__MAX_CHANNELS];
};

static FLAC__StreamDecoderReadStatus on_read(const FLAC__StreamDecoder *decoder, FLAC__byte bytes[],
                                             size_t *count, void *context) {
    (void)decoder;
    *count = view_read(&((struct decoding *)context)->view, bytes, *count);
    return *count ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                  : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
}

static FLAC__StreamDecoderTellStatus on_tell(const FLAC__StreamDecoder *decoder,
                                             FLAC__uint64 *offset, void *context) {
    (void)decoder;
    *offset = (FLAC__uint64)((struct decoding *)context)->view.position;
    return FLAC__STREAM_DECODER_TELL_STATUS_OK;
}

static FLAC__StreamDecoderWriteStatus on_block(const FLAC__StreamDecoder *decoder,
                                               const FLAC__Frame *frame,
                                               const FLAC__int32 *const samples[], void *context) {
    struct decoding *decoding = context;
    struct flac_state *state = decoding->state;
    const FLAC__FrameHeader *header = &frame->header;
    /* Two blocks from one call are libFLAC filling a gap with silence. */
    if (state->lost_sync || state->block_frames ||
        (int)header->channels != decoding->info.channels) {
        decoding->fault = "the file is damaged, or joins several FLAC streams";
        return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }
    float scale = ldexpf(1, 1 - (int)header->bits_per_sample), *out = state->block;
    for (uint32_t i = 0; i < header->blocksize; i++)
        for (uint32_t channel = 0; channel < header->channels; channel++)
            *out++ = scale * (float)samples[channel][i];
    state->block_frames = header->blocksize;
    FLAC__stream_decoder_get_decode_position(decoder, &state->decoded_bytes);
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void on_metadata(const FLAC__StreamDecoder *decoder, const FLAC__StreamMetadata *block,
                        void *context) {
    (void)decoder;
    struct decoding *decoding = context;
    if (block->type == FLAC__METADATA_TYPE_STREAMINFO) {
        const FLAC__StreamMetadata_StreamInfo *stream = &block->data.stream_info;
        static const int by_bytes[] = {SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                       SF_FORMAT_PCM_32};
        decoding->info.samplerate = (int)stream->sample_rate;
        decoding->info.channels = (int)stream->channels;
        decoding->info.format = SF_FORMAT_FLAC | by_bytes[(stream->bits_per_sample - 1) / 8];
        return;
    }
    const FLAC__StreamMetadata_VorbisComment *list = &block->data.vorbis_comment;
    for (uint32_t i = 0; i < list->num_comments; i++)
        metadata_add_comment(&decoding->metadata, (const char *)list->comments[i].entry,
                             list->comments[i].length, decoding->info.channels);
}

/* Whether this is damage, or only junk after the audio, shows in what comes next. */
static void on_error(const FLAC__StreamDecoder *decoder, FLAC__StreamDecoderErrorStatus status,
                     void *context) {
    (void)decoder;
    (void)status;
    struct flac_state *state = ((struct decoding *)context)->state;
    state->lost_sync = true;
}

/* libFLAC stops at the length in the header, the low 36 bits of this field, unless that is 0. */
static int64_t hide_length(struct file_view *view) {
    const uint64_t length_bits = (UINT64_C(1) << 36) - 1;
    struct field field = {.offset = 21, .bytes = 5, .big_endian = true};
    view_read_field(view, &field);
    view_patch(view, field, field.value & ~length_bits);
    return (int64_t)(field.value & length_bits);
}

static bool open_flac(struct decoding *decoding) {
    if (!view_has(&decoding->view, 0, "fLaC"))
        return false;
    struct flac_state *state = decoding->state = calloc(1, sizeof *state);
    if (state)
        state->decoder = FLAC__stream_decoder_new();
    if (!state || !state->decoder)
        return decoding_fail(decoding, FAULT_MEMORY);
    state->stated_frames = hide_length(&decoding->view);
    decoding->info.frames = state->stated_frames ? state->stated_frames : -1;
    FLAC__stream_decoder_set_md5_checking(state->decoder, true);
    FLAC__stream_decoder_set_metadata_respond(state->decoder, FLAC__METADATA_TYPE_VORBIS_COMMENT);
    if (FLAC__stream_decoder_init_stream(state->decoder, on_read, NULL, on_tell, NULL, NULL,
                                         on_block, on_metadata, on_error,
                                         decoding) != FLAC__STREAM_DECODER_INIT_STATUS_OK ||
        !FLAC__stream_decoder_process_until_end_of_metadata(state->decoder) ||
        !decoding->info.samplerate)
        return decoding_fail(decoding, FAULT_DAMAGED);
    FLAC__stream_decoder_get_decode_position(state->decoder, &state->decoded_bytes);
    return true;
}

/* Without a right length to go by, the last block must end where the file's audio does. */
static bool is_complete(struct decoding *decoding) {
    struct flac_state *state = decoding->state;
    struct file_view *view = &decoding->view;
    int64_t stated = state->stated_frames, end = (int64_t)state->decoded_bytes;
    bool checksum_matches = FLAC__stream_decoder_finish(state->decoder);
    if (!checksum_matches || decoding->frames_read < stated)
        return false;
    return (stated && decoding->frames_read == stated) || view_tag_size(view, end) ||
           view_skip_zeros(view, end) >= view_length_without_end_tags(view);
}

static int64_t read_flac(struct decoding *decoding, float *samples, int64_t frames) {
    struct flac_state *state = decoding->state;
    while (state->block_position == state->block_frames && !decoding->ended) {
        state->block_position = state->block_frames = 0;
        decoding->ended =
            !FLAC__stream_decoder_process_single(state->decoder) ||
            FLAC__stream_decoder_get_state(state->decoder) == FLAC__STREAM_DECODER_END_OF_STREAM;
        if (decoding->ended && !decoding->fault && !is_complete(decoding))
            decoding->fault = FAULT_DAMAGED;
    }
    int64_t channels = decoding->info.channels, left = state->block_frames - state->block_position;
    int64_t got = frames < left ? frames : left;
    memcpy(samples, state->block + state->block_position * channels,
           (size_t)(got * channels) * sizeof *samples);
    state->block_position += got;
    return got;
}

static void close_flac(void *context) {
    struct flac_state *state = context;
    if (state->decoder)
        FLAC__stream_decoder_delete(state->decoder);
    free(state);
}

const struct decoder flac_decoder = {open_flac, read_flac, close_flac};
