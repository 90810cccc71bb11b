"""Proposals for equilibria at which some states are zero. Each is checked before it is used."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import ZERO, Sym, Term, product
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.solutions.systems import System
from verify.logic.rational import factored, simplified
from verify.search.algebra.prover import Assumptions
from verify.search.dynamics.estimates import divides, linear_root

_FACES_TRIED = 8


def boundary_points(system: System, known: Assumptions, absent: Sequence[str]) -> Iterator[Point]:
    """Points with the fewest further zeros come first."""
    rates = {state: substitute(rate, system.undelayed) for state, rate in system.rates.items()}
    mortal = [state for state in rates if state not in absent and divides(state, rates[state])]
    faces = (face for size in range(len(mortal) + 1) for face in combinations(mortal, size))
    seen = []
    for face in islice(faces, _FACES_TRIED):
        try:
            values = _solved(system, rates, dict.fromkeys((*absent, *face), ZERO))
        except ZeroDivisionError:
            continue
        if values is None or values in seen:
            continue
        seen.append(values)
        if known.show(value >= 0 for value in values.values()):
            yield tuple((state, values[state]) for state in system.states)


def _solved(
    system: System, rates: dict[str, Term], values: dict[str, Term]
) -> dict[str, Term] | None:
    """Elimination by linear equations. A state is taken to be zero only if it must be."""
    if len(values) == len(rates):
        return None if system.variables_in(*values.values()) else values
    equations = []
    for rate in rates.values():
        constant, powers = factored(substitute(rate, values))
        moving = [f for f, n in powers if n > 0 and system.variables_in(f)]
        if constant and moving:
            proper = [factor for factor in moving if not isinstance(factor, Sym)]
            equations.append(product(*(proper or moving)))
    for equation in sorted(equations, key=lambda term: len(system.variables_in(term))):
        for state in (name for name in system.variables_in(equation) if name in rates):
            if (root := linear_root(equation, state)) is not None:
                known = {s: simplified(substitute(v, {state: root})) for s, v in values.items()}
                return _solved(system, rates, {**known, state: root})
    return None
