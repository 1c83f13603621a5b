#include "model.h"

#include "buffers.h"
#include "instance.h"
#include "report.h"

#include <float.h>
#include <math.h>

static modelled blank(size_t count) {
    return (modelled){doubles(count), doubles(count), count};
}

static modelled driven(float drive, const float *in, size_t frames) {
    float silent_below = 0x1p-34f / drive;
    modelled out = blank(frames);
    for (size_t i = 0; i < frames; i++)
        out.value[i] = fabsf(in[i]) < silent_below ? 0 : cleaned(in[i] * drive);
    return out;
}

static modelled filtered(modelled in, const reference_stage *stage, bool up) {
    size_t stuffing = up ? (size_t)stage->ratio : 1;
    size_t stride = up ? 1 : (size_t)stage->ratio;
    /* The roundings of a sum add up as a random walk, with one more for the taps' own. */
    double rounding = FLT_EPSILON / 2 * (1 + sqrt((double)stage->count / (double)stuffing));
    modelled out = blank(in.count * stuffing / stride);
    for (size_t i = 0; i < out.count; i++) {
        size_t now = i * stride + stride - 1;
        size_t source = now / stuffing + 1;
        double sum = 0;
        double error = 0;
        for (size_t tap = now % stuffing; tap < stage->count && source--; tap += stuffing) {
            double x = in.value[source];
            sum += stage->taps[tap] * x;
            error += fabs(stage->taps[tap]) * (in.tolerance[source] + rounding * fabs(x));
        }
        out.value[i] = sum;
        out.tolerance[i] = error + 0x1p-99; /* some stages round to multiples of 2^-100 */
    }
    return out;
}

/* y = (1 + a) x - a y1, as the recursion that it is. A kernel cuts it after 12 taps. */
static modelled one_pole(modelled in) {
    const double a = 1 / (3 + sqrt(8));
    modelled out = blank(in.count);
    double y = 0, error = 0, weight = 0;
    for (size_t i = 0; i < in.count; i++) {
        y = (1 + a) * in.value[i] - a * y;
        error = (1 + a) * (in.tolerance[i] + 2 * FLT_EPSILON * fabs(in.value[i])) + a * error;
        weight = (i < 12 ? 0 : (1 + a) * pow(a, 12) * fabs(in.value[i - 12])) + a * weight;
        out.value[i] = y;
        out.tolerance[i] = error + weight;
    }
    return out;
}

/* After the filters, adding 2^-33 and taking it off rounds each sample that is not far larger. */
static modelled on_grid(modelled signal) {
    for (size_t i = 0; i < signal.count; i++)
        if (fabs(signal.value[i]) < 0x1p-8)
            signal.tolerance[i] += FLT_EPSILON * (fabs(signal.value[i]) + 0x1p-33);
    return signal;
}

/* The shaper's input, after `lead` samples of silence. */
static modelled biased(const kernel *k, modelled in, float bias, size_t lead) {
    modelled out = blank(lead + in.count);
    for (size_t i = 0; i < lead; i++)
        out.value[i] = bias;
    for (size_t i = 0; i < in.count; i++) {
        double sum = in.value[i] + bias;
        /* Only without filters is it known which way the float sum rounds. */
        bool known = !kernel_has_filters(k) || bias == 0;
        out.value[lead + i] = kernel_has_filters(k) ? sum : (float)sum;
        out.tolerance[lead + i] = in.tolerance[i] + (known ? 0 : FLT_EPSILON / 2 * fabs(sum));
    }
    return out;
}

static modelled shaped(const kernel *k, modelled in, float bias, size_t padding) {
    size_t window = k->method->window(&k->config);
    modelled u = biased(k, in, bias, window - 1 + padding);
    double held[2 * DEBURR_MAX_ORDER + 1];
    for (size_t i = 0; i < window; i++)
        held[i] = bias;
    /* With a bias, the output is the difference of two values that each meet the bound. */
    estimate rest =
        bias == 0 ? (estimate){0, 0} : k->method->exact(&k->shaper, &k->config, held, 0);
    modelled out = blank(in.count);
    for (size_t i = 0; i < out.count; i++) {
        double shift = 0;
        for (size_t j = i; j < i + window; j++)
            shift = fmax(shift, u.tolerance[j]);
        estimate exact = k->method->exact(&k->shaper, &k->config, u.value + i, shift);
        out.value[i] = exact.value - rest.value;
        out.tolerance[i] = exact.tolerance + rest.tolerance;
    }
    return out;
}

static const reference_chain *find_chain(const kernel *k) {
    const deburr_config *config = &k->config;
    for (size_t i = 0; i < reference_chain_count; i++) {
        const reference_chain *chain = &reference_chains[i];
        if (chain->filter == config->filter && chain->factor == config->oversample &&
            chain->method == config->method && chain->order == config->order &&
            chain->equalize == config->equalize && chain->band == kernel_band(k))
            return chain;
    }
    return NULL;
}

static double centre(const reference_stage *stage) {
    double moment = 0;
    double sum = 0;
    for (size_t i = 0; i < stage->count; i++) {
        moment += (double)i * stage->taps[i];
        sum += stage->taps[i];
    }
    return moment / sum;
}

/* The oversampled samples that round the delay up to whole frames. */
static size_t padding_for(const kernel *k, const reference_chain *chain) {
    if (chain->filter != DEBURR_FILTER_LINEAR_PHASE)
        return 0;
    double delay = k->method->delay(&k->config);
    double step = chain->factor;
    for (size_t i = 0; i < chain->up_count; i++) {
        step /= chain->up[i].ratio;
        delay += centre(&chain->up[i]) * step;
    }
    for (size_t i = 0; i < chain->down_count; i++) {
        delay += (centre(&chain->down[i]) - (chain->down[i].ratio - 1)) * step;
        step *= chain->down[i].ratio;
    }
    return (size_t)((chain->factor - lround(delay) % chain->factor) % chain->factor);
}

modelled model_run(const kernel *k, float drive, float bias, const float *in, size_t frames) {
    modelled signal = driven(drive, in, frames);
    if (!kernel_has_filters(k))
        return shaped(k, signal, bias, 0);
    if (kernel_has_one_poles(k))
        return one_pole(shaped(k, on_grid(one_pole(signal)), bias, 0));
    const reference_chain *chain = find_chain(k);
    if (!chain) {
        fail("no reference filters");
        return blank(0);
    }
    for (size_t i = 0; i < chain->up_count; i++)
        signal = filtered(signal, &chain->up[i], true);
    signal = shaped(k, on_grid(signal), bias, padding_for(k, chain));
    for (size_t i = 0; i < chain->down_count; i++)
        signal = filtered(signal, &chain->down[i], false);
    if (signal.count == frames)
        return signal;
    fail("the reference filters change the rate");
    return blank(0);
}
