/* Runs a stereo VST3 or LV2 plug-in through JUCE's hosting classes, as a script says.
 *
 *   juce-host BUNDLE RATE STEP... <in >out
 *
 * Audio is raw interleaved floats. The steps:
 *   NAME=VALUE  automates a parameter; values are from 0 to 1
 *   run:N       processes N frames, and prints the latency to standard error
 *   double      prepares again, for 64-bit buffers
 *   save:FILE   writes the plug-in's state
 *   load:FILE   restores it
 */
#include <juce_audio_processors/juce_audio_processors.h>

#include <cstdio>
#include <cstdlib>

namespace {

constexpr int channels = 2, blockSize = 100;

void require(bool condition, const juce::String &what) {
    if (!condition) {
        std::fprintf(stderr, "juce-host: %s\n", what.toRawUTF8());
        std::_Exit(EXIT_FAILURE);
    }
}

std::unique_ptr<juce::AudioPluginInstance> load(juce::AudioPluginFormatManager &formats,
                                                const juce::String &bundle, double rate) {
    juce::OwnedArray<juce::PluginDescription> found;
    for (auto *format : formats.getFormats()) {
        if (bundle.endsWithIgnoreCase(format->getName())) {
            const juce::FileSearchPath folder(
                juce::File(bundle).getParentDirectory().getFullPathName());
            for (const auto &identifier : format->searchPathsForPlugins(folder, false))
                format->findAllTypesForFile(found, identifier);
        }
    }
    require(found.size() == 1, "expected one plug-in, and found " + juce::String(found.size()));
    juce::String error;
    auto plugin = formats.createPluginInstance(*found[0], rate, blockSize, error);
    require(plugin != nullptr, error);
    return plugin;
}

template <typename Sample> void run(juce::AudioProcessor &plugin, int frames) {
    juce::MidiBuffer midi;
    for (; frames > 0; frames -= blockSize) {
        juce::AudioBuffer<Sample> audio(channels, std::min(frames, blockSize));
        const int samples = channels * audio.getNumSamples();
        float sample;
        for (int i = 0; i < samples; i++) {
            require(std::fread(&sample, sizeof sample, 1, stdin) == 1, "the input is too short");
            audio.setSample(i % channels, i / channels, sample);
        }
        plugin.processBlock(audio, midi);
        for (int i = 0; i < samples; i++) {
            sample = static_cast<float>(audio.getSample(i % channels, i / channels));
            require(std::fwrite(&sample, sizeof sample, 1, stdout) == 1, "cannot write");
        }
    }
    std::fprintf(stderr, "latency %d\n", plugin.getLatencySamples());
}

void automate(juce::AudioProcessor &plugin, const juce::String &step) {
    for (auto *parameter : plugin.getParameters()) {
        if (step.startsWith(parameter->getName(100) + "=")) {
            parameter->setValue(step.fromFirstOccurrenceOf("=", false, false).getFloatValue());
            return;
        }
    }
    require(false, "unknown step " + step);
}

void takeStep(juce::AudioProcessor &plugin, const juce::String &step, double rate) {
    const juce::String argument = step.fromFirstOccurrenceOf(":", false, false);
    juce::MemoryBlock state;
    if (step.startsWith("run:")) {
        (plugin.isUsingDoublePrecision() ? run<double> : run<float>)(plugin,
                                                                     argument.getIntValue());
    } else if (step == "double") {
        require(plugin.supportsDoublePrecisionProcessing(), "no double precision");
        plugin.releaseResources();
        plugin.setProcessingPrecision(juce::AudioProcessor::doublePrecision);
        plugin.prepareToPlay(rate, blockSize);
    } else if (step.startsWith("save:")) {
        plugin.getStateInformation(state);
        require(juce::File(argument).replaceWithData(state.getData(), state.getSize()), step);
    } else if (step.startsWith("load:")) {
        require(juce::File(argument).loadFileAsData(state), step);
        plugin.setStateInformation(state.getData(), static_cast<int>(state.getSize()));
    } else {
        automate(plugin, step);
    }
}

} // namespace

int main(int argc, char **argv) {
    require(argc >= 3, "usage: juce-host BUNDLE RATE STEP...");
    const juce::ScopedJuceInitialiser_GUI library;
    juce::AudioPluginFormatManager formats;
    formats.addDefaultFormats();
    const double rate = std::strtod(argv[2], nullptr);
    const auto plugin = load(formats, argv[1], rate);
    plugin->prepareToPlay(rate, blockSize);
    /* JUCE reads a VST3's latency before it activates it. A DAW is told of the new one through its
     * message loop; this host has none, and asks again. */
    plugin->releaseResources();
    plugin->prepareToPlay(rate, blockSize);
    for (int i = 3; i < argc; i++)
        takeStep(*plugin, argv[i], rate);
    plugin->releaseResources();
}
