/* The contract between the fixed core and the generated kernels.
 *
 * A kernel is one shaper, method, order and factor on one instruction set. It takes a call a tile
 * at a time through: input stage -> upsampling stages -> shaper -> downsampling stages.
 *
 * A frame is one sample at the host's rate. A signal oversampled by N is never stored in time
 * order. It is N polyphase branches, DEBURR_STRIDE floats apart, of which branch j holds sample j
 * of every frame. So a vector always holds neighbouring frames, and no filter has to shuffle
 * phases:
 *
 *   branch 0   | history | frame 0, frame 1, ... of the tile | spare vector |
 *   branch 1   | history | frame 0, frame 1, ...             | spare vector |
 *
 * The shaper, and each stage but the last, writes the branches that follow those that it reads. */
#ifndef DEBURR_KERNEL_H
#define DEBURR_KERNEL_H

#include "platform.h"

#include "build.h"
#include "deburr.h"
#include "ramp.h"

enum {
    DEBURR_WIDEST = 16, /* floats in the widest vector */
    DEBURR_PAST = 8,    /* samples before the present that a method may read */
    DEBURR_TILE = 128,  /* frames in one pass through the stages, at most */
    /* A tile, and room for a vector that starts at its last frame. */
    DEBURR_TILE_BUFFER = DEBURR_TILE + DEBURR_WIDEST,
    DEBURR_STRIDE = DEBURR_HISTORY + DEBURR_TILE_BUFFER, /* from one branch to the next */
    DEBURR_DELAY = DEBURR_MAX_OVERSAMPLE                 /* where a window has config.delay */
};

#define DEBURR_TINY 1.17549435e-38f   /* the smallest normal float */
#define DEBURR_LARGEST 3.40282347e38f /* the largest finite float */
/* Input that is quieter after the drive counts as 0, so that no denormal comes of it. This is
 * 2^-34, or -205 dB. */
#define DEBURR_LEAST 5.82076609e-11f
/* The same for a signal that is past the shaper: 2^-70. */
#define DEBURR_LEAST_OUTPUT 8.47032947e-22f

/* A filter reads `inputs` branches from `branch` on, and writes the branches that follow them. */
typedef struct deburr_stage {
    short taps;        /* where they start in deburr_taps */
    short code, terms; /* which function, and where the same starts in deburr_terms */
    short branch, inputs;
} deburr_stage;

/* For a compact build and for voices, one product of a filter. Each output is a sum of partial
 * sums. One that `repeats` stands also for the products that are 8, 16, ... taps on and as many
 * frames newer. */
typedef struct deburr_term {
    unsigned char tap;
    unsigned char lag : 7, repeats : 1;
    unsigned char branch : 5, ends_sum : 1, ends_output : 1, ends_filter : 1;
} deburr_term;

/* The filters around a shaper, in the order that they run. */
typedef struct deburr_chain {
    const deburr_stage *stages;
    short count, upsampling; /* stages in all, and before the shaper */
    short factor;
    short shaper_branch, branches; /* the first that the shaper reads, and how many in all */
    short span; /* the filters' lengths together, less one, in oversampled samples */
    /* What to move to the front when a tile is full: the offset of each DEBURR_WIDEST floats of the
     * past that will be read again. The first `upsampling_history` are up to the shaper's input. */
    const short *history;
    short history_count, upsampling_history;
    bool symmetric; /* every filter is, so the phase is linear */
} deburr_chain;

/* The chains of one method and order, for one band. */
typedef struct deburr_chain_entry {
    unsigned char method, order;
    /* By filter, `equalize` and log2 of the factor: a place in deburr_chains, from 1, or 0. */
    unsigned short chains[2][2][6];
} deburr_chain_entry;

/* The chains that keep `width` times the base rate flat and clean. */
typedef struct deburr_band {
    float width;
    int count;
    const deburr_chain_entry *entries;
} deburr_band;

/* What the channels of a path have in common. */
typedef struct deburr_plan {
    const deburr_chain *chain; /* NULL at factor 1, unless there is an equaliser */
    size_t tile;
    int factor;
    /* Where oversampled sample j of a frame is, for j from -DEBURR_PAST: in the shaper's branches,
     * and in a single branch whose value holds through the frame. */
    int window[DEBURR_PAST + DEBURR_DELAY + 1];
    int held_window[DEBURR_PAST + DEBURR_DELAY + 1];
} deburr_plan;

/* f(bias), and the bias and the knob at which it was found. A bias of 0 stands for none. */
typedef struct deburr_offset {
    float value, bias, shape;
} deburr_offset;

