"""What the rest of the generator asks of a method. Windows of samples are newest first."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar

from ..forms import Form
from ..frontend.model import Model
from ..numerics import Array

# For rows of knots: the exact ADAA mean of f, and the scale of its error bound.
ExactMean = Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Exact:
    """For each window, the output by definition. A kernel may miss it by tolerance * scale."""

    value: Array
    scale: Array
    excused: Array | bool = False  # where the scale tests little more than a finite output


@dataclass(frozen=True)
class Need:
    """What a method needs of a shaper."""

    status: str  # the deburr_status for a shaper that lacks it
    words: str  # follows the method's name in a message
    met_by: Callable[[Model], bool]


@dataclass(frozen=True)
class Method(ABC):
    """A subclass is a method, and an instance is that method at one of its orders."""

    order: int

    name: ClassVar[str]  # its file's, with - for _
    orders: ClassVar[tuple[int, ...]]
    formula: ClassVar[str]  # for the head comment of its kernels
    need: ClassVar[Need | None] = None
    # If so, config.delay, from 0 to `history`, picks the sample that a small signal comes out as.
    has_delay: ClassVar[bool] = False
    # FIR filters that equalise it at factor 1, all run before the shaper and again after it.
    equaliser_at_factor_1: ClassVar[tuple[tuple[float, ...], ...]] = ()
    probe_count: ClassVar[int] = 8000  # hard windows that check it; its mean has had more

    @property
    def history(self) -> int:
        """How many past samples it reads."""
        return self.order

    @property
    def small_signal(self) -> tuple[int, ...]:
        """Proportional to its impulse response where f is linear: symmetric about the middle of
        the window, and without the zeros at its ends. A method with a delay leaves it at (1,)."""
        return (1,)

    @property
    def smoothing(self) -> int:
        """It weights the harmonics that the shaper makes by sinc(frequency) to this power."""
        return 0

    def forms(self, model: Model, mean: Callable[[int], Form | None]) -> Iterable[Form]:
        """Its programs, of which the first that is accurate is kept. `mean` gives the shaper's ADAA
        mean of an order, to be inlined, if single precision can take it. The plain mean and an
        AroundMean have none of their own."""
        return ()

    def around_mean(self) -> "Method | None":
        """The same method as an AroundMean, for a shaper whose mean cannot be inlined."""
        return None

    @abstractmethod
    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        """In double precision, for rows of samples and the sample that each row's delay picks."""

    # The rest follows from the above.

    @property
    def c_name(self) -> str:
        return f"{self.name.replace('-', '_')}{self.order}"

    @property
    def window_length(self) -> int:
        return self.history + 1

    @property
    def buffered(self) -> bool:
        """Whether at factor 1 it runs from a buffer, through its code for oversampled signals,
        rather than in a loop of its own that keeps the past in registers."""
        return bool(self.equaliser_at_factor_1)

    @classmethod
    def suits(cls, model: Model) -> bool:
        return cls.need is None or cls.need.met_by(model)

    @classmethod
    def refusal(cls) -> str:
        """Why it does not suit a shaper."""
        return cls.need.words if cls.need else ""
