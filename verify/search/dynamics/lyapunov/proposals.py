"""Guesses at Lyapunov functions, each by its gradient."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import combinations, islice

from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.terms import ONE, ZERO, Domain, Sym, Term, ne, total
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.solutions.systems import System
from verify.logic.rational import coefficients, simplified
from verify.search.dynamics.estimates import apparent_sign, divides, fluxes, separated
from verify.search.dynamics.lyapunov.frames import Frame
from verify.search.dynamics.lyapunov.means import present_form

_WEIGHTS_TRIED = 6
_SYSTEMS_SOLVED = 40


class Way(Enum):
    """How to look at the derivative."""

    PARTS = "parts"
    MEANS = "means"
    FORM = "form"
    WHOLE = "whole"


@dataclass(frozen=True)
class Proposal:
    gradient: Mapping[str, Term]
    ways: tuple[Way, ...]
    parts: tuple[Term, ...] = ()
    function: Term | None = None
    """V itself, if the claim names it."""


def named_proposal(system: System, function: Term) -> Proposal:
    gradient = {state: derivative(function, state) for state in system.states}
    return Proposal(gradient, (Way.MEANS, Way.FORM, Way.WHOLE), function=function)


def proposals(frame: Frame) -> Iterator[Proposal]:
    for search in (_cancelling_couplings, _energy, _cancelling_fluxes, _balanced_forms):
        try:
            yield from search(frame)
        except ZeroDivisionError:
            continue


def _usual_slope(frame: Frame, state: str) -> Term:
    """The derivative of a Volterra, a linear or a quadratic term."""
    if frame.is_interior(state):
        return 1 - frame.star(state) / Sym(state)
    if frame.system.domains[state] is not Domain.REAL and frame.star(state) == ZERO:
        return ONE
    return frame.offset(state)


def _cancelling_couplings(frame: Frame) -> Iterator[Proposal]:
    """Hsu's construction, along a tree of states: what x does to y cancels what y does to x."""
    system = frame.system
    if system.has_delay or len(system.states) < 2:
        return
    for root in system.states:
        gradient: dict[str, Term] = {}
        rest, pending = dict(system.rates), deque([root])
        while pending:
            parent = pending.popleft()
            for child in (s for s in system.states if s != parent and s not in gradient):
                push, pull = _couplings(frame, parent, child)
                if push == ZERO or pull == ZERO:
                    continue
                if not gradient:
                    slope = separated(pull / push, [root])[1]
                    away = frame.known.given(ne(Sym(root), frame.star(root)))
                    rising = away.show(slope * frame.offset(root) > 0)
                    gradient[root] = slope if rising else -slope
                gradient[child] = simplified(-gradient[parent] * push / pull)
                rest[parent] -= push
                rest[child] -= pull
                pending.append(child)
        separable = all(set(system.variables_in(p)) <= {s} for s, p in gradient.items())
        if separable and len(gradient) == len(system.states):
            rest = {state: _centred(frame, state, rest[state]) for state in rest}
            parts = tuple(simplified(gradient[state] * rest[state]) for state in system.states)
            yield Proposal(gradient, (Way.PARTS,), parts)


def _couplings(frame: Frame, parent: str, child: str) -> tuple[Term, Term]:
    """The part of the parent's rate that is due to the child, and the converse."""
    others = {s: frame.star(s) for s in frame.system.states if s not in (parent, child)}
    rate, resting = substitute(frame.system.rates[parent], others), {child: frame.star(child)}
    scale, growth = frame.split(child)
    pull = scale * (substitute(growth, others | resting) - frame.equilibrium.at(growth))
    return simplified(rate - substitute(rate, resting)), simplified(pull)


def _centred(frame: Frame, state: str, term: Term) -> Term:
    """The term, less a multiple of an equilibrium equation, so that x - x* shows as a factor."""
    scale, growth = frame.split(state)
    if scale != ONE and state not in frame.equilibrium.positive:
        return term
    return term - scale * frame.equilibrium.at(growth)


def _energy(frame: Frame) -> Iterator[Proposal]:
    """Of several masses whose forces are polynomials, and act on each other equally."""
    system, s = frame.system, Sym("@along")
    speeds = {x: str(v) for x, v in system.rates.items() if str(v) in system.states}
    if len(speeds) < 2 or {*speeds, *speeds.values()} != {*system.states}:
        return
    rest = dict.fromkeys(speeds.values(), ZERO)
    forces = {x: simplified(substitute(system.rates[v], rest)) for x, v in speeds.items()}
    masses: dict[str, Term] = {next(iter(speeds)): ONE}
    for x, y in [(x, y) for x in speeds for y in speeds] * len(speeds):
        if (
            x in masses
            and y not in masses
            and (back := simplified(derivative(forces[y], x))) != ZERO
        ):
            masses[y] = simplified(masses[x] * derivative(forces[x], y) / back)
    ray = {x: frame.star(x) + s * frame.offset(x) for x in speeds}
    work = total(*(m * substitute(forces[x], ray) * frame.offset(x) for x, m in masses.items()))
    if len(masses) == len(speeds) and (parts := coefficients(work, s)):
        potential = simplified(-total(*(part / n for n, part in enumerate(parts, 1))))
        function = total(potential, *(m * Sym(speeds[x]) ** 2 / 2 for x, m in masses.items()))
        yield replace(named_proposal(system, function), ways=(Way.WHOLE,))


