"""A property of an equilibrium fails if there is no such equilibrium, or its contrary holds.

Without `at`, a property says that there is just one positive equilibrium. So it is enough to
contradict it at any positive one. If a solution tends to a point at which the rate of x has a value
and does not depend on time, then x' tends to that value, which is therefore zero.
"""

from dataclasses import replace
from typing import cast

from verify.kernel.checker import Checker, Settled, rule
from verify.kernel.decoding import Constant
from verify.kernel.errors import require
from verify.kernel.models import Behaviour, Model, Property
from verify.kernel.syntax.definedness import instance
from verify.kernel.syntax.terms import FALSE, TIME, Domain, Term, eq, ne
from verify.kernel.syntax.times import has_value
from verify.kernel.syntax.trees import is_algebraic, substitute
from verify.kernel.theorems.solutions.facts import Equilibrium, Stable, Unstable
from verify.kernel.theorems.solutions.systems import Role, System
from verify.kernel.witnesses.reasons.constraints import Free
from verify.kernel.witnesses.reasons.undefined import conditions_of_meaning, has_some_value

ATTRACTION = (Behaviour.GLOBALLY_ATTRACTIVE, Behaviour.GLOBALLY_STABLE)
STABILITY = (Behaviour.LOCALLY_STABLE, Behaviour.UNIFORMLY_STABLE, Behaviour.GLOBALLY_STABLE)
_OF_AN_EQUILIBRIUM = (*ATTRACTION, *STABILITY, Behaviour.UNSTABLE)


def denied(check: Checker, system: System, *behaviours: Behaviour) -> Property:
    """The statement's property, with those of its species that are states of the system. What has
    no value does not fail."""
    found = check.asserted(Property)
    require(system.role is not Role.OTHER, "that is no part of the model")
    require(found.behaviour in behaviours, "this does not contradict ", found.behaviour.value)
    check.holds(has_value(value) for _, value in found.at or () if not is_algebraic(value))
    always = check.space.over({TIME.name: Domain.NONNEGATIVE})
    check.holds(conditions_of_meaning(check.statement, found), on=always)
    check.holds(has_some_value(cast(Model, check.statement.model)), on=always)
    species = (x for x in system.states if x in (found.species or system.states))
    return replace(found, species=tuple(species))


def meant(check: Checker, wanted: Property, found: Equilibrium) -> None:
    """If the property holds, this is the equilibrium of which it speaks."""
    require(found.system.role is Role.MODEL, "the equilibrium is not one of the model")
    at = dict(wanted.at or ())
    check.holds(eq(v, at[x]) if at else v > 0 for x, v in found.point.items())


def inputs_at(system: System, time: Term) -> dict[str, Term]:
    return {h.name: substitute(system.meanings[h.name], {TIME.name: time}) for h in system.inputs}


def without_positive_equilibrium(check: Checker, system: System) -> None:
    """A positive equilibrium of the model would give one of each part."""
    rests = (eq(substitute(rate, system.undelayed), 0) for rate in system.rates.values())
    orthant = system.domain(check.space).over(dict.fromkeys(system.states, Domain.POSITIVE))
    check.holds(FALSE, on=orthant.given(*rests))


@rule()
def not_an_equilibrium(check: Checker, system: System, state: str, time: Constant) -> Settled:
    wanted, rate = denied(check, system, *_OF_AN_EQUILIBRIUM), system.rates[state]
    require(wanted.at, "the property names no point")
    steady = all(map(system.state_of, system.variables_in(rate)))
    require(steady or wanted.behaviour is not Behaviour.GLOBALLY_ATTRACTIVE, rate, " has an input")
    check.holds(time >= 0)
    values = system.at_all_times(dict(wanted.at or ())) | inputs_at(system, time)
    check.holds(instance(ne(rate, 0), values))
    return check.settle(holds=False)


@rule()
def no_positive_equilibrium(check: Checker, system: System) -> Settled:
    require(denied(check, system, *_OF_AN_EQUILIBRIUM).at is None, "the property names a point")
    without_positive_equilibrium(check, system)
    return check.settle(holds=False)


@rule()
def two_positive_equilibria(
    check: Checker, free: Free, first: Equilibrium, second: Equilibrium, state: str
) -> Settled:
    """They differ in a free state, since a constraint such as S(0) = N - I(0) may pick one
    equilibrium out of many."""
    wanted = denied(check, free.model, *_OF_AN_EQUILIBRIUM)
    require(wanted.at is None, "the property names a point")
    require(state in free.system.states, state, " is not free")
    for found in (first, second):
        meant(check, wanted, found)
    check.holds(ne(first.point[state], second.point[state]))
    return check.settle(holds=False)


@rule()
def contrary_stability(check: Checker, fact: Stable | Unstable) -> Settled:
    excluded = STABILITY if isinstance(fact, Unstable) else (Behaviour.UNSTABLE,)
    meant(check, denied(check, fact.equilibrium.system, *excluded), fact.equilibrium)
    return check.settle(holds=False)
