"""From shaper files, formulas and curves to a model of f."""
