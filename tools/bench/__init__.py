"""The benchmark: deburr through its public API, beside Faust, JUCE and SLEEF in the same run."""