def _cancelling_fluxes(frame: Frame) -> Iterator[Proposal]:
    for slopes in dict.fromkeys(
        tuple(slope(frame, state) for state in frame.system.states)
        for slope in (_usual_slope, _uptake_slope)
    ):
        yield from _weighted(frame, slopes)


def _uptake_slope(frame: Frame, state: str) -> Term:
    """Korobeinikov's term 1 - g(x*)/g(x), for a resource that is taken up at the rate g."""
    system, rate = frame.system, frame.system.rates[state]
    if state in frame.equilibrium.positive and not divides(state, rate):
        others = system.at_all_times(
            {s: v for s, v in frame.equilibrium.point.items() if s != state}
        )
        for shape, coefficient in fluxes(rate, system.variables).items():
            mixed = len(system.variables_in(shape)) > 1 and apparent_sign(coefficient) < 0
            uptake = separated(substitute(shape, others), system.variables)[1]
            if mixed and system.variables_in(uptake) == (state,) and uptake != Sym(state):
                return 1 - frame.equilibrium.at(uptake) / uptake
    return _usual_slope(frame, state)


def _weighted(frame: Frame, slopes: Sequence[Term]) -> Iterator[Proposal]:
    """Weights under which enough gains and losses cancel."""
    system, states = frame.system, frame.system.states
    real = not system.has_delay and all(system.domains[s] is Domain.REAL for s in states)
    rows: dict[Term, list[Term]] = {}
    for index, state in enumerate(states):
        for shape, c in fluxes(slopes[index] * system.rates[state], system.variables).items():
            present = present_form(system, shape)
            row = rows.setdefault(shape if present is None else present, [ZERO] * len(states))
            row[index] = simplified(row[index] + c)
    shared = [s for s, row in rows.items() if system.variables_in(s) and _can_cancel(row)]
    shared.sort(key=lambda shape: -len(system.variables_in(shape)))
    equations = list(dict.fromkeys(tuple(rows[shape]) for shape in shared))
    # Two states that help each other cannot cancel; the least harm is done if they do so equally.
    mutual = [_mirrored(rows[s]) for s in rows if real and len(system.variables_in(s)) == 2]
    equations += [row for row in mutual if row is not None]
    chosen = islice(combinations(equations, len(states) - 1), _SYSTEMS_SOLVED)
    solutions = dict.fromkeys(w for some in chosen if (w := _null_vector(some)) is not None)
    plausible = [w for w in solutions if all(apparent_sign(v) >= 0 and v != ZERO for v in w)]
    for weights in dict.fromkeys((*plausible[:_WEIGHTS_TRIED], (ONE,) * len(states))):
        if frame.known.show(weight > 0 for weight in weights):
            gradient = {s: w * p for s, w, p in zip(states, weights, slopes, strict=True)}
            yield Proposal(gradient, (Way.MEANS, Way.WHOLE) if real else (Way.MEANS,))


def _can_cancel(row: Sequence[Term]) -> bool:
    signs = [apparent_sign(entry) for entry in row if entry != ZERO]
    return len(signs) > 1 and abs(sum(signs)) < len(signs)


def _mirrored(row: Sequence[Term]) -> tuple[Term, ...] | None:
    used = [index for index, entry in enumerate(row) if entry != ZERO]
    if len(used) != 2 or _can_cancel(row):
        return None
    return tuple(-entry if index == used[0] else entry for index, entry in enumerate(row))


def _null_vector(equations: Sequence[Sequence[Term]]) -> tuple[Term, ...] | None:
    """The solution, with first entry 1, of n - 1 homogeneous equations in n unknowns."""
    rows = [list(row) for row in equations]
    for i in range(len(rows)):
        pivot = next((k for k in range(i, len(rows)) if rows[k][i + 1] != ZERO), None)
        if pivot is None:
            return None
        rows[i], rows[pivot] = rows[pivot], rows[i]
        for k, row in enumerate(rows):
            if k != i and row[i + 1] != ZERO:
                ratio = row[i + 1] / rows[i][i + 1]
                rows[k] = [simplified(a - ratio * b) for a, b in zip(row, rows[i], strict=True)]
    return (ONE, *(simplified(-row[0] / row[i + 1]) for i, row in enumerate(rows)))


def _balanced_forms(frame: Frame) -> Iterator[Proposal]:
    """Weights under which the effects of two states on each other are equal in size."""
    system = frame.system
    if system.has_delay or len(system.states) < 2:
        return
    split = {state: frame.split(state) for state in system.states}

    def effect(of: str, on: str) -> Term:
        return simplified(frame.equilibrium.at(derivative(split[on][1], of)))

    weights: dict[str, Term] = {system.states[0]: ONE}
    pending = deque(system.states[:1])
    while pending:
        parent = pending.popleft()
        for child in (state for state in system.states if state not in weights):
            push, pull = effect(child, parent), effect(parent, child)
            if ZERO in (push, pull) or system.variables_in(push, pull):
                continue
            if sign := frame.known.sign(ratio := simplified(push / pull)):
                weights[child] = simplified(sign * ratio * weights[parent])
                pending.append(child)
    for chosen in (weights, {}) if set(weights.values()) != {ONE} else ({},):
        gradient = {s: chosen.get(s, ONE) * frame.offset(s) / split[s][0] for s in system.states}
        yield Proposal(gradient, (Way.FORM,))