/* What a kernel remembers of one channel. */
typedef struct deburr_kernel_state {
    float past[DEBURR_WIDEST]; /* at factor 1, the shaper's latest inputs, oldest first */
    const deburr_plan *plan;
    float *branches; /* the start of the first branch's tile */
    size_t position; /* of the next frame within the tile */
    deburr_offset offset;
} deburr_kernel_state;

/* A curve as data: a table (curve/table.h) for each position of its knob. */
struct deburr_curve {
    const struct deburr_table *tables;
    const float *positions; /* ascending, from 0 to 1 */
    int count;
    bool has_slope; /* whether every table has one at 0 */
};

/* What a kernel that reads a table needs to know. All others ignore it. */
typedef struct deburr_knob {
    const deburr_curve *curve;
    const struct deburr_table *table; /* the one to read, unless they are to be blended */
    deburr_ramp shape;                /* DEBURR_SHAPE, from the first frame on */
    bool one_frame;                   /* the lanes are channels, so the knob is the same in all */
} deburr_knob;

/* What goes into the shaper during one call. A ramp glides throughout it or not at all. */
typedef struct deburr_input_stage {
    deburr_ramp drive;
    float least;       /* the smallest input that is not 0; NaN shuts all out */
    float limit;       /* the largest magnitude after the drive */
    const float *bias; /* NULL, or a value a frame with DEBURR_PAST before and a vector after */
    bool bias_moves;   /* or the knob does: f(bias) is then needed for every frame */
    deburr_knob knob;
} deburr_input_stage;

/* A kernel's arguments. */
typedef struct deburr_call {
    deburr_kernel_state *state;
    const deburr_input_stage *input;
    const float *in;
    float *out;
    size_t frames;
} deburr_call;

/* The dry signal is `count` taps after a delay. */
typedef struct deburr_dry {
    int delay, count;
    float *taps;
} deburr_dry;

/* out = the wet signal x level, mixed with the dry one, and clamped to the ceiling. */
typedef struct deburr_output_stage {
    const float *levels; /* one for each frame, or NULL while the level rests */
    float level;
    deburr_ramp mix, inverse_ceiling;
    float ceiling; /* while it glides, the higher of its two ends */
} deburr_output_stage;

enum { DEBURR_DC_BLOCK = 8 }; /* frames that the DC blocker looks ahead: shaper/dc_blocker.h */

typedef struct deburr_dc_filter {
    float response[2 * DEBURR_DC_BLOCK - 1]; /* to an impulse at the middle one of these frames */
    float powers[DEBURR_DC_BLOCK];           /* of the pole, from the first on */
} deburr_dc_filter;

typedef struct deburr_dc_state {
    float input, output; /* of the last frame */
    int phase;           /* frames into the block; at 0 the rest means nothing */
    float base, carry;   /* the input and the output before the block */
    float sums[DEBURR_DC_BLOCK];
} deburr_dc_state;

#define DEBURR_KERNEL(name)                                                                        \
    void name(deburr_kernel_state *state, const deburr_input_stage *input, const float *in,        \
              float *out, size_t frames)
/* `frames` is at least 1. Kernels without a chain ignore the bias. */
typedef void deburr_kernel(deburr_kernel_state *state, const deburr_input_stage *input,
                           const float *in, float *out, size_t frames);
/* The antialiased shaper alone. Phase j reads its samples at in + window[j], window[j - 1], ... and
 * writes to out + j * stride. */
typedef void deburr_shape(const int *window, int factor, const float *in, float *out, size_t stride,
                          size_t frames, const deburr_knob *knob);
/* One filter stage, from branches to branches. Unless `shift` is NULL, it rounds what it writes. */
typedef void deburr_fir(const float *DEBURR_RESTRICT taps, const float *DEBURR_RESTRICT in,
                        float *DEBURR_RESTRICT out, ptrdiff_t frames, const float *shift);

struct deburr_voices;

/* What the core calls of an instruction set, beside its kernels. A `buffer` has DEBURR_TILE_BUFFER
 * floats, and is read and written in whole vectors. `from` counts the frames of the call before
 * `in`, which places it on the drive's ramp. */
