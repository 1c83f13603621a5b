#include "flac_writer.h"

#include "format.h"

#include <FLAC/metadata.h>
#include <FLAC/stream_encoder.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

struct flac_writer {
    SF_VIRTUAL_IO io;
    void *context;
    int channels, bits;
    FLAC__StreamEncoder *encoder;
    FLAC__StreamMetadata block; /* points into `entries`, and those at the caller's comments */
    char mask[sizeof MASK_KEY "=0x00000000"];
    FLAC__StreamMetadata_VorbisComment_Entry entries[];
};

static FLAC__StreamEncoderWriteStatus on_write(const FLAC__StreamEncoder *encoder,
                                               const FLAC__byte bytes[], size_t count,
                                               uint32_t frames, uint32_t block, void *context) {
    (void)encoder;
    (void)frames;
    (void)block;
    struct flac_writer *writer = context;
    return writer->io.write(bytes, (sf_count_t)count, writer->context) == (sf_count_t)count
               ? FLAC__STREAM_ENCODER_WRITE_STATUS_OK
               : FLAC__STREAM_ENCODER_WRITE_STATUS_FATAL_ERROR;
}

static FLAC__StreamEncoderSeekStatus on_seek(const FLAC__StreamEncoder *encoder,
                                             FLAC__uint64 offset, void *context) {
    (void)encoder;
    struct flac_writer *writer = context;
    return writer->io.seek((sf_count_t)offset, SEEK_SET, writer->context) < 0
               ? FLAC__STREAM_ENCODER_SEEK_STATUS_ERROR
               : FLAC__STREAM_ENCODER_SEEK_STATUS_OK;
}

static FLAC__StreamEncoderTellStatus on_tell(const FLAC__StreamEncoder *encoder,
                                             FLAC__uint64 *offset, void *context) {
    (void)encoder;
    struct flac_writer *writer = context;
    *offset = (FLAC__uint64)writer->io.tell(writer->context);
    return FLAC__STREAM_ENCODER_TELL_STATUS_OK;
}

/* The block is a vendor string, a count, and the comments, each string after its 4-byte length.
 * It is built here because libFLAC's own functions refuse a comment with an irregular key. */
static void add_comment(struct flac_writer *writer, char *text, size_t length) {
    FLAC__StreamMetadata_VorbisComment_Entry *entry =
        &writer->entries[writer->block.data.vorbis_comment.num_comments++];
    entry->length = (uint32_t)length;
    entry->entry = (FLAC__byte *)text;
    writer->block.length += 4 + entry->length;
}

static void build_comments(struct flac_writer *writer, const struct metadata *metadata) {
    writer->block = (FLAC__StreamMetadata){.type = FLAC__METADATA_TYPE_VORBIS_COMMENT,
                                           .length = 4 + 4,
                                           .data.vorbis_comment.comments = writer->entries};
    for (size_t i = 0; i < metadata->comment_count; i++)
        add_comment(writer, metadata->comments[i].text, metadata->comments[i].length);
    /* An empty mask matters only past stereo, where FLAC would imply a surround layout. */
    if (metadata->has_mask && (metadata->mask || writer->channels > 2) &&
        !metadata_has_key(metadata, MASK_KEY)) {
        int length =
            snprintf(writer->mask, sizeof writer->mask, MASK_KEY "=0x%04" PRIX32, metadata->mask);
        add_comment(writer, writer->mask, (size_t)length);
    }
}

static bool start(struct flac_writer *writer, int rate) {
    FLAC__StreamEncoder *encoder = writer->encoder;
    FLAC__StreamMetadata *blocks[] = {&writer->block};
    return FLAC__stream_encoder_set_channels(encoder, (uint32_t)writer->channels) &&
           FLAC__stream_encoder_set_bits_per_sample(encoder, (uint32_t)writer->bits) &&
           FLAC__stream_encoder_set_sample_rate(encoder, (uint32_t)rate) &&
           FLAC__stream_encoder_set_metadata(encoder, blocks, 1) &&
           FLAC__stream_encoder_init_stream(encoder, on_write, on_seek, on_tell, NULL, writer) ==
               FLAC__STREAM_ENCODER_INIT_STATUS_OK;
}

struct flac_writer *flac_writer_open(SF_VIRTUAL_IO io, void *context, const SF_INFO *info,
                                     const struct metadata *metadata) {
    struct flac_writer *writer =
        calloc(1, sizeof *writer + (metadata->comment_count + 1) * sizeof *writer->entries);
    if (!writer)
        return NULL;
    writer->io = io;
    writer->context = context;
    writer->channels = info->channels;
    writer->bits = format_integer_bits(info->format);
    build_comments(writer, metadata);
    writer->encoder = FLAC__stream_encoder_new();
    if (writer->encoder && start(writer, info->samplerate))
        return writer;
    flac_writer_close(writer);
    return NULL;
}

bool flac_writer_write(struct flac_writer *writer, int *samples, int64_t frames) {
    for (int64_t i = 0; i < frames * writer->channels; i++)
        samples[i] /= 1 << (32 - writer->bits);
    return FLAC__stream_encoder_process_interleaved(writer->encoder, samples, (uint32_t)frames);
}

bool flac_writer_close(struct flac_writer *writer) {
    bool finished = writer->encoder && FLAC__stream_encoder_finish(writer->encoder);
    if (writer->encoder)
        FLAC__stream_encoder_delete(writer->encoder);
    free(writer);
    return finished;
}
