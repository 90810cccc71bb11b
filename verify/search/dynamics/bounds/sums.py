"""Proposals for weighted sums of states in which what one gains cancels what another loses."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import TypeAlias

from verify.kernel.syntax.terms import ONE, ZERO, At, Node, Sym, Term, total
from verify.kernel.syntax.trees import free_symbols, is_algebraic, rewrite, substitute
from verify.kernel.theorems.bounds.comparison import rate_of_sum, weighted
from verify.kernel.theorems.solutions.systems import System
from verify.logic.rational import coefficients, is_zero, simplified
from verify.search.algebra.prover import Assumptions
from verify.search.dynamics.estimates import Range, apparent_sign, extreme, fluxes, signed_fluxes
from verify.search.dynamics.flows import Flow

Weights: TypeAlias = Mapping[str, Term]
"""A weight for each of some states, or delayed states."""

_SUMS_TRIED = 6


def balanced_sums(
    flow: Flow, pending: Sequence[str], capped: Collection[str] = ()
) -> Iterator[Weights]:
    return cancelling_sums(flow.system, flow.known, pending, capped)


def cancelling_sums(
    system: System, known: Assumptions, pending: Sequence[str], capped: Collection[str]
) -> Iterator[Weights]:
    """Sums with a `pending` state in them. Only `capped` states appear with a delay."""
    prompt = [x for x in capped if {*system.variables_in(system.rates[x])} <= {*system.states}]
    names = [*system.states, *(copy.name for copy in system.delayed if copy.state in prompt)]
    ranges: dict[str, Range] = {
        name: (ZERO, None if system.state_of(name) in pending else ONE) for name in system.variables
    }

    def completions(weights: Weights) -> Iterator[Weights]:
        parts = signed_fluxes(rate_of_sum(system, weights), system.variables, known)
        gains = [(c, shape) for sign, c, shape in parts if sign > 0]
        for coefficient, shape in (gain for gain in gains if extreme(gain[1], 1, ranges) is None):
            for name in (name for name in names if name not in weights):
                loss = fluxes(rate_of_sum(system, {name: ONE}), system.variables).get(shape)
                if loss is not None and apparent_sign(loss) < 0:
                    yield from completions({**weights, name: simplified(-coefficient / loss)})
        if len(weights) > 1:
            yield weights

    seen: list[Weights] = []
    found = (w for state in pending for w in islice(completions({state: ONE}), _SUMS_TRIED))
    for weights in (dict.fromkeys(system.states, ONE), *found):
        if len(weights) > 1 and weights not in seen:
            seen.append(weights)
            yield weights


def dissipation(
    system: System, known: Assumptions, weights: Weights, ranges: Mapping[str, Range]
) -> tuple[Term, Term] | None:
    """A guess at d and B with W' <= d (B - W)."""
    rate = rate_of_sum(system, weights)
    parts = fluxes(rate, system.variables)
    dying = (x for x in weights if Sym(x) in parts and known.show(parts[Sym(x)] < 0))
    rates = list(dict.fromkeys(simplified(-parts[Sym(x)] / weights[x]) for x in dying))
    least = [d for d in rates if known.show(d <= other for other in rates if other is not d)]
    # Half the harmonic mean of two rates is below both, and needs no case distinction.
    decay = least[0] if least else simplified(1 / total(*(1 / d for d in rates))) if rates else ONE
    supply = _largest(rate + decay * weighted(weights), system, known, ranges)
    return None if supply is None else (decay, simplified(supply / decay))


def _largest(
    term: Term, system: System, known: Assumptions, ranges: Mapping[str, Range]
) -> Term | None:
    parts, signed = [], list(signed_fluxes(term, system.variables, known))
    squares = {shape: c for sign, c, shape in signed if sign < 0}
    for name in system.variables_in(term):
        x = Sym(name)
        slope = total(*(c for sign, c, shape in signed if shape == x and sign > 0))
        if ranges[name][1] is None and x**2 in squares and slope != ZERO:
            parts.append(-(slope**2) / (4 * squares[x**2]))
            signed = [flux for flux in signed if flux[2] != x]
    for sign, coefficient, shape in signed:
        if sign < 0 and free_symbols(shape):
            continue
        if (value := extreme(shape, 1, ranges)) is None:
            return None
        parts.append(coefficient * value)
    return total(*parts)


def relaxation(system: System, weights: Weights) -> tuple[Term, Term] | None:
    """Constants d and B such that W' = d (B - W) exactly."""
    first, rate = next(iter(weights)), rate_of_sum(system, weights)
    parts = coefficients(rate, Sym(first))
    if parts is None or len(parts) != 2:
        return None
    decay = simplified(-parts[1] / weights[first])
    level = simplified(rate / decay + weighted(weights))
    return None if system.variables_in(decay, level) else (decay, level)


def conservation(system: System, weights: Weights) -> tuple[str, Term] | None:
    """A state whose constraint fixes the value of a conserved sum, and that value."""
    initial: dict[Node, Node] = {At(state, ZERO): Sym(state) for state in system.states}
    for state in (state for state in weights if state in system.starts):
        start = rewrite(system.starts[state], initial.get)
        if is_algebraic(start) and is_zero(rate_of_sum(system, weights)):
            level = simplified(substitute(weighted(weights), {state: start}))
            if not system.variables_in(level):
                return state, level
    return None
