"""A lemma's property, as a fact about the states of its model.

The lemma's model must be the statement's, or a closed part of it with the same constraints. Data
that meet the constraints of the whole then meet those of the part, so the lemma applies. For a
limit system, it must have the same domains and no constraint, and equal rates outside them too.
"""

from dataclasses import replace

from verify.kernel.checker import Checker, Outcome, Settled, rule
from verify.kernel.errors import Rejected, require
from verify.kernel.models import Behaviour, Property, State
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import ZERO, Domain, eq
from verify.kernel.theorems.solutions import facts
from verify.kernel.theorems.solutions.facts import Equilibrium, Stable, TendsTo, WellPosed
from verify.kernel.theorems.solutions.perturbations import LimitSystem
from verify.kernel.theorems.solutions.properties import stated_bound
from verify.kernel.theorems.solutions.systems import Role, System
from verify.kernel.theorems.statements.lemmas import Cited


def _property(check: Checker, cited: Cited, system: System, *behaviours: Behaviour) -> Property:
    own, model, found = check.statement.model, cited.lemma.model, cited.lemma.assertion
    if own is None or model is None or not isinstance(found, Property):
        raise Rejected("the lemma states no property")
    states = {state for state in own.states if state.name in system.states}
    if isinstance(system, LimitSystem):
        rates = {x.name: x.rate for x in model.states}
        states = {State(x, rates.get(x, ZERO), system.domains[x]) for x in system.states}
        anywhere = check.space.over(dict.fromkeys(system.states, Domain.REAL))
        for x, rate in system.rates.items():
            check.holds(eq(rate, rates.get(x, ZERO)), anywhere.given(*map(defined, rates.values())))
    else:
        require(system.role is not Role.OTHER, "that is no part of the model")
    require(states == set(model.states), "the lemma is about another model")
    require(found.behaviour in behaviours, "the lemma is about ", found.behaviour.value)
    require(not found.negated, "the lemma denies the property")
    return replace(found, species=found.species or system.states)


def _at(check: Checker, found: Property, equilibrium: Equilibrium) -> None:
    """Without `at`, the lemma says that there is one positive equilibrium."""
    stated = dict(found.at or ())
    check.holds(eq(v, stated[x]) if stated else v > 0 for x, v in equilibrium.point.items())


@rule()
def cited_verbatim(check: Checker, cited: Cited) -> Settled:
    own, lemma = check.statement, cited.lemma
    require((lemma.model, lemma.assertion) == (own.model, own.assertion), "the lemma differs")
    return Settled(Outcome.HOLDS)


@rule()
def cited_positivity(check: Checker, cited: Cited, posed: WellPosed) -> WellPosed:
    species = _property(check, cited, posed.system, Behaviour.POSITIVE).species
    return replace(posed, kept=posed.kept.union(species))


@rule()
def cited_bound(check: Checker, cited: Cited, system: System) -> facts.Lasting:
    sided = (Behaviour.EVENTUALLY_AT_MOST, Behaviour.EVENTUALLY_AT_LEAST)
    kinds = {Behaviour.BOUNDED: facts.Bounded, Behaviour.PERMANENT: facts.Permanent}
    found = _property(check, cited, system, Behaviour.EXTINCT, *kinds, *sided)
    if found.behaviour in kinds:
        return kinds[found.behaviour](system, frozenset(found.species))
    if found.behaviour is Behaviour.EXTINCT:
        return TendsTo(system, dict.fromkeys(found.species, ZERO))
    check.mentions(system.states, bound := stated_bound(found))
    return facts.Eventually(system, bound)


@rule()
def cited_attraction(check: Checker, cited: Cited, equilibrium: Equilibrium) -> TendsTo:
    kinds = (Behaviour.GLOBALLY_ATTRACTIVE, Behaviour.GLOBALLY_STABLE)
    _at(check, _property(check, cited, equilibrium.system, *kinds), equilibrium)
    return TendsTo(equilibrium.system, equilibrium.point)


@rule()
def cited_stability(check: Checker, cited: Cited, equilibrium: Equilibrium) -> Stable:
    kinds = (Behaviour.UNIFORMLY_STABLE, Behaviour.LOCALLY_STABLE, Behaviour.GLOBALLY_STABLE)
    _at(check, found := _property(check, cited, equilibrium.system, *kinds), equilibrium)
    return Stable(equilibrium, found.behaviour is not Behaviour.UNIFORMLY_STABLE)
