/* A saturator for JUCE, with automation, oversampling that switches while it plays, latency and
 * saved state. */
#include <deburr.hpp>
#include <juce_audio_processors/juce_audio_processors.h>
#include <juce_dsp/juce_dsp.h>

namespace {

/* Hosts save a choice by its place, so add new ones at the end. */
constexpr const char *shapers[] = {"tanh", "hardclip"};
constexpr int factors[] = {1, 2, 4, 8};

juce::AudioProcessorValueTreeState::ParameterLayout makeParameters() {
    const auto decibels = [](const char *id, const char *name, float low, float high) {
        return std::make_unique<juce::AudioParameterFloat>(
            juce::ParameterID{id, 1}, name, juce::NormalisableRange<float>{low, high}, 0.0f,
            juce::AudioParameterFloatAttributes().withLabel("dB"));
    };
    const auto choice = [](const char *id, const char *name, const juce::StringArray &choices,
                           int initial) {
        return std::make_unique<juce::AudioParameterChoice>(juce::ParameterID{id, 1}, name, choices,
                                                            initial);
    };
    return {
        decibels("drive", "Drive", -16, 48),
        decibels("level", "Level", -48, 16),
        std::make_unique<juce::AudioParameterFloat>(juce::ParameterID{"mix", 1}, "Mix", 0, 1, 1),
        choice("shaper", "Shaper", {shapers, juce::numElementsInArray(shapers)}, 0),
        choice("oversampling", "Oversampling", {"1x", "2x", "4x", "8x"}, 2),
        std::make_unique<juce::AudioParameterBool>(juce::ParameterID{"bypass", 1}, "Bypass", false),
    };
}

class Saturator final : public juce::AudioProcessor {
  public:
    Saturator()
        : AudioProcessor(BusesProperties()
                             .withInput("Input", juce::AudioChannelSet::stereo())
                             .withOutput("Output", juce::AudioChannelSet::stereo())) {
        deburr_config config = deburr_config_default();
        config.max_oversample = 8; // room to switch, with one latency for every factor
        shaper.configure(config);
    }

    bool isBusesLayoutSupported(const BusesLayout &layout) const override {
        const int channels = layout.getMainInputChannels();
        return channels >= 1 && channels <= DEBURR_MAX_CHANNELS &&
               layout.getMainInputChannelSet() == layout.getMainOutputChannelSet();
    }

    void prepareToPlay(double sampleRate, int) override {
        if (const deburr_status status = shaper.prepare(sampleRate, getTotalNumOutputChannels()))
            juce::Logger::writeToLog(deburr_strerror(status)); // and the audio passes unchanged
        setLatencySamples(juce::roundToInt(shaper.latency()));
        tailSeconds = static_cast<double>(shaper.tail()) / sampleRate;
    }

    void reset() override {
        shaper.reset();
    }
    void releaseResources() override {}
    double getTailLengthSeconds() const override {
        return tailSeconds;
    }

    bool supportsDoublePrecisionProcessing() const override {
        return true;
    }
    void processBlock(juce::AudioBuffer<float> &audio, juce::MidiBuffer &) override {
        play(audio);
    }
    void processBlock(juce::AudioBuffer<double> &audio, juce::MidiBuffer &) override {
        play(audio);
    }

    /* With a bypass of its own, the plug-in fades and keeps its latency. */
    juce::AudioProcessorParameter *getBypassParameter() const override {
        return state.getParameter("bypass");
    }

    void getStateInformation(juce::MemoryBlock &saved) override {
        copyXmlToBinary(*state.copyState().createXml(), saved);
    }

    void setStateInformation(const void *saved, int bytes) override {
        const auto xml = getXmlFromBinary(saved, bytes);
        if (xml && xml->hasTagName(state.state.getType()))
            state.replaceState(juce::ValueTree::fromXml(*xml));
    }

    bool hasEditor() const override {
        return true;
    }
    juce::AudioProcessorEditor *createEditor() override {
        return new juce::GenericAudioProcessorEditor(*this);
    }

    const juce::String getName() const override {
        return JucePlugin_Name;
    }
    bool acceptsMidi() const override {
        return false;
    }
    bool producesMidi() const override {
        return false;
    }
    int getNumPrograms() override {
        return 1;
    }
    int getCurrentProgram() override {
        return 0;
    }
    void setCurrentProgram(int) override {}
    const juce::String getProgramName(int) override {
        return "Default";
    }
    void changeProgramName(int, const juce::String &) override {}

  private:
    /* Setting what is already set changes nothing, and deburr smooths what is new. */
    template <typename Sample> void play(juce::AudioBuffer<Sample> &audio) {
        shaper.set(DEBURR_DRIVE, juce::Decibels::decibelsToGain(drive.load()));
        shaper.set(DEBURR_LEVEL, juce::Decibels::decibelsToGain(level.load()));
        shaper.set(DEBURR_MIX, mix);
        shaper.setShaper(shapers[juce::roundToInt(shaperIndex.load())]);
        shaper.setOversample(factors[juce::roundToInt(factorIndex.load())]);

        juce::dsp::AudioBlock<Sample> block(audio);
        juce::dsp::ProcessContextReplacing<Sample> context(block);
        context.isBypassed = bypass >= 0.5f;
        shaper.process(context);
    }

    juce::AudioProcessorValueTreeState state{*this, nullptr, "Saturator", makeParameters()};
    const std::atomic<float> &drive = *state.getRawParameterValue("drive");
    const std::atomic<float> &level = *state.getRawParameterValue("level");
    const std::atomic<float> &mix = *state.getRawParameterValue("mix");
    const std::atomic<float> &shaperIndex = *state.getRawParameterValue("shaper");
    const std::atomic<float> &factorIndex = *state.getRawParameterValue("oversampling");
    const std::atomic<float> &bypass = *state.getRawParameterValue("bypass");
    std::atomic<double> tailSeconds{0};
    deburrpp::Shaper shaper;
};

} // namespace

juce::AudioProcessor *JUCE_CALLTYPE createPluginFilter() {
    return new Saturator;
}
