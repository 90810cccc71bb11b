"""A few admissible points in floating point, at which a false guess is dropped at once.

They only spare the provers work: nothing is concluded from them.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from verify.kernel.syntax.obligations import Limits, Symbols
from verify.kernel.syntax.terms import Domain, Formula, Rel
from verify.kernel.syntax.trees import free_symbols
from verify.logic.budget import Budget
from verify.stress.points.far import far_points
from verify.stress.points.screening import Array, Screen

Probe: TypeAlias = Mapping[str, float]

_POINTS, _DRAWS, _NEWTON_STEPS = 6, 96, 40
_CLEARLY = 1e-6


def probes_for(
    symbols: Symbols, hypotheses: tuple[Formula, ...], budget: Budget, limits: Limits = ()
) -> tuple[Probe, ...]:
    points = far_points(symbols, hypotheses, limits, budget.share(0.1), _POINTS)
    with np.errstate(all="ignore"):
        return tuple({name: float(Screen({}).sized(v)[0]) for name, v in p} for p in points)


def looks_false(
    probes: Sequence[Probe], domains: Mapping[str, Domain], given: Sequence[Formula], goal: Formula
) -> bool:
    """Symbols that the probes leave open are drawn from their domains."""
    if not probes:
        return False
    random, size, columns = np.random.default_rng(0), len(probes) * _DRAWS, {}
    for name in free_symbols(*given, goal):
        if name in probes[0]:
            columns[name] = np.repeat([probe[name] for probe in probes], _DRAWS)
            continue
        columns[name] = np.exp(random.normal(size=size) * random.choice((1, 4), size))
        if domains.get(name) is Domain.REAL:
            columns[name] *= random.choice((-1, 1), size)
    with np.errstate(all="ignore"):
        screen = Screen(columns)
        failing = screen.margin(goal, holds=False) > _CLEARLY
        for formula in given:
            failing = failing & (screen.margin(formula) > _CLEARLY)
    return bool(np.any(failing))


def with_roots(
    probes: Sequence[Probe], unknowns: Symbols, equations: Sequence[Formula]
) -> tuple[Probe, ...]:
    """The probes at which Newton's method finds positive values for the unknowns, with those."""
    if not unknowns:
        return tuple(probes)
    with np.errstate(all="ignore"):
        solved = (_solved(probe, [name for name, _ in unknowns], equations) for probe in probes)
        return tuple(probe for probe in solved if probe is not None)


def _solved(probe: Probe, names: list[str], equations: Sequence[Formula]) -> Probe | None:
    sides = [e.left - e.right for e in equations if isinstance(e, Rel)]
    if len(sides) != len(equations) or not set(free_symbols(*sides)) <= {*probe, *names}:
        return None

    def residuals(logs: Array) -> Array:
        """Relative to the size of their terms, at the point and one small step along each axis."""
        values = np.exp(logs[:, None] + 1e-7 * np.eye(len(logs), len(logs) + 1, 1))
        screen = Screen({**probe, **dict(zip(names, values, strict=True))})
        ones = np.ones(len(logs) + 1)
        return np.array([ones * value / size for value, size in map(screen.sized, sides)])

    logs = np.zeros(len(names))
    for _ in range(_NEWTON_STEPS):
        if not np.all(np.isfinite(table := residuals(logs))):
            return None
        if np.max(np.abs(table[:, 0])) < 1e-14:
            return {**probe, **dict(zip(names, np.exp(logs), strict=True))}
        step = np.linalg.lstsq((table[:, 1:] - table[:, :1]) / 1e-7, -table[:, 0], rcond=None)[0]
        logs += step / max(1.0, np.max(np.abs(step)))
    return None
