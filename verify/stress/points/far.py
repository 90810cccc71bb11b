"""Points at which the symbols of `sufficiently` are far out, and the others are plain numbers."""

from collections.abc import Iterable
from fractions import Fraction

from verify.kernel.syntax.obligations import Limits, Point, Size, Symbols
from verify.kernel.syntax.terms import Formula, Num, Pow, Term, rational_value
from verify.kernel.syntax.trees import free_symbols, substitute, subterms
from verify.language.assembly import nodes_in
from verify.logic.budget import Budget
from verify.stress.points.admissible import admissible_points

_HIGH_POWER = 12
_PLAIN = 30
"""The greatest numerator and denominator. Beside other numbers, far may not be far enough."""


def far_values(limits: Limits, within: object, digits: int = 5) -> dict[str, Term]:
    """Each is much further out than those before it; but not one in an exponent of the formulas
    `within`, where that would make polynomials of huge degree."""
    if not limits:
        return {}
    powers = (part for part in subterms(*nodes_in(within)) if isinstance(part, Pow))
    exponents, values = free_symbols(*(power.exponent for power in powers)), dict[str, Term]()
    for number, (x, size) in enumerate(limits, 1):
        far = Fraction(_HIGH_POWER if x in exponents else 10 ** (digits * (2**number - 1)))
        values[x] = Num(far if size is Size.LARGE else 1 / far)
    return values


def far_points(
    symbols: Symbols, hypotheses: Iterable[Formula], limits: Limits, budget: Budget, count: int
) -> list[Point]:
    """Without limits, any admissible points."""
    if not limits:
        return admissible_points(symbols, hypotheses, budget, count)
    values = far_values(limits, hypotheses := tuple(hypotheses))
    others = tuple(pair for pair in symbols if pair[0] not in values)
    given = [substitute(hypothesis, values) for hypothesis in hypotheses]
    points = filter(_is_plain, admissible_points(others, given, budget, 3 * count))
    return [(*point, *values.items()) for point in points][:count]


def _is_plain(point: Point) -> bool:
    numbers = (rational_value(value) for _, value in point)
    return all(n is not None and max(abs(n.numerator), n.denominator) <= _PLAIN for n in numbers)
