"""V does not increase along solutions (Lyapunov; Krasovskii).

Write H(u) = u - 1 - log u, which is positive for u > 0, but at u = 1.

1. By parts. For a delay r, V may gain the integral over [t - r, t] of w s, where s >= 0 vanishes at
   x*; or of w H(s), where s > 0 is 1 at x*. Here w >= 0 is constant, and s is a term in the states.
   The derivative is then a sum of parts, none of them positive, less a sum of terms k H(u) with
   k >= 0. That identity is checked in two halves. Without its logarithms it is algebra; and the
   logarithms cancel if those of the moduli of their arguments' factors do, factor by factor.
2. As a quadratic form. With d = x - x*, V' = -d S d, and the symmetric S is positive definite: its
   leading minors are positive (Sylvester), or its diagonal dominates each row (Gershgorin).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Constant, Fact
from verify.kernel.syntax.definedness import defined, instance
from verify.kernel.syntax.matrices import Matrix, leading_minors
from verify.kernel.syntax.obligations import Space
from verify.kernel.syntax.terms import ONE, ZERO, Div, Mul, Neg, Num, Pow, Sym, Term, eq, total
from verify.kernel.theorems.lyapunov.functions import Candidate


@dataclass(frozen=True, eq=False)
class Descent(Fact):
    """V' <= 0 on the candidate's space. On a compact set on which the `zeros` are defined, be it
    with limits of the inputs, V' is small only where they all are. So they vanish along limits of
    solutions. That is all that `lasalle.py` needs, or that it and `damping.py` claim."""

    candidate: Candidate
    rate: Term
    """V' is at most this."""
    zeros: tuple[Term, ...]


@dataclass(frozen=True)
class Memory:
    """The integral of weight*shape over the last `lag`; if `volterra`, of weight*H(shape)."""

    lag: Term
    weight: Constant
    shape: Term
    volterra: bool = False


@rule()
def descends_by_parts(
    check: Checker,
    function: Candidate,
    parts: tuple[Term, ...],
    means: tuple[tuple[Term, Term], ...] = (),
    memories: tuple[Memory, ...] = (),
) -> Descent:
    """Each of the `means` is a pair k, u."""
    system, point = function.view.system, function.view.equilibrium.point
    space, zeros = function.space(check.space), tuple(k * (u - 1) for k, u in means)
    check.mentions(system.variables, *parts, *zeros)
    check.holds((part <= 0 for part in parts), on=space)
    check.holds((k >= 0 for k, _ in means), on=space)
    check.holds((u > 0 for _, u in means), on=space)
    rate, logarithms = function.rate, list(means)
    for memory in memories:
        w, now, then = memory.weight, memory.shape, system.shifted(memory.shape, memory.lag)
        check.mentions(system.states, now)
        check.holds(w >= 0)
        check.holds(now > 0 if memory.volterra else now >= 0, on=space)
        check.holds(instance(eq(now, ONE if memory.volterra else ZERO), point))
        rate += w * (now - then)
        logarithms += [(w, now), (-w, then)] if memory.volterra else []
    weights: dict[Term, Term] = {}
    for factor, weight in (pair for k, u in logarithms for pair in _factors(u, k)):
        weights[factor] = weights.get(factor, ZERO) + weight
    check.holds((eq(weight, 0) for weight in weights.values()), on=space)
    check.holds(eq(total(rate, *zeros), total(*parts)), on=space)
    return Descent(function, total(*parts), parts + zeros)


def _factors(term: Term, weight: Term) -> Iterator[tuple[Term, Term]]:
    """weight*log|term| as a weighted sum of logarithms, where the term is not zero."""
    match term:
        case Neg(operand):
            yield from _factors(operand, weight)
        case Mul(parts):
            yield from (pair for part in parts for pair in _factors(part, weight))
        case Div(above, below):
            yield from (*_factors(above, weight), *_factors(below, -weight))
        case Pow(base, Num(power)) if power:
            yield from _factors(base, power * weight)
        case _ if term is not ONE:
            yield term, weight


@rule()
def descends_as_form(
    check: Checker,
    function: Candidate,
    rows: tuple[tuple[Term, ...], ...],
    dominant: bool = False,
    fades: bool = False,
) -> Descent:
    """Unless it `fades`, the form stays definite at the limits of the inputs."""
    space = function.space(check.space, fading=not fades)
    offsets = definite_form(check, function, rows, dominant, space)
    return Descent(function, function.rate, () if fades else offsets)


def definite_form(
    check: Checker, function: Candidate, rows: Matrix, dominant: bool, on: Space
) -> tuple[Term, ...]:
    """V' = -d S d on the candidate's space, and S is definite `on` that set. The `rows` are those
    of the lower triangle of S. Returns d."""
    d = tuple(Sym(x) - value for x, value in function.view.equilibrium.point.items())
    size = range(len(d))
    check.mentions(function.view.system.variables, *(entry for row in rows for entry in row))
    matrix = [[rows[max(i, j)][min(i, j)] for j in size] for i in size]
    check.holds((defined(entry) for row in matrix for entry in row), on=on)
    form = total(*(matrix[i][j] * d[i] * d[j] for i in size for j in size))
    check.holds(eq(function.rate, -form), on=function.space(check.space))
    goals = [] if dominant else [minor > 0 for minor in leading_minors(matrix)]
    for i, row in enumerate(matrix if dominant else ()):
        others = ((entry, -entry) for j, entry in enumerate(row) if j != i and entry is not ZERO)
        goals += [row[i] > total(*signed) for signed in product(*others)]
    check.holds(goals, on=on)
    return d
