/* One distortion twice: with juce::dsp::Oversampling, and with deburr. See docs/cpp.md. */
#pragma once

#include <deburr.hpp>
#include <juce_dsp/juce_dsp.h>

struct Before {
    using Oversampling = juce::dsp::Oversampling<float>;
    Oversampling oversampling{2, 2, Oversampling::filterHalfBandFIREquiripple}; // stereo, 4x

    void prepare(const juce::dsp::ProcessSpec &spec) {
        oversampling.initProcessing(spec.maximumBlockSize);
    }
    void process(const juce::dsp::ProcessContextReplacing<float> &context, float drive) {
        auto fast = oversampling.processSamplesUp(context.getInputBlock());
        fast.process(fast, fast, [drive](float x) { return std::tanh(drive * x); });
        oversampling.processSamplesDown(context.getOutputBlock());
    }
    double latency() const {
        return oversampling.getLatencyInSamples();
    }
};

struct After {
    deburrpp::Shaper shaper; // tanh, order 2, 4x

    void prepare(const juce::dsp::ProcessSpec &spec) {
        shaper.prepare(spec);
    }
    void process(const juce::dsp::ProcessContextReplacing<float> &context, float drive) {
        shaper.set(DEBURR_DRIVE, drive);
        shaper.process(context);
    }
    double latency() const {
        return shaper.latency();
    }
};