typedef struct deburr_routines {
    /* The input stage, without the bias. */
    void (*drive)(const deburr_input_stage *input, size_t from, const float *in, float *buffer,
                  size_t frames);
    /* The same from the start of a call, with the bias. */
    void (*drive_biased)(const deburr_input_stage *input, const float *in, float *buffer,
                         size_t frames);
    /* buffer += sign x other */
    void (*add)(float *buffer, const float *other, float sign, size_t frames);
    /* The ramp's next values. */
    void (*ramp)(const deburr_ramp *ramp, float *buffer, size_t frames);
    /* The same for a ramp with no bend, rounded as deburr_ramp_value does. */
    void (*straight_ramp)(const deburr_ramp *ramp, float *buffer, size_t frames);
    /* The dry signal, from the raw input at `line` and before it. */
    void (*dry)(const deburr_dry *alignment, const float *line, float *buffer, size_t frames);
    /* The output stage. `dry` is NULL if there is nothing to mix. */
    void (*write_output)(const deburr_output_stage *stage, const float *wet, const float *dry,
                         float *out, size_t frames);
    /* The DC blocker at a steady cutoff, for up to a tile. NULL in a set without vectors. */
    void (*block_dc)(const deburr_dc_filter *filter, deburr_dc_state *state, float *wet,
                     size_t frames);
    /* Between a host's layouts and floats of one channel. NULL in a compact build, and the first
     * two without vectors. */
    void (*split_stereo)(const float *in, float *left, float *right, size_t frames);
    void (*join_stereo)(const float *left, const float *right, float *out, size_t frames);
    void (*from_doubles)(const double *in, float *out, size_t frames);
    void (*to_doubles)(const float *in, double *out, size_t frames);
    /* The two halves of a chain, for up to a tile. NULL if the build has no filters. */
    void (*upsample)(deburr_kernel_state *state, const deburr_input_stage *input, size_t from,
                     const float *in, size_t frames);
    void (*downsample)(deburr_kernel_state *state, float *out, size_t frames);
    /* Between the shaper's branches and an oversampled signal in time order. NULL without the
     * oversampler. */
    void (*interleave)(deburr_kernel_state *state, float *oversampled, size_t frames);
    void (*deinterleave)(deburr_kernel_state *state, const float *oversampled, size_t frames);
    size_t tile; /* the length that suits this instruction set */
#if DEBURR_HAS_TRUE_PEAK
    const struct deburr_peak_stages *peaks; /* shaper/true_peak_stages.h */
#endif
    /* The whole kernel, for one frame of every channel. NULL in a build without voices. */
    void (*voices_frame)(const struct deburr_voices *voices, const deburr_input_stage *input,
                         const float *in, float *out);
} deburr_routines;

/* An instruction set. */
typedef struct deburr_backend {
    deburr_isa isa;
    const char *name;
    const deburr_routines *routines; /* NULL if it is not built */
} deburr_backend;

/* A kernel, or why its method does not suit the shaper. A factor of 0 ends a list. */
typedef struct deburr_entry {
    unsigned char method, order, factor, status;
    deburr_kernel *kernel;
    deburr_shape *shape; /* the kernel's; only in a build that calls it from outside */
} deburr_entry;

#if DEBURR_HAS_AUTO_GAIN || DEBURR_HAS_VOICES
#define DEBURR_LISTED(shape) shape
#else
#define DEBURR_LISTED(shape) NULL
#endif

typedef struct deburr_shaper {
    const char *name, *description;
    const deburr_entry *entries[DEBURR_BACKENDS];
    const deburr_curve *curve; /* NULL, unless one of its kernels reads a table */
} deburr_shaper;

/* Generated. Back ends are widest first; the other lists end with a null pointer. */
extern const deburr_backend deburr_backends[DEBURR_BACKENDS];
extern const deburr_shaper deburr_shapers[];
extern const deburr_shaper deburr_any_curve; /* for config.curve */
extern const deburr_band deburr_bands[];     /* widest first */
extern const deburr_chain deburr_chains[];
extern const float deburr_taps[];
extern const deburr_term deburr_terms[];

/* Whether the state's offset holds for this call. */
static DEBURR_INLINE bool deburr_knows_offset(const deburr_kernel_state *state,
                                              const deburr_input_stage *input) {
    return !DEBURR_COMPACT && !input->bias_moves && state->offset.bias == *input->bias &&
           state->offset.shape == input->knob.shape.target;
}

/* For a call in which the bias rests. */
static DEBURR_INLINE void deburr_keep_offset(deburr_kernel_state *state,
                                             const deburr_input_stage *input, float value) {
    const deburr_offset offset = {value, *input->bias, input->knob.shape.target};
    state->offset = offset;
}

/* Where the next frame is in the first branch that the shaper reads. */
static DEBURR_INLINE float *deburr_shaper_branches(const deburr_kernel_state *state) {
    return state->branches + state->plan->chain->shaper_branch * DEBURR_STRIDE + state->position;
}

#endif
