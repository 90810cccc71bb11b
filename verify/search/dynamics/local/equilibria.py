"""The equilibrium that a property speaks of."""

from collections.abc import Iterator

from verify.kernel.decoding import Fact
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import ZERO, Formula, eq, product
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.counts.equilibria import (
    implicit_equilibrium,
    only_equilibrium,
    steady_states,
)
from verify.kernel.theorems.solutions.equilibria import equilibrium
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.logic.findings import Prose, Undecided, point_prose
from verify.logic.rational import factored
from verify.search.algebra.prover import equal
from verify.search.algebra.time.primitives import closed
from verify.search.dynamics.flows import Flow
from verify.search.statements.counts.counting import Census
from verify.search.statements.counts.elimination import in_lowest_terms
from verify.search.statements.counts.guesses import inverted

_NOT_SHOWN = Undecided(
    (
        "It was not shown that the model has exactly one positive equilibrium. Name the "
        "equilibrium with `at`, or count the equilibria in an earlier claim and cite that "
        "under `uses`.",
    )
)


def equilibrium_at(flow: Flow, at: Point | None) -> Equilibrium | Undecided:
    """Without a point, the only positive one."""
    return _only_positive(flow) if at is None else named_equilibrium(flow, at)


def _only_positive(flow: Flow) -> Equilibrium | Undecided:
    """In closed form if there is one, and else as constants that the equations fix."""
    draft = flow.draft
    if (steady := draft.apply(steady_states, flow.system)) is None:
        return _NOT_SHOWN
    census = Census(draft, steady)
    for point in _closed_forms(census):
        found = named_equilibrium(flow, point)
        if isinstance(found, Equilibrium) and len(found.positive) == len(point):
            return _only(census, found)
    solved = any(not reduction.names for reduction in census.reductions)
    if solved or not flow.system.autonomous or (least := census.at_least(1)) is None:
        return _NOT_SHOWN

    def say(found: Equilibrium) -> Prose:
        return ("Let ", *point_prose(tuple(found.point.items())), " be a positive equilibrium.")

    equations = in_lowest_terms(census.whole).solutions
    implicit = draft.apply(implicit_equilibrium, equations, least, say=say)
    return _NOT_SHOWN if implicit is None else _only(census, implicit)


def _closed_forms(census: Census) -> Iterator[Point]:
    """One that depends on the value of an input is no constant, and so no equilibrium."""
    inputs = (
        dict(census.whole.known.space.constants).keys()
        - dict(census.whole.draft.known().space.constants).keys()
    )
    for reduction in census.reductions:
        root = reduction.curve and inverted(reduction.curve[1], reduction.solutions.unknown)
        if root is not None or not reduction.names:
            point = reduction.completed(() if root is None else ((reduction.names[0], root),))
            if inputs.isdisjoint(free_symbols(*dict(point).values())):
                yield point


def _only(census: Census, found: Equilibrium) -> Equilibrium | Undecided:
    most, say = census.at_most(1), ("There is no other positive equilibrium.",)
    return (most and census.whole.draft.apply(only_equilibrium, found, most, say=say)) or _NOT_SHOWN


def named_equilibrium(flow: Flow, at: Point, *using: Fact) -> Equilibrium | Undecided:
    """`using` has the steps that bring in the constants of the point."""
    known, system = flow.draft.known(flow.system, *using), flow.system
    point = {state: ZERO if equal(value, ZERO) else closed(value) for state, value in at}
    positive = tuple(x for x, v in point.items() if v is not ZERO and known.show(v > 0, hard=True))
    zeros = {state: value for state, value in point.items() if value is ZERO}
    equations: list[Formula] = []
    for rate in system.rates.values():
        present = substitute(rate, system.undelayed)
        try:
            constant, powers = factored(substitute(present, zeros))
        except ZeroDivisionError:
            return Undecided(("The rate ", rate, " has no value at the point."))
        own = [f for f, n in powers if n > 0 and str(f) not in positive]
        steady = [f for f in own if set(system.variables_in(f)) <= set(system.states)]
        if constant and system.variables_in(rest := product(*steady)):
            equations += [eq(rest, 0)] * known.show(substitute(eq(rest, 0), point))

    def say(found: Equilibrium) -> Prose:
        names = tuple((str(found.point[x]), v) for x, v in point.items() if found.point[x] is not v)
        put = (" Put ", *point_prose(names), ".") if names else ()
        return (*point_prose(tuple(found.point.items())), " is an equilibrium.", *put)

    found = flow.draft.apply(
        equilibrium, system, point, positive, tuple(equations), say=say, using=using, hard=True
    )
    reason = ("The point was not shown to be an equilibrium: ", *flow.draft.obstacle.reason, ".")
    return found or Undecided(reason)
