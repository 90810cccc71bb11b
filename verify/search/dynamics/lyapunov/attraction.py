"""The ways to show that an equilibrium is stable or attracts, cheapest first.

A route that names a function is followed alone.
"""

from collections.abc import Iterator
from dataclasses import replace

from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import ZERO, Sym, Term, eq
from verify.kernel.syntax.trees import free_symbols
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.lyapunov import dulac
from verify.kernel.theorems.lyapunov.linear import linear_attraction
from verify.kernel.theorems.lyapunov.stability import (
    Attractor,
    attractor_is_stable,
    lyapunov_stable,
)
from verify.kernel.theorems.solutions.citations import cited_attraction
from verify.kernel.theorems.solutions.facts import Bounded, Equilibrium, Eventually, Stable, TendsTo
from verify.language.claims import Route
from verify.logic.findings import Witness
from verify.logic.rational import coefficients, simplified
from verify.search.dynamics import small_delays
from verify.search.dynamics.bounds import consequences
from verify.search.dynamics.bounds.regions import regions
from verify.search.dynamics.bounds.squeezing import squeezed
from verify.search.dynamics.citations import cited_at
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.lyapunov import direct
from verify.search.dynamics.lyapunov.dulac import no_cycles
from verify.search.dynamics.lyapunov.feedback import delayed_feedback
from verify.search.dynamics.lyapunov.frames import domain_frame, interior, limit_frame
from verify.search.dynamics.lyapunov.functions import bounded_by
from verify.search.dynamics.lyapunov.rectangles import rectangles


def convergence(
    flow: Flow, equilibrium: Equilibrium, route: Route
) -> tuple[TendsTo, Stable | None] | None:
    """With stability, if the same argument yields it."""
    if (found := next(filter(None, _attempts(flow, equilibrium, route)), None)) is None:
        return None
    if len(flow.system.states) == 1 and not isinstance(found, Attractor):
        frame = domain_frame(flow, equilibrium)
        line = None if frame is None else flow.draft.apply(dulac.on_a_line, frame.view)
        found = _without_loops(flow, found, line)
    stable = flow.draft.apply(attractor_is_stable, found) if isinstance(found, Attractor) else None
    return found, stable


def stability(flow: Flow, equilibrium: Equilibrium, route: Route) -> Stable | None:
    for _, falling in direct.descents(flow, equilibrium, route.lyapunov):
        say = ("So solutions that start near the equilibrium stay near it.",)
        return flow.draft.apply(lyapunov_stable, falling, say=say)
    if route.lyapunov is not None:
        return None
    if (found := rectangles(flow, equilibrium)) is not None:
        return flow.draft.apply(attractor_is_stable, found)
    return consequences.isolated(flow, equilibrium)


def bounded(flow: Flow, equilibrium: Equilibrium, route: Route) -> Bounded | None:
    found = (bounded_by(*pair) for pair in direct.descents(flow, equilibrium, route.lyapunov))
    return next(filter(None, found), None)


def is_linear(flow: Flow) -> bool:
    system, rates = flow.system, flow.system.rates.values()
    slopes = (coefficients(rate, Sym(v)) for rate in rates for v in system.variables_in(rate))
    linear = all(p is not None and len(p) < 3 and not system.variables_in(*p[1:]) for p in slopes)
    return linear and system.autonomous


def linearly(flow: Flow, stable: Stable) -> TendsTo | None:
    say = ("The model is linear, so local asymptotic stability is global.",)
    return flow.draft.apply(linear_attraction, stable, say=say)


def increase(flow: Flow, function: Term) -> Witness | None:
    """A point within the eventual bounds at which a route's Lyapunov function increases.

    With delays, time-varying coefficients or constrained initial data, the variables are tied to
    each other, and no solution need pass through such a point.
    """
    system, space = flow.system, flow.domain
    if system.has_delay or system.starts or not system.autonomous:
        return None
    if (region := next(regions(flow), None)) is not None and not region.limits:
        space = interior(flow.draft.known(region), region)
    stated = (fact.bound for fact in flow.given if isinstance(fact, Eventually))
    rate = system.lie_derivative(function)
    space = space.given(*stated, defined(function), defined(rate))
    witness = space.prover.counterexample(space.space, simplified(rate) <= 0)
    if witness is None or witness.undefined:
        return None
    return replace(witness, reason=("The derivative of ", function, " is positive at this point."))


