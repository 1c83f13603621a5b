"""The error bound, and the range of inputs and values that it holds for."""

# The error bound, relative to the larger of max |f| in the window and min(1, max |x|) times
# the curve's size. It holds from QUIETEST, which is -200 dB, up.
TOLERANCE = 1e-6
QUIETEST = 1e-10
# Quieter input counts as 0.
LEAST = 2.0**-34
# The last bit of the least input. A shaper sees only multiples of this.
GRID = 2.0**-57
# Under this size, the error bound at QUIETEST would be finer than the normal floats.
SMALLEST_SIZE = 2.0**-70
# The library clamps at 2^20; filter overshoot and bias come on top, so programs reach further.
INPUT_LIMIT = 2.0**20
REACH = 2.0**23
# With the largest level and the filters' gain, a value of this size is still finite.
LARGEST_VALUE = 1e31
