/* deburr for C++17: movable owners of a shaper, a curve and an oversampler.
 *
 * Nothing here throws or needs RTTI; errors come back as a deburr_status. The conventions are
 * those of deburr.h. A function that a bundle leaves out is only needed by code that uses it.
 */
#ifndef DEBURR_HPP
#define DEBURR_HPP

#if __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
#error "deburr.hpp needs C++17 or later"
#endif

#include "deburr.h"
#if __has_include("deburr_curve.h")
#include "deburr_curve.h"
#endif
#if __has_include("deburr_oversampler.h")
#include "deburr_oversampler.h"
#endif

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <memory>
#include <type_traits>

/* A bundle's prefix renames the C functions. Naming a namespace after one of them renames these
 * classes too, so that the linker does not merge those of two bundles. */
#define DEBURR_PASTE(a, b) a##b
#define DEBURR_NAMESPACE_OF(function) DEBURR_PASTE(with_, function)
#define DEBURR_NAMESPACE DEBURR_NAMESPACE_OF(deburr_init)

namespace deburrpp {
inline namespace DEBURR_NAMESPACE {
namespace detail {

template <auto destroy> struct Deleter {
    template <typename T> void operator()(T *object) const noexcept {
        destroy(object);
    }
};

template <typename T, auto destroy> using Owner = std::unique_ptr<T, Deleter<destroy>>;

/* A failure leaves the owner as it was. */
template <typename Pointer, typename Create, typename Config>
deburr_status replace(Pointer &owner, Create create, const Config &config) noexcept {
    typename Pointer::pointer object = nullptr;
    const deburr_status status = create(&object, &config);
    if (status == DEBURR_OK) {
        owner.reset(object);
    }
    return status;
}

/* An atomic that lets its owner be moved, which is not itself an atomic operation. */
template <typename T> struct Atomic : std::atomic<T> {
    static_assert(std::atomic<T>::is_always_lock_free);
    Atomic() noexcept : std::atomic<T>(T{}) {}
    Atomic(Atomic &&other) noexcept : std::atomic<T>(other.load()) {}
    Atomic &operator=(Atomic &&other) noexcept {
        this->store(other.load());
        return *this;
    }
};

} // namespace detail

/* A deburr instance in the form that juce::dsp::ProcessorChain expects.
 *
 * Functions marked [any thread] are real-time and lock-free, and may run beside any other but a
 * move. Call the rest from one thread at a time. All settings last through every prepare(). */
class Shaper {
  public:
    Shaper() noexcept : Shaper(deburr_config_default()) {}

    explicit Shaper(const deburr_config &config) noexcept {
        for (int p = 0; p < parameterCount; ++p) {
            deburr_range range = {};
            deburr_parameter_range(&range, static_cast<deburr_parameter>(p), 1);
            values_[p].store(range.initial);
        }
        sampleRate_.store(static_cast<float>(deburr_config_default().sample_rate));
        configure(config);
    }

    /* The config for the next prepare(), which fills in the sample rate and the channels and
     * reports what is wrong with it. Give it a max_oversample to switch while playing. */
    void configure(const deburr_config &config) noexcept {
        next_ = config;
        shaper_.store(lastingName(config.shaper));
        curve_.store(config.curve);
        order_.store(config.order);
        oversample_.store(config.oversample);
    }

    /* Before this succeeds, and after it fails, audio passes unchanged. [not real-time] */
    deburr_status prepare(double sampleRate, int channels) noexcept {
        instance_.reset();
        switcher_.store(nullptr);
        config_ = next_;
        config_.sample_rate = sampleRate;
        config_.channels = channels;
        deburr_status status = detail::replace(instance_, deburr_create, chosen());
        if (status == DEBURR_OK) {
            sampleRate_.store(static_cast<float>(sampleRate));
            status = sendValues();
        }
        if (status != DEBURR_OK) {
            instance_.reset();
        }
        status_.store(status);
        return status;
    }

    /* From a juce::dsp::ProcessSpec. Blocks may be of any length. [not real-time] */
    template <typename Spec> deburr_status prepare(const Spec &spec) noexcept {
        return prepare(spec.sampleRate, static_cast<int>(spec.numChannels));
    }

    /* Planar floats or doubles. Prepared channels that are missing hear silence, and further
     * ones pass unchanged. A bypass fades to the dry signal, which keeps the latency.
     * [real-time] */
    template <typename Sample>
    void process(const Sample *const *in, Sample *const *out, size_t channels, size_t frames,
                 bool bypassed = false) noexcept {
        run([in](size_t c) { return in[c]; }, [out](size_t c) { return out[c]; }, channels, frames,
            bypassed);
    }

    /* The same, for a juce::dsp::ProcessContextReplacing or NonReplacing. [real-time] */
    template <typename Context> void process(const Context &context) noexcept {
        auto &&in = context.getInputBlock();
        auto &&out = context.getOutputBlock();
        run([&in](size_t c) { return in.getChannelPointer(c); },
            [&out](size_t c) { return out.getChannelPointer(c); },
            std::min<size_t>(in.getNumChannels(), out.getNumChannels()),
            std::min<size_t>(in.getNumSamples(), out.getNumSamples()), context.isBypassed);
    }

    /* Forgets all audio; whatever has been set holds at once. [real-time] */
    void reset() noexcept {
        if (instance_) {
            catchUp();
            deburr_reset(instance_.get());
        }
    }

    /* As deburr_set, from the next block on. A refused value changes nothing. [any thread] */
    deburr_status set(deburr_parameter parameter, float value) noexcept {
        deburr_range range;
        const double sampleRate = static_cast<double>(sampleRate_.load());
        if (!known(parameter) || deburr_parameter_range(&range, parameter, sampleRate)) {
            return DEBURR_ERROR_PARAMETER;
        }
        const bool off = range.zero_is_off && within(value, 0, 0);
        if (!off && !within(value, range.minimum, range.maximum)) {
            return DEBURR_ERROR_VALUE;
        }
        values_[parameter].store(value);
        valuesChanged_.store(true);
        return DEBURR_OK;
    }

    /* The value last set, or 0 if there is no such parameter. [any thread] */
    float get(deburr_parameter parameter) const noexcept {
        return known(parameter) ? values_[parameter].load() : 0.0f;
    }

    /* These four ask the next block for a deburr_switch, and refuse what no build could do. If
     * the instance refuses, as it does without a max_oversample, the sound stays, status() says
     * why, and the choice waits for the next prepare(). [any thread] */
    deburr_status setShaper(const char *name) noexcept {
        const char *lasting = lastingName(name);
        if (!lasting) {
            return DEBURR_ERROR_SHAPER;
        }
        shaper_.store(lasting);
        return setCurve(nullptr);
    }

    /* The curve takes the shaper's place, and must live for as long as usesCurve() says. */
    deburr_status setCurve(const deburr_curve *curve) noexcept {
        curve_.store(curve);
        return askForSwitch();
    }

    deburr_status setOrder(int order) noexcept {
        if (order < 0 || order > DEBURR_MAX_ORDER) {
            return DEBURR_ERROR_ORDER;
        }
        order_.store(order);
        return askForSwitch();
    }

    deburr_status setOversample(int factor) noexcept {
        if (factor < 1 || factor > DEBURR_MAX_OVERSAMPLE || (factor & (factor - 1))) {
            return DEBURR_ERROR_OVERSAMPLE;
        }
        oversample_.store(factor);
        return askForSwitch();
    }

    /* The outcome of the latest prepare() or switch. [any thread] */
    deburr_status status() const noexcept {
        return status_.load();
    }

    /* As their namesakes in C; 0 or "" while there is no instance. [real-time] */
    double latency() const noexcept {
        return instance_ ? deburr_latency(instance_.get()) : 0;
    }
    size_t tail() const noexcept {
        return instance_ ? deburr_tail(instance_.get()) : 0;
    }
    const char *kernelName() const noexcept {
        return instance_ ? deburr_kernel_name(instance_.get()) : "";
    }
    bool usesCurve(const deburr_curve *curve) const noexcept {
        return curve && (curve == curve_.load() || deburr_uses_curve(instance_.get(), curve));
    }

  private:
    static constexpr int parameterCount = DEBURR_AUTO_GAIN + 1;

    static bool known(int parameter) noexcept {
        return parameter >= 0 && parameter < parameterCount;
    }

    /* NaN is told by its bits, as the host's -ffast-math may take it for any number. */
    static bool within(float value, float minimum, float maximum) noexcept {
        std::uint32_t bits;
        std::memcpy(&bits, &value, sizeof bits);
        return (bits & 0x7fffffff) < 0x7f800000 && value >= minimum && value <= maximum;
    }

    /* The library's own copy of a shaper's name, or null. */
    static const char *lastingName(const char *name) noexcept {
        for (size_t i = 0; name && deburr_shaper_name(i); ++i) {
            if (std::strcmp(name, deburr_shaper_name(i)) == 0) {
                return deburr_shaper_name(i);
            }
        }
        return nullptr;
    }

    deburr_config chosen() const noexcept {
        deburr_config config = config_;
        config.curve = curve_.load(); // first, as setShaper() stores it last
        config.shaper = shaper_.load();
        config.order = order_.load();
        config.oversample = oversample_.load();
        return config;
    }

    /* Hands over the function itself, so that a host that never asks links without it. */
    deburr_status askForSwitch() noexcept {
        switcher_.store(deburr_switch);
        return DEBURR_OK;
    }

    deburr_status send(deburr_parameter parameter) noexcept {
        const bool off = bypassed_ && (parameter == DEBURR_MIX || parameter == DEBURR_CEILING);
        return deburr_set(instance_.get(), parameter, off ? 0.0f : get(parameter));
    }

    /* Only a DC cutoff can be refused, if it was set for a higher sample rate. */
    deburr_status sendValues() noexcept {
        deburr_status status = send(DEBURR_GLIDE); // first, as it times the others
        for (int p = 0; p < parameterCount; ++p) {
            if (send(static_cast<deburr_parameter>(p)) == DEBURR_ERROR_VALUE) {
                status = DEBURR_ERROR_VALUE;
            }
        }
        return status;
    }

    /* Brings the instance up to date with the setters. */
    void catchUp() noexcept {
        if (const auto switcher = switcher_.exchange(nullptr)) {
            const deburr_config config = chosen();
            status_.store(switcher(instance_.get(), &config));
        }
        if (valuesChanged_.exchange(false) && sendValues() != DEBURR_OK) {
            status_.store(DEBURR_ERROR_VALUE);
        }
    }

    /* The fade takes the default time, whatever DEBURR_GLIDE is. */
    void fadeBypass(bool bypassed) noexcept {
        bypassed_ = bypassed;
        deburr_set(instance_.get(), DEBURR_GLIDE, static_cast<float>(DEBURR_GLIDE_SECONDS));
        send(DEBURR_MIX);
        send(DEBURR_CEILING);
        send(DEBURR_GLIDE);
    }

    /* `in` and `out` give a channel's pointer. */
    template <typename In, typename Out>
    void run(In in, Out out, size_t channels, size_t frames, bool bypassed) noexcept {
        size_t shaped = 0;
        if (instance_) {
            if (bypassed != bypassed_) {
                fadeBypass(bypassed);
            }
            catchUp();
            shaped = std::min<size_t>(channels, static_cast<size_t>(config_.channels));
            shape(in, out, shaped, frames);
        }
        for (size_t c = shaped; c < channels; ++c) {
            if (in(c) != out(c)) {
                std::copy_n(in(c), frames, out(c));
            }
        }
    }

    /* The C functions take every prepared channel, so each missing one gets a share of `spare`.
     */
    template <typename In, typename Out>
    void shape(In in, Out out, size_t channels, size_t frames) noexcept {
        using Sample = std::remove_pointer_t<decltype(out(0))>;
        constexpr size_t spareSamples = 4 * DEBURR_MAX_CHANNELS;
        Sample spare[spareSamples];
        const Sample *from[DEBURR_MAX_CHANNELS];
        Sample *to[DEBURR_MAX_CHANNELS];
        const size_t missing = static_cast<size_t>(config_.channels) - channels;
        const size_t most = missing ? spareSamples / missing : frames;
        for (size_t done = 0; done < frames; done += most) {
            const size_t count = std::min<size_t>(most, frames - done);
            for (size_t c = 0; c < channels; ++c) {
                from[c] = in(c) + done;
                to[c] = out(c) + done;
            }
            for (size_t c = 0; c < missing; ++c) {
                from[channels + c] = to[channels + c] = spare + c * count;
            }
            std::fill_n(spare, missing * count, Sample{});
            if constexpr (std::is_same_v<Sample, double>) {
                deburr_process_double(instance_.get(), from, to, count);
            } else {
                deburr_process(instance_.get(), from, to, count);
            }
        }
    }

    detail::Owner<deburr, deburr_destroy> instance_;
    deburr_config config_ = {}, next_ = {}; // of the instance, and for the next one
    bool bypassed_ = false;

    /* What passes between the threads. A setter stores its value first and its flag last. */
    detail::Atomic<float> values_[parameterCount];
    detail::Atomic<bool> valuesChanged_;
    detail::Atomic<const char *> shaper_;
    detail::Atomic<const deburr_curve *> curve_;
    detail::Atomic<int> order_, oversample_;
    detail::Atomic<decltype(&deburr_switch)> switcher_; // null unless a switch is asked for
    detail::Atomic<float> sampleRate_;                  // which limits the DC cutoff
    detail::Atomic<deburr_status> status_;
};

#ifdef DEBURR_CURVE_H
/* Owns a deburr_curve, which stays where it is when its owner moves. */
class Curve {
  public:
    /* Frees the earlier curve, unless it fails. [not real-time] */
    deburr_status create(const deburr_curve_config &config) noexcept {
        return detail::replace(curve_, deburr_curve_create, config);
    }
    /* For Shaper::setCurve or deburr_config.curve; null until create() succeeds. */
    const deburr_curve *get() const noexcept {
        return curve_.get();
    }

  private:
    detail::Owner<deburr_curve, deburr_curve_destroy> curve_;
};
#endif

#ifdef DEBURR_OVERSAMPLER_H
/* Owns a deburr_oversampler. Until create() succeeds, up() and down() give DEBURR_ERROR_NULL.
 */
class Oversampler {
  public:
    /* Frees the earlier oversampler, unless it fails. [not real-time] */
    deburr_status create(const deburr_config &config) noexcept {
        return detail::replace(instance_, deburr_oversampler_create, config);
    }

    /* As their namesakes in C. [real-time] */
    deburr_status up(const float *const *in, float *const *oversampled, size_t frames) noexcept {
        if (!instance_) {
            return DEBURR_ERROR_NULL;
        }
        deburr_oversampler_up(instance_.get(), in, oversampled, frames);
        return DEBURR_OK;
    }
    deburr_status down(const float *const *oversampled, float *const *out, size_t frames) noexcept {
        if (!instance_) {
            return DEBURR_ERROR_NULL;
        }
        deburr_oversampler_down(instance_.get(), oversampled, out, frames);
        return DEBURR_OK;
    }
    void reset() noexcept {
        if (instance_) {
            deburr_oversampler_reset(instance_.get());
        }
    }
    double latency() const noexcept {
        return instance_ ? deburr_oversampler_latency(instance_.get()) : 0;
    }
    size_t tail() const noexcept {
        return instance_ ? deburr_oversampler_tail(instance_.get()) : 0;
    }

  private:
    detail::Owner<deburr_oversampler, deburr_oversampler_destroy> instance_;
};
#endif

} // namespace DEBURR_NAMESPACE
} // namespace deburrpp

#undef DEBURR_NAMESPACE
#undef DEBURR_NAMESPACE_OF
#undef DEBURR_PASTE

#endif
