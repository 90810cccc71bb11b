"""Attraction by a damping that may fade: an arbitrary function of time, or a term in t."""

from collections.abc import Iterator
from typing import cast

from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.terms import (
    ONE,
    TIME,
    ZERO,
    Call,
    Domain,
    Function,
    Sym,
    Term,
    call,
    product,
)
from verify.kernel.syntax.trees import free_symbols, is_algebraic, substitute, subterms
from verify.kernel.theorems.lyapunov import damping as rules
from verify.kernel.theorems.lyapunov.descent import Descent
from verify.kernel.theorems.solutions.facts import Bounded, TendsTo
from verify.kernel.theorems.solutions.systems import stateless
from verify.kernel.witnesses.reasons.equilibria import inputs_at
from verify.logic.findings import Prose
from verify.logic.rational import coefficients, simplified
from verify.search.algebra.prover import Assumptions
from verify.search.dynamics.estimates import separated, summands
from verify.search.dynamics.lyapunov.descent import by_parts
from verify.search.dynamics.lyapunov.frames import Frame
from verify.search.dynamics.lyapunov.lasalle import invariance

_AMPLE = 100


def by_damping(frame: Frame, descent: Descent, bounded: Bounded) -> TendsTo | None:
    draft, system = frame.draft, frame.system
    lasting = [h for h in system.inputs if h.weakly_integrally_positive or h.lower is not None]
    if lasting and not system.has_delay:
        function = descent.candidate
        descent = by_parts(frame, function, [simplified(function.rate)]) or descent
    least = {h.name: ZERO if h.lower is None else h.lower for h in system.inputs}
    for h in (Sym(each.name) for each in lasting):
        if len(line := coefficients(descent.rate, h) or []) != 2:
            continue
        steady, faded = (simplified(-substitute(part, least)) for part in line)
        opening = ("So V′ ≤ ", -h * faded - steady, ", where ", h, " is weakly integrally positive")
        if system.inputs_are_bounded(*system.rates.values()):
            say: Prose = (
                *opening,
                " and bounded. So ",
                faded + steady,
                " vanishes along some limit.",
            )
            falling = draft.apply(rules.fading_damping, descent, h, faded, steady, say=say)
            found = falling and invariance(frame, falling, bounded)
        else:
            say = (*opening, ". So V tends to its least value.")
            found = draft.apply(rules.definite_damping, descent, bounded, h, faded, say=say)
        if found:
            return found
    return None


def damped_frames(frame: Frame) -> Iterator[Frame]:
    """Where the rates are F + g(t) G, with one term g that may serve as a damping."""
    system, h = frame.system, rules.DAMPING
    timed = inputs_at(system, TIME)
    rates = {x: substitute(rate, timed) for x, rate in system.rates.items()}
    if not timed or not all(map(is_algebraic, rates.values())):
        return
    parts = [cast(Term, part) for part in stateless(rates.values(), system.variables)]
    parts += [separated(p, [TIME.name])[1] for rate in rates.values() for p in summands(rate)]
    for curve in dict.fromkeys(p for p in parts if TIME.name in free_symbols(p)):
        speed = derivative(curve, TIME.name)
        gains = {x: simplified(derivative(rate, TIME.name) / speed) for x, rate in rates.items()}
        new = {x: simplified(rates[x] - curve * g) + h * g for x, g in gains.items()}
        if TIME.name in free_symbols(*new.values()):
            continue
        size, say = ample(frame.known, curve), ("Put ", h, " = ", curve, ".")
        for wave in (ONE, *_waves(curve)):
            if view := frame.draft.apply(
                rules.with_damping, frame.view, curve, size, new, wave, say=say
            ):
                yield Frame(frame.draft, view)
                return


def ample(known: Assumptions, term: Term) -> Term:
    """A constant that is large beside each parameter of the term, and beside its reciprocal."""
    symbols = dict(known.space.constants)
    own = [(Sym(x), symbols[x]) for x in free_symbols(term) if x in symbols]
    return product(_AMPLE, *(p + 1 / p if d is Domain.POSITIVE else 1 + p**2 for p, d in own))


def _waves(curve: Term) -> Iterator[Term]:
    trigonometric = (Function.SIN, Function.COS)
    for part in subterms(curve):
        if isinstance(part, Call) and part.function in trigonometric:
            yield from (call(function, *part.arguments) for function in trigonometric)
