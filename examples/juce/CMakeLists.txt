# A VST3 and LV2 plug-in. See docs/cpp.md.
cmake_minimum_required(VERSION 3.22)
project(Saturator VERSION 1.0.0 LANGUAGES C CXX)

# Only what the plug-in offers is generated. In a project of your own, FetchContent can take the
# place of add_subdirectory: see docs/vendoring.md.
set(DEBURR_SHAPERS tanh hardclip)
set(DEBURR_OPTIONS --orders 2 --factors 1,2,4,8 --filters linear-phase --prefix saturator
                   --without auto-gain,true-peak,bandwidth,voices)
add_subdirectory(../.. deburr)

find_package(JUCE CONFIG REQUIRED)
set(uri https://example.org/plugins/saturator)  # names the LV2 plug-in; choose your own
juce_add_plugin(Saturator
  FORMATS VST3 LV2
  COMPANY_NAME deburr
  PLUGIN_MANUFACTURER_CODE Dbur
  PLUGIN_CODE Satu
  LV2URI ${uri})
target_sources(Saturator PRIVATE plugin.cpp)
target_compile_definitions(Saturator PUBLIC JUCE_USE_CURL=0 JUCE_WEB_BROWSER=0
                                            JUCE_VST3_CAN_REPLACE_VST2=0)
# Debian's JUCE 7.0.5 overlooks LV2URI.
target_compile_definitions(Saturator PUBLIC JucePlugin_LV2URI="${uri}")
target_link_libraries(Saturator PRIVATE deburr::deburr juce::juce_audio_processors juce::juce_dsp
                                PUBLIC juce::juce_recommended_config_flags)
