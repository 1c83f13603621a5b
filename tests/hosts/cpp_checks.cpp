/* Checks deburr.hpp, with stand-ins for JUCE's types. Prints each check that passes, and ends at
 * the first that fails. */
#include "cpp_support.hpp"

#include <deburr.hpp>
#include <limits>
#include <thread>

#ifdef WATCH_HEAP
extern "C" {
#include "heap_watch.h"
}
#endif

using deburrpp::Shaper;

namespace {

struct Spec {
    double sampleRate;
    unsigned maximumBlockSize, numChannels;
};

template <typename Sample> struct Block {
    Sample *const *channels;
    size_t count, length;
    size_t getNumChannels() const {
        return count;
    }
    size_t getNumSamples() const {
        return length;
    }
    Sample *getChannelPointer(size_t channel) const {
        return channels[channel];
    }
};

template <typename Sample> struct Context {
    Block<const Sample> in;
    Block<Sample> out;
    bool isBypassed;
    const Block<const Sample> &getInputBlock() const {
        return in;
    }
    const Block<Sample> &getOutputBlock() const {
        return out;
    }
};

template <typename Sample>
Context<Sample> context(Audio<Sample> &in, Audio<Sample> &out, bool bypassed = false) {
    return {{in.data(), in.channels(), frames}, {out.data(), out.channels(), frames}, bypassed};
}

Audio<float> play(Shaper &shaper, size_t channels = 2, bool bypassed = false) {
    Audio<float> audio(channels);
    shaper.process(context(audio, audio, bypassed));
    return audio;
}

bool soundsLike(Shaper &shaper, Reference &reference) {
    Audio<float> got = play(shaper);
    return reference.agrees(got);
}

deburr_config switchable() {
    deburr_config config = deburr_config_default();
    config.max_oversample = 8;
    return config;
}

Shaper prepared(unsigned channels = 2, const deburr_config &config = deburr_config_default()) {
    Shaper shaper(config);
    REQUIRE(shaper.set(DEBURR_DRIVE, 8) == DEBURR_OK);
    REQUIRE(shaper.prepare(Spec{rate, 64, channels}) == DEBURR_OK);
    return shaper;
}

template <typename Sample> void contexts() {
    Shaper shaper = prepared();
    Reference reference(2);
    Audio<Sample> in(2), out(2, 0), untouched(2);
    shaper.process(context(in, out));
    REQUIRE(reference.agrees(out) && in.equals(untouched));
    shaper.process(in.data(), out.data(), 2, 0);
    shaper.process(in.data(), out.data(), 2, frames);
    REQUIRE(reference.agrees(out));
    shaper.process(context(in, in));
    REQUIRE(reference.agrees(in));
    REQUIRE(shaper.latency() == deburr_latency(reference.instance));
    REQUIRE(shaper.tail() == deburr_tail(reference.instance));
}

template <typename Sample> void fewerChannels() {
    for (const unsigned channels : {2, 7, DEBURR_MAX_CHANNELS}) {
        Shaper shaper = prepared(channels);
        Reference reference(static_cast<int>(channels));
        Audio<Sample> one(1);
        Audio<float> padded(channels);
        std::fill(padded.data()[1], padded.data()[channels - 1] + frames, 0.0f);
        shaper.process(context(one, one));
        REQUIRE(reference.play(std::move(padded)).equals(one));
        Audio<float> all = play(shaper, channels);
        REQUIRE(reference.agrees(all, channels));
    }
}

void moreChannels() {
    Shaper shaper = prepared(1);
    Audio<float> in(2), out(2, 0);
    shaper.process(context(in, out));
    REQUIRE(Reference(1).agrees(out, 1));
    REQUIRE(std::equal(in.data()[1], in.data()[1] + frames, out.data()[1]));
}

void unprepared() {
    const auto passes = [](Shaper &shaper) {
        Audio<float> in(2), out(2, 0);
        shaper.reset();
        shaper.process(context(in, out));
        return out.equals(in) && shaper.latency() == 0 && !shaper.tail() && !*shaper.kernelName();
    };
    Shaper fresh, shaper = prepared();
    REQUIRE(passes(fresh));
    REQUIRE(shaper.prepare(Spec{rate, 64, 0}) == DEBURR_ERROR_CHANNELS && passes(shaper));
    REQUIRE(shaper.prepare(0, 2) == DEBURR_ERROR_SAMPLE_RATE && passes(shaper));
    REQUIRE(shaper.status() == DEBURR_ERROR_SAMPLE_RATE);
    REQUIRE(shaper.set(DEBURR_DC_CUTOFF, 3000) == DEBURR_OK);
    REQUIRE(shaper.prepare(8000, 2) == DEBURR_ERROR_VALUE && passes(shaper));
    REQUIRE(shaper.set(DEBURR_DC_CUTOFF, 0) == DEBURR_OK);
    Reference reference(2);
    REQUIRE(shaper.prepare(rate, 2) == DEBURR_OK && soundsLike(shaper, reference));

    deburr_config config = deburr_config_default();
    config.shaper = "none such";
    REQUIRE(Shaper(config).prepare(rate, 2) == DEBURR_ERROR_SHAPER);
}

/* Every parameter that the library names, so that a new one cannot be forgotten. */
void settingsLast() {
    Shaper shaper;
    char name[] = "hardclip";
    REQUIRE(!shaper.setShaper(name) && !shaper.setOrder(1) && !shaper.setOversample(2));
    name[0] = '\0';
    deburr_config config = deburr_config_default();
    config.shaper = "hardclip";
    config.order = 1;
    config.oversample = 2;
    Reference reference(2, config);
    for (int p = 0; deburr_parameter_name(p); p++) {
        const auto parameter = static_cast<deburr_parameter>(p);
        const float value = 0.9f - 0.05f * static_cast<float>(p);
        REQUIRE(shaper.set(parameter, value) == DEBURR_OK && shaper.get(parameter) == value);
        deburr_set(reference.instance, parameter, value);
    }
    for (const int channels : {2, 3}) {
        REQUIRE(shaper.prepare(rate, channels) == DEBURR_OK && soundsLike(shaper, reference));
        deburr_reset(reference.instance);
    }
}

void glidesAndReset() {
    Shaper shaper = prepared();
    Reference reference(2);
    const auto set = [&](deburr_parameter parameter, float value) {
        REQUIRE(!shaper.set(parameter, value) && !deburr_set(reference.instance, parameter, value));
    };
    REQUIRE(soundsLike(shaper, reference));
    set(DEBURR_GLIDE, 0.03f);
    set(DEBURR_DRIVE, 2);
    REQUIRE(soundsLike(shaper, reference));
    set(DEBURR_LEVEL, 0.25f);
    shaper.reset();
    deburr_reset(reference.instance);
    REQUIRE(soundsLike(shaper, reference));
}

void refusals() {
    Shaper shaper = prepared();
    for (const float value : {-1.0f, 2e6f, std::numeric_limits<float>::quiet_NaN()})
        REQUIRE(shaper.set(DEBURR_DRIVE, value) == DEBURR_ERROR_VALUE);
    REQUIRE(shaper.set(DEBURR_DC_CUTOFF, 11100) == DEBURR_ERROR_VALUE);
    REQUIRE(shaper.set(DEBURR_CEILING, 1e-9f) == DEBURR_ERROR_VALUE);
    REQUIRE(shaper.set(DEBURR_CEILING, 0) == DEBURR_OK);
    const auto unknown = static_cast<deburr_parameter>(15);
    REQUIRE(shaper.set(unknown, 0) == DEBURR_ERROR_PARAMETER && shaper.get(unknown) == 0);
    REQUIRE(shaper.setShaper("none such") == DEBURR_ERROR_SHAPER);
    REQUIRE(shaper.setShaper(nullptr) == DEBURR_ERROR_SHAPER);
    REQUIRE(shaper.setOrder(-1) == DEBURR_ERROR_ORDER && shaper.setOrder(4) == DEBURR_ERROR_ORDER);
    for (const int factor : {0, 3, 64})
        REQUIRE(shaper.setOversample(factor) == DEBURR_ERROR_OVERSAMPLE);
    Reference reference(2);
    REQUIRE(soundsLike(shaper, reference) && shaper.status() == DEBURR_OK);

    REQUIRE(shaper.setOversample(2) == DEBURR_OK && soundsLike(shaper, reference));
    REQUIRE(shaper.status() == DEBURR_ERROR_MAX_OVERSAMPLE);
    REQUIRE(shaper.prepare(rate, 2) == DEBURR_OK && std::strstr(shaper.kernelName(), "_x2_"));
}

void switches() {
    deburr_config config = switchable();
    Shaper shaper = prepared(2, config);
    Reference reference(2, config);
    REQUIRE(soundsLike(shaper, reference));
    REQUIRE(!shaper.setShaper("cubic") && !shaper.setOrder(3) && !shaper.setOversample(8));
    config.shaper = "cubic";
    config.order = 3;
    config.oversample = 8;
    config.channels = 2;
    config.sample_rate = rate;
    REQUIRE(deburr_switch(reference.instance, &config) == DEBURR_OK);
    REQUIRE(soundsLike(shaper, reference) && shaper.status() == DEBURR_OK);
    REQUIRE(std::strstr(shaper.kernelName(), "cubic_adaa3_x8_"));
    REQUIRE(!shaper.setOversample(16) && soundsLike(shaper, reference));
    REQUIRE(shaper.status() == DEBURR_ERROR_OVERSAMPLE);
}

/* Of a steady input, wet at 0.2 and dry at 0.5. */
void bypassFades() {
    for (const float glide : {0.0f, 10.0f}) {
        Shaper shaper = prepared(1);
        shaper.set(DEBURR_CEILING, 0.2f);
        shaper.set(DEBURR_LEVEL, 0.2f);
        shaper.set(DEBURR_GLIDE, glide);
        float last = 0;
        int block = 0;
        for (const bool bypassed : {false, true, false}) {
            Audio<float> audio(1);
            float *samples = audio.data()[0];
            std::fill_n(samples, frames, 0.5f);
            shaper.process(context(audio, audio, bypassed));
            for (size_t i = 0; i < frames; last = samples[i++])
                REQUIRE(!block || std::abs(samples[i] - last) < 0.005f);
            REQUIRE(std::abs(last - (bypassed ? 0.5f : 0.2f)) < 0.001f);
            block++;
        }
    }
}

void bypassKeepsTheLatency() {
    Shaper shaper = prepared(1);
    shaper.set(DEBURR_CEILING, 0.1f);
    Audio<float> in(1), out = play(shaper, 1, true);
    const auto latency = static_cast<size_t>(shaper.latency());
    REQUIRE(latency && std::equal(out.data()[0] + latency, out.data()[0] + frames, in.data()[0]));
    REQUIRE(shaper.get(DEBURR_MIX) == 1);
}

template <typename T>
constexpr bool onlyMoves =
    std::is_nothrow_move_constructible_v<T> &&std::is_nothrow_move_assignable_v<T> &&
    !std::is_copy_constructible_v<T>;
static_assert(onlyMoves<Shaper> && onlyMoves<deburrpp::Curve> && onlyMoves<deburrpp::Oversampler>);

void moves() {
    Shaper first = prepared(), third = prepared(1);
    Reference reference(2);
    REQUIRE(soundsLike(first, reference));
    first.set(DEBURR_BIAS, 0.5f);
    deburr_set(reference.instance, DEBURR_BIAS, 0.5f);
    Shaper second(std::move(first));
    REQUIRE(soundsLike(second, reference));
    third = std::move(second);
    REQUIRE(soundsLike(third, reference));
    Audio<float> dry(2);
    REQUIRE(play(first).equals(dry)); // NOLINT: use after a move is what is checked
}

void curves() {
    const float points[] = {-0.25f, 0, 0.75f};
    deburr_curve_config drawing = deburr_curve_config_default();
    drawing.y = points;
    drawing.count = 3;
    deburrpp::Curve first;
    REQUIRE(!first.get() && first.create(drawing) == DEBURR_OK);
    deburr_config config = switchable();
    config.curve = first.get();
    drawing.count = 1;
    REQUIRE(first.create(drawing) == DEBURR_ERROR_CURVE_COUNT);
    const deburrpp::Curve curve = std::move(first);
    REQUIRE(curve.get() && curve.get() == config.curve);

    Shaper shaper = prepared(2, switchable());
    Reference reference(2, config);
    REQUIRE(!shaper.usesCurve(curve.get()));
    REQUIRE(!shaper.setCurve(curve.get()) && shaper.usesCurve(curve.get()));
    REQUIRE(soundsLike(shaper, reference));
    REQUIRE(!shaper.setShaper("tanh") && shaper.usesCurve(curve.get()));
    play(shaper);
    REQUIRE(!shaper.usesCurve(curve.get()));
}

void oversampler() {
    Audio<float> in(1), out(1, 0);
    std::vector<float> fast(4 * frames);
    float *middle = fast.data();
    deburrpp::Oversampler first;
    first.reset();
    REQUIRE(first.up(in.data(), &middle, frames) == DEBURR_ERROR_NULL);
    REQUIRE(first.down(&middle, out.data(), frames) == DEBURR_ERROR_NULL);
    deburr_config config = deburr_config_default();
    REQUIRE(first.create(config) == DEBURR_OK);
    config.oversample = 3;
    REQUIRE(first.create(config) == DEBURR_ERROR_OVERSAMPLE);
    deburrpp::Oversampler both = std::move(first);
    const auto latency = static_cast<size_t>(both.latency());
    REQUIRE(latency && both.tail() > latency);
    for (int take = 0; take < 2; take++) {
        REQUIRE(!both.up(in.data(), &middle, frames) && !both.down(&middle, out.data(), frames));
        for (size_t i = 0; i < frames; i++)
            REQUIRE(std::abs(out.data()[0][i] - (i < latency ? 0 : in.data()[0][i - latency])) <
                    0.005f);
        both.reset();
    }
}

void turnEverything(Shaper &shaper, int step) {
    shaper.set(DEBURR_DRIVE, static_cast<float>(1 + step % 8));
    shaper.setShaper(step % 2 ? "tanh" : "cubic");
    shaper.setOrder(step % 3);
    shaper.setOversample(1 << step % 4);
}

/* Each thread waits for the other to get as far, so that they overlap on a busy machine too. The
 * counts are relaxed, as anything stronger would hide a race. The last values must arrive. */
void windowThread() {
    constexpr int rounds = 24;
    Shaper shaper = prepared(2, switchable());
    std::atomic<int> blocks{0}, turns{0};
    const auto meet = [](std::atomic<int> &own, const std::atomic<int> &other) {
        const int count = own.fetch_add(1, std::memory_order_relaxed) + 1;
        while (other.load(std::memory_order_relaxed) < count)
            std::this_thread::yield();
    };
    std::thread window([&] {
        for (int step = 0; step < rounds; step++) {
            meet(turns, blocks);
            turnEverything(shaper, step);
            REQUIRE(shaper.status() == DEBURR_OK && shaper.get(DEBURR_DRIVE) >= 1);
        }
        turnEverything(shaper, 7);
    });
    for (int block = 0; block < rounds; block++) {
        meet(blocks, turns);
        play(shaper);
        if (block % 8 == 3)
            REQUIRE(shaper.prepare(rate, 2) == DEBURR_OK);
    }
    window.join();
    shaper.reset();
    deburr_config config = switchable();
    config.order = 1;
    config.oversample = 8;
    Reference reference(2, config);
    REQUIRE(soundsLike(shaper, reference));
}

#ifdef WATCH_HEAP
void noAllocation() {
    const long atFirst = heap_calls();
    Shaper shaper = prepared(2, switchable());
    REQUIRE(heap_calls() > atFirst);
    Audio<float> floats(3);
    Audio<double> doubles(1);
    const long before = heap_calls();
    for (int step = 0; step < 12; step++) {
        turnEverything(shaper, step);
        shaper.process(context(floats, floats));
        shaper.process(context(doubles, doubles, step % 2));
    }
    shaper.reset();
    REQUIRE(heap_calls() == before);
}
#endif

constexpr struct {
    const char *name;
    void (*run)();
} checks[] = {
    {"float-contexts", contexts<float>},
    {"double-contexts", contexts<double>},
    {"fewer-float-channels", fewerChannels<float>},
    {"fewer-double-channels", fewerChannels<double>},
    {"more-channels", moreChannels},
    {"unprepared", unprepared},
    {"settings-last", settingsLast},
    {"glides-and-reset", glidesAndReset},
    {"refusals", refusals},
    {"switches", switches},
    {"bypass-fades", bypassFades},
    {"bypass-keeps-the-latency", bypassKeepsTheLatency},
    {"moves", moves},
    {"curves", curves},
    {"oversampler", oversampler},
    {"window-thread", windowThread},
#ifdef WATCH_HEAP
    {"no-allocation", noAllocation},
#endif
};

} // namespace

int main() {
    for (const auto &check : checks) {
        check.run();
        std::puts(check.name);
    }
}