def _attempts(flow: Flow, equilibrium: Equilibrium, route: Route) -> Iterator[TendsTo | None]:
    def in_the_limit(limit: Flow, own: Equilibrium) -> TendsTo | None:
        cited = cited_at(limit, cited_attraction, own) if route == Route() else None
        return cited or next(filter(None, _attempts(limit, own, route)), None)

    yield small_delays.attracts(flow, equilibrium, in_the_limit)
    named = route.lyapunov
    if named is not None:
        yield from _near_regions(flow, equilibrium, named) if flow.given else ()
        yield direct.on_whole_domain(flow, equilibrium, named)
    elif route.dulac is None:
        yield direct.on_whole_domain(flow, equilibrium, None)
        yield rectangles(flow, equilibrium)
        yield delayed_feedback(flow, equilibrium)
        yield from (squeezed(flow, region, equilibrium) for region in regions(flow))
    for region in regions(flow) if named is None else ():
        yield _in_the_plane(flow, equilibrium, region, route.dulac)
    if named is not None or route.dulac is None:
        yield from _near_regions(flow, equilibrium, named)
        for region in regions(flow):
            frame = limit_frame(flow.draft, equilibrium, region)
            if frame and _leaves_a_role(flow, equilibrium, region, named):
                yield direct.on_limit_sets(frame, None if named is None else region.reduced(named))


def _near_regions(
    flow: Flow, equilibrium: Equilibrium, named: Term | None
) -> Iterator[TendsTo | None]:
    for region in regions(flow):
        if _leaves_a_role(flow, equilibrium, region, named):
            yield direct.near_region(flow, equilibrium, region, named)


def _in_the_plane(
    flow: Flow, equilibrium: Equilibrium, region: Region, named: Term | None
) -> TendsTo | None:
    if len(region.free) != 2 or not equilibrium.positive.issuperset(region.free):
        return None
    if (frame := limit_frame(flow.draft, equilibrium, region)) is None:
        return None
    everywhere = flow.once(_acyclic_quadrant, equilibrium, named)
    if not (everywhere or _leaves_a_role(flow, equilibrium, region, named)):
        return None
    if (acyclic := no_cycles(frame, named)) is None:
        return None
    say = ("The equilibrium is the only one in the limit sets, so every solution tends to it.",)
    found = flow.draft.apply(dulac.poincare_bendixson, acyclic, say=say, hard=True)
    return None if found is None else _without_loops(flow, found, everywhere)


def _acyclic_quadrant(
    flow: Flow, equilibrium: Equilibrium, named: Term | None
) -> dulac.Acyclic | None:
    if len(flow.system.states) != 2 or (frame := domain_frame(flow, equilibrium)) is None:
        return None
    return no_cycles(frame, named) if all(map(frame.is_interior, flow.system.states)) else None


def _without_loops(flow: Flow, found: TendsTo, acyclic: dulac.Acyclic | None) -> TendsTo:
    """The same, as a stable attractor if that follows."""
    say = ("No solution leaves the equilibrium and returns to it, so it is stable.",)
    if acyclic is None:
        return found
    return flow.draft.apply(dulac.attracts_without_loops, found, acyclic, say=say) or found


def _leaves_a_role(
    flow: Flow, equilibrium: Equilibrium, region: Region, named: Term | None
) -> bool:
    """Any function passes on a region that other rules have shrunk to the equilibrium. A named one
    gets no credit if they have done so in even one of its directions."""
    if named is None:
        return True
    if any(region.limits.get(name) is ZERO for name in free_symbols(named)):
        return False
    known = flow.draft.known(equilibrium, region)
    closure = known.on(region.closure(known.space))
    return all(closure.refute(eq(Sym(state), equilibrium.point[state])) for state in region.free)
