"""Upper bounds for the states in turn: of one state on its own, or of a weighted sum."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.terms import ONE, ZERO, Domain, Sym, Term, eq, exp, total
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.bounds import comparison as rules
from verify.kernel.theorems.bounds.comparison import Ceilings, weighted
from verify.kernel.theorems.solutions.systems import System
from verify.logic.findings import Prose, Undecided
from verify.logic.rational import coefficients, simplified
from verify.search.algebra.prover import Assumptions
from verify.search.dynamics.bounds.sums import (
    Weights,
    balanced_sums,
    cancelling_sums,
    conservation,
    dissipation,
)
from verify.search.dynamics.estimates import (
    Range,
    apparent_sign,
    divides,
    estimate,
    extreme,
    linear_root,
    per_capita,
    ranges_of,
    signed_fluxes,
    summands,
    term_by_term,
)
from verify.search.dynamics.flows import Flow


def ceilings(flow: Flow) -> Ceilings | Undecided:
    """With a cap for every state."""
    if isinstance(kept := flow.invariant, Undecided):
        return kept
    if (known := flow.draft.apply(rules.no_ceilings, kept)) is None:
        reason = flow.draft.obstacle.reason
        return Undecided(("Comparison needs states that keep a sign, but ", *reason, "."))
    while pending := [state for state in flow.system.states if state not in known.caps]:
        if (known := next(filter(None, _turns(flow, known, pending)), None)) is None:
            return Undecided(("No eventual upper bound was found for ", Sym(pending[0]), "."))
    return known


def _turns(flow: Flow, known: Ceilings, pending: list[str]) -> Iterator[Ceilings | None]:
    draft, system = flow.draft, flow.system
    space, ranges = flow.known.on(known.space(flow.known.space)), ranges_of(system, {}, known.caps)

    def below(
        step: Callable[..., Ceilings | None], weights: Weights, level: Term
    ) -> Ceilings | None:
        value = substitute(level, {known.caps[x].name: cap for x, cap in known.upper.items()})
        common = set(known.names).isdisjoint(free_symbols(value))
        say = partial(_said, known, weights, value if common else None)
        if common and not draft.known(known).refute(value > 0):
            return step(level=level, positive=True, say=say) or step(level=level, say=say)
        return step(level=level, say=say)

    for state in pending:
        for majorant, level, growth in _one_state(system, space, state, ranges):
            step = partial(draft.apply, rules.razumikhin, known, state, majorant, growth=growth)
            if not system.variables_in(level):
                yield below(step, {state: ONE}, level)
    for weights in balanced_sums(flow, pending, known.caps):
        if (fixed := conservation(system, weights)) is not None:
            say: Prose = ("At all times ", eq(weighted(weights), fixed[1]), ".")
            yield draft.apply(rules.conserved_sum, known, weights, *fixed, say=say)
        if (guess := dissipation(system, flow.known, weights, ranges)) is not None:
            step = partial(draft.apply, rules.linear_comparison, known, weights, guess[0])
            yield below(step, weights, guess[1])
    for state in pending if system.has_delay else ():
        for weights, decay, level, speeds in _born_earlier(flow, known, state):
            data = (rules.linear_comparison, known, weights, decay)
            yield below(partial(draft.apply, *data, growth=speeds), weights, level)
    for weights in (*balanced_sums(flow, pending), *({state: ONE} for state in pending)):
        say = ("The quantity ", weighted(weights), " never increases, and so is bounded.")
        yield draft.apply(rules.linear_comparison, known, weights, say=say)


def _born_earlier(
    flow: Flow, known: Ceilings, state: str
) -> Iterator[tuple[Weights, Term, Term, tuple[Term, Term]]]:
    """A gain x f(past food) is at most a multiple of what the food lost to x at that time. So a
    sum is sought for the system with that in its place. The growth of x bounds the multiple."""
    system, x, rate = flow.system, Sym(state), flow.system.rates[state]
    ranges, multiple = ranges_of(system, {}, known.caps), Sym(generated(state, "ratio"))
    space = flow.known.on(known.space(flow.known.space)).over({multiple.name: Domain.POSITIVE})
    gains = [part for part in summands(rate) if apparent_sign(part) > 0]
    if (
        not divides(state, rate)
        or (speed := estimate(total(*gains) / x, 1, ranges, (), space)) is None
    ):
        return
    most = substitute(speed, {known.caps[y].name: bound + 1 for y, bound in known.upper.items()})
    for past in (copy for copy in system.delayed if copy.state == state):
        then = {copy.name for copy in system.delayed if copy.lag == past.lag}
        fed = [gain for gain in gains if then.intersection(free_symbols(gain))]
        earlier = (multiple * simplified(gain * Sym(past.name) / x) for gain in fed)
        others = (part for part in summands(rate) if part not in fed)
        model = replace(system, rates={**system.rates, state: total(*earlier, *others)})
        put = partial(substitute, values={multiple.name: exp(most * past.lag)})
        for weights in cancelling_sums(model, space, [state], known.caps) if fed else ():
            if guess := dissipation(model, space, weights, ranges):
                own = {name: put(weight) for name, weight in weights.items()}
                yield own, put(guess[0]), put(guess[1]), (speed, most)


def _said(before: Ceilings, weights: Weights, value: Term | None, after: Ceilings) -> Prose:
    if value is None:
        return ("By comparison, ", weighted(weights), " is bounded.")
    new = (x for x in after.upper if x not in before.upper)
    named = (eq(after.upper[x], simplified(value / weights[x])) for x in new)
    put = (part for equation in named for part in ("; put ", equation))
    return ("lim sup of ", weighted(weights), " is at most ", value, *put, ".")


def _one_state(
    system: System, space: Assumptions, state: str, ranges: Mapping[str, Range]
) -> Iterator[tuple[Term, Term, Term | None]]:
    """Guesses at a majorant, a level above which it is negative, and a greatest growth."""
    x, rate, own = Sym(state), system.rates[state], system.copies(state)
    others = {name: ends for name, ends in ranges.items() if name not in own}
    if (majorant := estimate(rate, 1, others, own, space)) is not None:
        for ceiling, growth in _majorants(space, own, majorant):
            lags = (copy for copy in system.delayed if copy.state == state)
            past = {c.name: x if growth is None else x * exp(-growth * c.lag) for c in lags}
            for level in _last_roots(substitute(ceiling, past), state, space):
                yield ceiling, level, growth
    # A gain may turn into a loss above some level, as y (1 - x) does.
    drivers = [name for name in system.variables_in(rate) if name != state]
    for name in drivers:
        if (root := linear_root(derivative(rate, name), state)) is not None and root != ZERO:
            yield substitute(rate, dict.fromkeys(drivers, ZERO)), root, None


def _majorants(
    space: Assumptions, own: tuple[str, ...], majorant: Term
) -> Iterator[tuple[Term, Term | None]]:
    unbounded: dict[str, Range] = dict.fromkeys(own[1:], (ZERO, None))
    if (ceiling := estimate(majorant, 1, unbounded, own, space)) is not None:
        yield ceiling, None
    if unbounded.keys() & set(free_symbols(majorant)):
        yield majorant, None
        relative, unbounded[own[0]] = term_by_term(majorant / Sym(own[0])), (ZERO, None)
        if (growth := estimate(relative, 1, unbounded, (), space)) is not None:
            yield majorant, growth


def _last_roots(rate: Term, state: str, space: Assumptions) -> Iterator[Term]:
    """Guesses at a value of the state above which its rate is negative, sharpest first."""
    x = Sym(state)
    for form in [per_capita(rate, state), rate] if divides(state, rate) else [rate]:
        gains, losses = list[Term](), list[Term]()
        for sign, coefficient, shape in signed_fluxes(form, [state], space):
            polynomial = coefficients(shape, x) is not None
            if (
                flat := shape if polynomial else extreme(shape, sign, {state: (ZERO, None)})
            ) is None:
                break
            (gains if sign > 0 else losses).append(coefficient * flat)
        else:
            yield from _polynomial_roots(total(*gains), total(*losses), x)
    yield from (Sym(name) for name in free_symbols(rate) if name in dict(space.space.constants))
    yield ONE


def _polynomial_roots(gain: Term, loss: Term, x: Sym) -> Iterator[Term]:
    whole, above = coefficients(gain + loss, x), coefficients(gain, x)
    if whole is None or above is None:
        return
    if len(whole) < 2:
        yield ZERO
        return
    if (len(above) < 2 or len(whole) == 2) and whole[1] != ZERO:
        yield simplified(-whole[0] / whole[1])
        yield simplified(-total(*above[:1]) / whole[1])
    yield simplified(1 - total(*above[: len(whole) - 1]) / whole[-1])
