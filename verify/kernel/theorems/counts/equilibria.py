"""The only positive equilibrium.

At a constant solution the rates vanish at all times. So it is enough to count the positive states
at which they vanish at one time, whatever values the inputs have then. An input that is weakly
integrally positive is positive at some time.
"""

from dataclasses import replace

from verify.kernel.checker import Checker, rule
from verify.kernel.errors import Rejected, require
from verify.kernel.syntax.terms import Domain, Rel, Relation, eq
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.counts.solutions import AtLeast, AtMost, Solutions
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.kernel.theorems.solutions.systems import System


@rule()
def steady_states(check: Checker, system: System) -> Solutions:
    values = system.undelayed
    lasting = [h for h in system.inputs if h.weakly_integrally_positive][:1]
    for h in system.inputs:
        domain = Domain.POSITIVE if h in lasting else h.domain
        values[h.name] = check.introduce(h.name, "initial", domain)
    check.learn(*(substitute(bound, values) for bound in system.domain(check.space).bounds))
    rests = tuple(eq(substitute(rate, values), 0) for rate in system.rates.values())
    return Solutions(tuple((x, Domain.POSITIVE) for x in system.states), rests, system)


@rule()
def only_equilibrium(check: Checker, equilibrium: Equilibrium, most: AtMost) -> Equilibrium:
    require(most.solutions.system is equilibrium.system, "the bound is about another system")
    require(most.count <= 1, "there may be several positive equilibria")
    require(equilibrium.positive == set(equilibrium.point), "a state may be zero or negative")
    return replace(equilibrium, only=True)


@rule()
def implicit_equilibrium(check: Checker, solutions: Solutions, least: AtLeast) -> Equilibrium:
    """Names for a positive equilibrium. Later steps know that they meet these equations."""
    if (system := solutions.system) is None or not system.autonomous:
        raise Rejected("these are not the steady states of an autonomous system")
    require(least.solutions.system is system, "the bound is about another system")
    require(least.count >= 1, "there may be no positive equilibrium")
    require(solutions.names == system.states, "the unknowns are not the states")
    point = {x: check.introduce(x, "star", Domain.POSITIVE) for x in system.states}
    equations = (
        p for p in solutions.conditions if isinstance(p, Rel) and p.relation is Relation.EQ
    )
    check.learn(*(substitute(equation, point) for equation in equations))
    return Equilibrium(system, point, frozenset(point))
