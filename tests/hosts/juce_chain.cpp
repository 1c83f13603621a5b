/* deburrpp::Shaper among JUCE's own classes, with the example's bundle.
 *
 *   juce-chain                       checks it in a ProcessorChain, and prints what passed
 *   juce-chain before|after DRIVE    runs the recipe on raw floats, from standard input to output
 */
#include "../../examples/juce/from_oversampling.hpp"
#include "cpp_support.hpp"

namespace {

namespace dsp = juce::dsp;

/* The chain hands its first processor the caller's context, and the others a replacing one, so
 * the shaper is tried in both places. A gain of 2 before it is exactly twice the drive. */
template <typename Sample, int place> void checkChain() {
    using Gain = dsp::Gain<Sample>;
    std::conditional_t<place == 0, dsp::ProcessorChain<deburrpp::Shaper, Gain>,
                       dsp::ProcessorChain<Gain, deburrpp::Shaper>>
        chain;
    deburrpp::Shaper &shaper = dsp::get<place>(chain);
    dsp::get<1 - place>(chain).setGainLinear(place == 0 ? 1 : 2);
    shaper.set(DEBURR_DRIVE, place == 0 ? 8 : 4);
    chain.prepare({rate, frames, 2});
    REQUIRE(shaper.status() == DEBURR_OK);

    Reference reference(2);
    Audio<Sample> in(2), out(2, 0);
    dsp::AudioBlock<Sample> input(in.data(), 2, frames), output(out.data(), 2, frames);
    chain.process(dsp::ProcessContextNonReplacing<Sample>(input, output));
    REQUIRE(reference.agrees(out));
    output.copyFrom(input);
    chain.process(dsp::ProcessContextReplacing<Sample>(output));
    REQUIRE(reference.agrees(out));

    chain.reset();
    dsp::setBypassed<place>(chain, true);
    chain.process(dsp::ProcessContextNonReplacing<Sample>(input, output));
    const auto latency = static_cast<size_t>(deburr_latency(reference.instance));
    for (size_t i = latency; i < frames; i++)
        REQUIRE(out.data()[1][i] == (place + 1) * in.data()[1][i - latency]);

    chain.reset();
    dsp::setBypassed<place>(chain, false);
    Audio<Sample> mono(1);
    dsp::AudioBlock<Sample> single(mono.data(), 1, frames);
    chain.process(dsp::ProcessContextReplacing<Sample>(single));
    REQUIRE(Reference(1).agrees(mono, 1));
    std::printf("%s-%d\n", std::is_same_v<Sample, float> ? "float" : "double", place);
}

template <typename Recipe> void runRecipe(float drive) {
    Recipe recipe;
    recipe.prepare({rate, frames, 2});
    Audio<float> audio(2, 0);
    while (const size_t count = std::fread(audio.data()[0], sizeof(float), frames, stdin)) {
        dsp::AudioBlock<float> block(audio.data(), 2, count);
        recipe.process(dsp::ProcessContextReplacing<float>(block), drive);
        REQUIRE(std::fwrite(audio.data()[0], sizeof(float), count, stdout) == count);
    }
    std::fprintf(stderr, "latency %g\n", recipe.latency());
}

} // namespace

int main(int argc, char **argv) {
    if (argc == 3) {
        const bool before = std::strcmp(argv[1], "before") == 0;
        (before ? runRecipe<Before> : runRecipe<After>)(std::strtof(argv[2], nullptr));
        return EXIT_SUCCESS;
    }
    checkChain<float, 0>();
    checkChain<float, 1>();
    checkChain<double, 0>();
    checkChain<double, 1>();
}
