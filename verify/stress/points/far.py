"""Points at which the symbols of `sufficiently` are far out, and the others are plain numbers."""

from collections.abc import Iterable
from fractions import Fraction

from verify.kernel.syntax.obligations import Limits, Point, Size, Symbols
from verify.kernel.syntax.terms import Formula, Num, Term, rational_value
from verify.kernel.syntax.trees import substitute
from verify.logic.budget import Budget
from verify.stress.points.admissible import admissible_points

_PLAIN = 30
"""The greatest numerator and denominator. Beside other numbers, far may not be far enough."""


def far_values(limits: Limits, digits: int = 5) -> dict[str, Term]:
    """Each is much further out than those before it."""
    powers = (
        digits * (2**n - 1) * (1 if size is Size.LARGE else -1)
        for n, (_, size) in enumerate(limits, 1)
    )
    return {x: Num(Fraction(10) ** n) for (x, _), n in zip(limits, powers, strict=True)}


def far_points(
    symbols: Symbols, hypotheses: Iterable[Formula], limits: Limits, budget: Budget, count: int
) -> list[Point]:
    """Without limits, any admissible points."""
    if not limits:
        return admissible_points(symbols, hypotheses, budget, count)
    values = far_values(limits)
    others = tuple(pair for pair in symbols if pair[0] not in values)
    given = [substitute(hypothesis, values) for hypothesis in hypotheses]
    points = filter(_is_plain, admissible_points(others, given, budget, 3 * count))
    return [(*point, *values.items()) for point in points][:count]


def _is_plain(point: Point) -> bool:
    numbers = (rational_value(value) for _, value in point)
    return all(n is not None and max(abs(n.numerator), n.denominator) <= _PLAIN for n in numbers)
