/* What the C++ checks share. Their expected audio comes from the C API. */
#ifndef TESTS_CPP_SUPPORT_HPP
#define TESTS_CPP_SUPPORT_HPP

#include <deburr.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#define REQUIRE(condition) require(condition, #condition, __LINE__)

inline void require(bool condition, const char *text, int line) {
    if (!condition) {
        std::fprintf(stderr, "line %d: %s\n", line, text);
        std::exit(EXIT_FAILURE);
    }
}

constexpr size_t frames = 2000;
constexpr double rate = 44100;

/* Planar, with another tone in each channel, or silence. */
template <typename Sample> class Audio {
  public:
    explicit Audio(size_t channels, float peak = 0.5f)
        : samples(channels * frames), starts(channels) {
        for (size_t c = 0; c < channels; c++) {
            starts[c] = &samples[c * frames];
            for (size_t i = 0; i < frames; i++)
                starts[c][i] = peak * std::sin(0.02f * static_cast<float>((c + 1) * i));
        }
    }
    Audio(const Audio &) = delete;
    Audio(Audio &&) noexcept = default;

    Sample *const *data() {
        return starts.data();
    }
    size_t channels() const {
        return starts.size();
    }
    /* In the channels that both have. */
    template <typename Other> bool equals(Audio<Other> &other) {
        const size_t count = frames * std::min(channels(), other.channels());
        return count && std::equal(samples.data(), samples.data() + count, other.data()[0]);
    }

  private:
    std::vector<Sample> samples;
    std::vector<Sample *> starts;
};

/* A C instance, at a drive of 8. */
class Reference {
  public:
    explicit Reference(int channels, deburr_config config = deburr_config_default()) {
        config.channels = channels;
        config.sample_rate = rate;
        REQUIRE(deburr_create(&instance, &config) == DEBURR_OK);
        REQUIRE(deburr_set(instance, DEBURR_DRIVE, 8) == DEBURR_OK);
    }
    Reference(const Reference &) = delete;
    ~Reference() {
        deburr_destroy(instance);
    }
    Audio<float> play(Audio<float> audio) {
        deburr_process(instance, audio.data(), audio.data(), frames);
        return audio;
    }
    template <typename Sample> bool agrees(Audio<Sample> &got, size_t channels = 2) {
        return play(Audio<float>(channels)).equals(got);
    }

    deburr *instance = nullptr;
};

#endif
