// JUCE's oversampler around another peer, or around nothing.
#include <juce_dsp/juce_dsp.h>

using Process = void(void *state, const float *const *in, float *const *out, size_t frames);
using Oversampling = juce::dsp::Oversampling<float>;

namespace {
struct Chain {
    Oversampling oversampling;
    Process *inner;
    void *state;
};
} // namespace

// With `rejection_db` 0 the stages are JUCE's own of maximum quality. Otherwise they keep its
// transition widths and reject by that much, which a very low alias figure may need.
extern "C" void *juce_create(int stages, bool iir, float rejection_db, Process *inner,
                             void *state) {
    const auto type =
        iir ? Oversampling::filterHalfBandPolyphaseIIR : Oversampling::filterHalfBandFIREquiripple;
    auto *chain = new Chain{{1, static_cast<size_t>(stages), type, true}, inner, state};
    if (rejection_db > 0) {
        chain->oversampling.clearOversamplingStages();
        for (int stage = 0; stage < stages; ++stage) {
            const float width = stage ? 0.1f : 0.05f;
            chain->oversampling.addOversamplingStage(type, width, -rejection_db, width,
                                                     -rejection_db);
        }
    }
    chain->oversampling.initProcessing(256);
    return chain;
}

extern "C" void juce_process(void *state, const float *const *in, float *const *out,
                             size_t frames) {
    auto *chain = static_cast<Chain *>(state);
    auto oversampled = chain->oversampling.processSamplesUp({in, 1, frames});
    if (chain->inner) {
        float *samples = oversampled.getChannelPointer(0);
        chain->inner(chain->state, &samples, &samples, oversampled.getNumSamples());
    }
    juce::dsp::AudioBlock<float> result(out, 1, frames);
    chain->oversampling.processSamplesDown(result);
}
