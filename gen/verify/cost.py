"""Predicts a kernel's time in nanoseconds a sample, on AVX2 at factor 1, to choose between forms.

The figures are fitted to the built-in shapers at every order on one x86-64 core, playing three
tones at a drive of 4 in blocks of 256. Only their ratios matter to the choice."""

import math

from ..frontend.model import Model

_OVERHEAD, _PER_COST = 0.16, 0.015  # the input stage, and a unit of Program.cost
_TABLE = (1.6, 2.25, 2.8, 3.0)  # by order
_REPEATING_TABLE = (1.75, 2.8, 3.4, 3.8)
# One choice serves every instruction set, and wider vectors do less for the table than for a
# program. So the table has to be this much faster.
_TABLE_SHARE = 0.8
_SLOWEST = (math.inf, math.inf, 3.7, math.inf)  # order 2, the default, stays within 3 times tanh


def program_time(cost: float) -> float:
    return _OVERHEAD + _PER_COST * cost


def table_time(model: Model, order: int) -> float:
    return (_REPEATING_TABLE if model.period else _TABLE)[order]


def budget(model: Model, order: int) -> float:
    """The highest Program.cost at which a program is preferred to the table."""
    return (min(table_time(model, order) / _TABLE_SHARE, _SLOWEST[order]) - _OVERHEAD) / _PER_COST
