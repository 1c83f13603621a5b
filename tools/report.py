"""Tables of results, as Markdown and as JSON."""

from dataclasses import asdict, dataclass, field

Cell = str | float | None


@dataclass(frozen=True)
class Check:
    """A measured ratio, and the target that it is to stay above or below."""

    value: float
    target: float
    at_least: bool

    @property
    def met(self) -> bool:
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self) -> str:
        sign = "≥" if self.at_least else "≤"
        return f"{self.value:.3g} ({sign} {self.target:g}{'' if self.met else ', missed'})"


def at_least(value: float, target: float) -> Check:
    return Check(value, target, True)


def at_most(value: float, target: float) -> Check:
    return Check(value, target, False)


def _text(cell: Cell | Check) -> str:
    if isinstance(cell, float):
        return (
            f"{cell:.1f}"
            if abs(cell) >= 10
            else f"{cell:.1e}"
            if 0 < cell < 0.01
            else f"{cell:z.2f}"
        )
    return "" if cell is None else str(cell)


@dataclass
class Table:
    title: str
    rows: list[dict[str, Cell | Check]] = field(default_factory=list)

    def markdown(self) -> str:
        columns = list(dict.fromkeys(name for row in self.rows for name in row))
        lines = [columns, ["---"] * len(columns)]
        lines += [[_text(row.get(name)) for name in columns] for row in self.rows]
        return "\n".join(
            [f"### {self.title}", "", *(f"| {' | '.join(line)} |" for line in lines), ""]
        )

    def json(self) -> list[dict[str, object]]:
        return [
            {k: {**asdict(v), "met": v.met} if isinstance(v, Check) else v for k, v in row.items()}
            for row in self.rows
        ]
