"""From an equilibrium in floating point to one that is exact, or lies in a small box."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np
from flint import arb, arb_mat, ctx

from verify.kernel.syntax.terms import Domain, Num, Sym, all_of, eq
from verify.kernel.theorems.solutions.equilibria import equilibrium
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.kernel.witnesses.balls import Evaluation
from verify.kernel.witnesses.reasons.krawczyk import enclosed_equilibrium
from verify.logic.findings import Prose, point_prose
from verify.search.dynamics.refutation.cases import Case
from verify.stress.points.screening import Screen
from verify.stress.simulation.linearisation import Linearisation

_BITS, _NEWTON_STEPS = 160, 4
_RADIUS = Fraction(1, 10**18)
"""Relative to the centre."""


def equilibrium_near(
    case: Case, linear: Linearisation, guess: Mapping[str, float]
) -> Equilibrium | None:
    """States that keep a sign, and are guessed to be zero, are exactly so."""
    return _exact(case, linear, guess) or _enclosed(case, linear, guess)


def approximately(values: Mapping[str, float]) -> Prose:
    parts = ((", ", Sym(x), f" ≈ {v:.6g}" if v else " = 0") for x, v in values.items())
    return tuple(word for part in parts for word in part)[1:]


def _exact(case: Case, linear: Linearisation, guess: Mapping[str, float]) -> Equilibrium | None:
    point = {x: Num(_plain(value)) for x, value in guess.items()}
    screen = Screen({x: np.float64(number.value) for x, number in point.items()})
    with np.errstate(all="ignore"):
        if not screen.margin(all_of(*(eq(rate, 0) for rate in linear.rates))) > 0:
            return None
    positive = tuple(x for x, number in point.items() if number.value > 0)
    say = (*point_prose(tuple(point.items())), " is an equilibrium.")
    return case.draft.apply(
        equilibrium, case.flow.system, point, positive, say=say, ask=case.numerically
    )


def _plain(value: float) -> Fraction:
    """The plain fraction that a float stands for. If there is none, any value nearby may do, as on
    a line of equilibria."""
    for near in (Fraction(value).limit_denominator(1000), Fraction(f"{value:.4g}")):
        if abs(near - value) <= 1e-9 * abs(value):
            return near
    return Fraction(f"{value:.1g}")


def _enclosed(case: Case, linear: Linearisation, guess: Mapping[str, float]) -> Equilibrium | None:
    real = {x for x, domain in case.flow.system.domains.items() if domain is Domain.REAL}
    alive = {x: i for i, x in enumerate(linear.states) if guess[x] or x in real}
    if not alive:
        return None
    with ctx.workprec(_BITS):
        column = arb_mat([[arb(guess[x])] for x in alive])
        for _ in range(_NEWTON_STEPS):
            point = dict(zip(alive, column.entries(), strict=True))
            value = Evaluation(dict.fromkeys(linear.states, arb(0)) | point).value
            rates = arb_mat([[value(linear.rates[i])] for i in alive.values()])
            slopes = (
                arb_mat([[value(m[i][j]) for j in alive.values()] for i in alive.values()])
                for m in linear.jacobians.values()
            )
            try:
                inverse = sum(slopes, arb_mat(len(alive), len(alive))).mid().inv().mid()
            except ZeroDivisionError:
                return None
            column = (column - inverse * rates).mid()
        if not all(entry.is_finite() for entry in (*column.entries(), *inverse.entries())):
            return None
        centre = {x: _digits(column[k, 0], 30) for k, x in enumerate(alive)}
        sizes = (
            abs(_digits(column[k, 0], 1).value) if guess[x] else 1 for k, x in enumerate(alive)
        )
        radii = {x: Num(size * _RADIUS) for x, size in zip(alive, sizes, strict=True)}
        rows = {
            x: {y: _digits(inverse[k, j], 15) for j, y in enumerate(alive)}
            for k, x in enumerate(alive)
        }
    say = ("A small box about ", *approximately(guess), " holds an equilibrium.")
    return case.draft.apply(
        enclosed_equilibrium, case.flow.system, centre, radii, rows, say=say, ask=case.numerically
    )


def _digits(ball: arb, count: int) -> Num:
    return Num(Fraction(ball.mid().str(count, radius=False)))
