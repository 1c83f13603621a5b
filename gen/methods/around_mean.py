"""Methods that are built around an opaque function that computes the ADAA mean.

Such a method is two short programs, which are printed once and serve every shaper:

    window -> before_mean -> knots -> the mean function -> means -> after_mean -> output

The mean function slides along the knots as it would along a signal, so order + n knots give n
means. All that the programs know of the shaper is one number, `tap_scale`. The generator's check
runs the same programs that are printed."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..frontend.model import Model
from ..ir.program import Graph, Program, Value
from ..ir.simulate import simulate
from ..numerics import Array
from .interface import Method


@dataclass(frozen=True)
class Programs:
    """They share one graph. Its "tap" nodes stand for the values that `inputs` names."""

    inputs: list[str]
    knots: list[Program]  # none if the window itself is the knots
    weights: list[Program]
    output: Program
    mean_count: int

    @property
    def operations(self) -> int:
        """For each sample, without those of the mean function."""
        roots = [program.result for program in (*self.knots, *self.weights, self.output)]
        return sum(bool(self.output.nodes[node].args) for node, _ in self.output.needs(roots))


class AroundMean(Method):
    probe_count = 3000

    def before_mean(self, x: list[Value], delayed: Value) -> tuple[list[Value], list[Value]]:
        """The knots, for an even number of means, and any weights to keep for `after_mean`.
        Without knots there is one mean, of the latest order + 1 samples."""
        return [], []

    @abstractmethod
    def after_mean(
        self, x: list[Value], means: list[Value], weights: list[Value], taps: list[Value]
    ) -> Value:
        """The output."""

    def taps(self, delay: int) -> list[float]:
        """Coefficients that depend on the delay. They reach `after_mean` times `tap_scale`."""
        return []

    @property
    def slope_divisor(self) -> int:
        """`tap_scale` is f'(0) over this."""
        return 1

    # The rest follows from the above.

    def around_mean(self) -> "AroundMean":
        return self

    def tap_scale(self, model: Model) -> float:
        return (model.slope() or 0.0) / self.slope_divisor

    @property
    def taps_by_delay(self) -> list[list[float]]:
        return [self.taps(delay) for delay in range(self.window_length if self.has_delay else 1)]

    @property
    def buffered(self) -> bool:
        return super().buffered or bool(self.programs().knots)

    def programs(self) -> Programs:
        graph = Graph()
        inputs: list[str] = []

        def new_inputs(stem: str, count: int) -> list[Value]:
            first = len(inputs)
            inputs.extend(f"{stem}{k}" for k in range(count))
            return [graph.make("tap", data=first + k) for k in range(count)]

        x = graph.window(self.window_length)
        taps = new_inputs("tap", len(self.taps(0)))
        knots, weights = self.before_mean(x, *new_inputs("delayed", 1))
        count = len(knots) - self.order if knots else 1
        assert count % 2 == 0 or not knots, "a mean function takes two windows at a time"
        assert knots or not weights, "without knots, nothing runs before the mean"
        before = list(map(Program, knots)), list(map(Program, weights))
        means, kept = new_inputs("mean", count), new_inputs("weight", len(weights))
        return Programs(inputs, *before, Program(self.after_mean(x, means, kept, taps)), count)

    def inlined(self, mean: Program) -> Program | None:
        """One program with the mean inside it, for factor 1, where a second pass would show."""
        if self.buffered:
            return None
        graph = Graph()
        means = [mean.replay(graph)]
        taps = [graph.make("tap", data=k) for k in range(len(self.taps(0)))]
        return Program(self.after_mean(graph.window(self.window_length), means, [], taps))

    def scaled_taps(self, model: Model, delays: Array) -> Array:
        """A row for each tap, and a column for each of `delays`."""
        taps = np.array(self.taps_by_delay, np.float32)[delays * self.has_delay]
        return np.asarray(np.float32(self.tap_scale(model)) * taps.T)

    def simulate(
        self, model: Model, mean: Callable[[Array], Array], delays: Array, x: Array, fused: bool
    ) -> Array:
        """What the printed C computes, for rows of samples that each have their own delay."""
        programs = self.programs()
        inputs = [*self.scaled_taps(model, delays), x[np.arange(len(x)), delays]]

        def run(program: Program) -> Array:
            return simulate(program, x, fused, np.array(inputs))

        if programs.knots:
            knots = np.column_stack([run(knot) for knot in programs.knots])
            windows = [knots[:, k : k + self.order + 1] for k in range(programs.mean_count)]
            means = [mean(window[:, ::-1]) for window in windows]
        else:
            means = [mean(x[:, : self.order + 1])]
        inputs += means + [run(weight) for weight in programs.weights]
        return run(programs.output)
