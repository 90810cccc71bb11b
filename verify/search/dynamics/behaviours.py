"""Which rules lead to each fact about the whole model, and which facts to each property."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from verify.kernel.checker import Settled
from verify.kernel.decoding import Fact
from verify.kernel.models import Behaviour, Property
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import ZERO, Domain, Node, Rel, Sym
from verify.kernel.syntax.trees import free_symbols
from verify.kernel.theorems.solutions import citations, properties
from verify.kernel.theorems.solutions.facts import (
    Bounded,
    Equilibrium,
    Eventually,
    Permanent,
    Stable,
    TendsTo,
    Unstable,
)
from verify.language.claims import Route
from verify.logic.findings import Prose, Undecided, point_prose
from verify.search.drafts import Draft
from verify.search.dynamics import small_delays
from verify.search.dynamics.boundaries import boundary_points
from verify.search.dynamics.bounds import consequences
from verify.search.dynamics.citations import cited_at
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.followers import Core, core_of
from verify.search.dynamics.local.equilibria import equilibrium_at
from verify.search.dynamics.local.stability import linearly_stable
from verify.search.dynamics.lyapunov import attraction
from verify.search.dynamics.refutation.constraints import unstable


@dataclass(frozen=True)
class Question:
    """Each method returns a fact about the whole model, or says what was missing."""

    flow: Flow
    route: Route = Route()  # noqa: RUF009

    @property
    def draft(self) -> Draft:
        return self.flow.draft

    @property
    def unguided(self) -> bool:
        return self.route.lyapunov is None and self.route.dulac is None

    def equilibrium(self, at: Point | None) -> Equilibrium | Undecided:
        return self.flow.once(equilibrium_at, at)

    def core(self, spoken_of: Collection[str], *, converging: bool = False) -> Core:
        named = free_symbols(*(f for f in (self.route.lyapunov, self.route.dulac) if f is not None))
        kept = named if converging else (*spoken_of, *named)
        return self.flow.once(core_of, kept, tuple(spoken_of))

    def bounded(self, species: Sequence[str]) -> Bounded | Undecided:
        core = self.core(species)
        if found := core.lasting(self._cited(core, Bounded, species)):
            return found
        if self.route.lyapunov is None and (found := core.lasting(consequences.bounded(core.flow))):
            return found
        for whole in self._some_equilibria():
            own = attraction.bounded(core.flow, core.equilibrium(whole), self.route)
            if found := core.lasting(own):
                return found
        return _failure(core, "No Lyapunov function was found that bounds the solutions.")

    def permanent(self, species: Sequence[str]) -> Permanent | Undecided:
        core = self.core(species)
        own = self._cited(core, Permanent, species)
        if own is None and self.route.lyapunov is None:
            own = consequences.permanent(core.flow, species)
        found = core.lasting(own)
        for whole in () if found else self._some_equilibria():
            if not isinstance(limit := self.attraction(whole, species)[0], Undecided):
                found = self.draft.apply(properties.limits_bound, limit, tuple(species))
        if isinstance(found, Permanent):
            return found
        return _failure(
            core, "No common positive lower bound was found for ", *listed(species), "."
        )

    def extinct(self, species: Sequence[str]) -> TendsTo | Undecided:
        core = self.core(species)
        for fact in core.flow.given if self.unguided else ():
            gone = isinstance(fact, TendsTo) and all(fact.point.get(x) is ZERO for x in species)
            if gone and isinstance(fact, TendsTo) and fact.system is core.flow.system:
                return core.lasting(fact) or _failure(core)
        own = consequences.extinct(core.flow, species) if self.route.lyapunov is None else None
        if found := core.lasting(own):
            return found
        for whole in self._some_equilibria(absent=species):
            if not isinstance(limit := self.attraction(whole, species)[0], Undecided):
                return limit
        return _failure(
            core, "Neither the fluctuation lemma nor a Lyapunov function shows extinction."
        )

    def eventually(self, bound: Rel) -> Eventually | Undecided:
        core = self.core(free_symbols(bound))
        cited = (f for f in core.flow.given if isinstance(f, Eventually) and f.bound is bound)
        own = next((fact for fact in cited if fact.system is core.flow.system), None)
        if found := core.lasting(own or consequences.eventual_bound(core.flow, bound)):
            return found
        return _failure(core, "The eventual bound ", bound, " does not follow from those found.")

    def linearly_stable(self, whole: Equilibrium) -> Stable | Undecided:
        cited = cited_at(self.flow, citations.cited_stability, whole)
        if cited and cited.asymptotically:
            return cited
        return small_delays.stable(self.flow, whole) or self.flow.once(linearly_stable, whole)

    def stable(self, whole: Equilibrium) -> Stable | Undecided:
        if self.route.lyapunov is None:
            cited = cited_at(self.flow, citations.cited_stability, whole)
            if not isinstance(linear := cited or self.linearly_stable(whole), Undecided):
                return linear
        core = self.core(self.flow.system.states, converging=True)
        own = attraction.stability(core.flow, core.equilibrium(whole), self.route)
        found = core.stable(own, whole)
        return found or Undecided(
            ("Neither linearisation nor a Lyapunov function shows stability.",)
        )

    def unstable(self, whole: Equilibrium) -> Unstable | Undecided:
        return unstable(self.flow, whole)

    def attraction(
        self, whole: Equilibrium, species: Sequence[str] = ()
    ) -> tuple[TendsTo | Undecided, Stable | None]:
        """That the species tend to the equilibrium; and stability, if that comes with it."""
        if self.unguided and (cited := cited_at(self.flow, citations.cited_attraction, whole)):
            return cited, None
        core = self.core(species or self.flow.system.states, converging=True)
        own = core.equilibrium(whole)
        limit = cited_at(core.flow, citations.cited_attraction, own) if self.unguided else None
        stable = None
        if limit is None and (found := attraction.convergence(core.flow, own, self.route)):
            limit, stable = found
        if limit := core.converging(limit, whole):
            return limit, None if species else core.stable(stable, whole)
        if self.unguided and attraction.is_linear(self.flow):
            linear = self.linearly_stable(whole)
            if isinstance(linear, Stable) and (limit := attraction.linearly(self.flow, linear)):
                return limit, linear
        reason = (
            "No Lyapunov function, Dulac weight or fluctuation argument was found that shows "
            "attraction. A route may help: `lyapunov`, `dulac` or eventual `bounds`."
        )
        return _failure(core, *small_delays.missing(core.flow, own), reason), None

    def _cited(self, core: Core, kind: type[Bounded], species: Sequence[str]) -> Bounded | None:
        for fact in core.flow.given if self.unguided else ():
            fits = isinstance(fact, kind) and fact.states.issuperset(species)
            if fits and isinstance(fact, Bounded) and fact.system is core.flow.system:
                return fact
        return None

    def _some_equilibria(self, absent: Sequence[str] = ()) -> Iterator[Equilibrium]:
        """Equilibria at which the `absent` states are zero; with none absent, the positive one."""
        points = boundary_points(self.flow.system, self.flow.known, absent) if absent else [None]
        found = map(self.equilibrium, points)
        return (each for each in found if isinstance(each, Equilibrium))


def listed(states: Sequence[str]) -> Prose:
    return tuple(part for state in states for part in (", ", Sym(state)))[1:]


def _failure(core: Core, *reason: str | Node) -> Undecided:
    """With the first thing that was missing."""
    return Undecided((*consequences.missing(core.flow), *reason))


def affirmed(question: Question, wanted: Property) -> Settled | Undecided:
    """That the behaviour is there. If the property is negated, that refutes it."""
    draft, flow = question.draft, question.flow
    species = wanted.species or flow.system.states
    local = (Behaviour.LOCALLY_STABLE, Behaviour.UNIFORMLY_STABLE, Behaviour.UNSTABLE)
    if wanted.behaviour not in local and isinstance(flow.posed, Undecided):
        return flow.posed
    if wanted.behaviour.is_of_an_equilibrium:
        if isinstance(whole := question.equilibrium(wanted.at), Undecided):
            return whole
        return _at_equilibrium(question, wanted.behaviour, whole)
    match wanted.behaviour:
        case Behaviour.POSITIVE:
            for x in (x for x in species if flow.system.domains[x] is not Domain.POSITIVE):
                return Undecided(("The initial data of ", Sym(x), " need not be positive."))
            kept = question.core(species).flow.invariant
            return _by(
                draft, properties.is_positive, ("Solutions stay positive.",), flow.posed, kept
            )
        case Behaviour.BOUNDED:
            say: Prose = ("Solutions exist for all time, and are bounded.",)
            return _by(draft, properties.is_bounded, say, question.bounded(species))
        case Behaviour.PERMANENT:
            say = ("In the limit, common positive bounds hold for ", *listed(species), ".")
            return _by(draft, properties.is_bounded, say, question.permanent(species))
        case Behaviour.EXTINCT:
            say = ("In the limit there is no ", *listed(species), ".")
            return _by(draft, properties.is_extinct, say, question.extinct(species))
    bound = properties.stated_bound(wanted)
    say = ("In the limit ", bound, ".")
    return _by(draft, properties.has_eventual_bound, say, question.eventually(bound))


def _at_equilibrium(
    question: Question, behaviour: Behaviour, whole: Equilibrium
) -> Settled | Undecided:
    draft, point = question.draft, point_prose(tuple(whole.point.items()))

    def said(words: str) -> Prose:
        return ("The equilibrium ", *point, f" {words}.")

    if behaviour is Behaviour.UNSTABLE:
        return _by(draft, properties.is_unstable, said("is unstable"), question.unstable(whole))
    if behaviour is Behaviour.UNIFORMLY_STABLE:
        return _by(draft, properties.is_stable, said("is uniformly stable"), question.stable(whole))
    linear = None
    if behaviour is Behaviour.LOCALLY_STABLE and question.unguided:
        linear = question.linearly_stable(whole)
        if isinstance(linear, Stable) or isinstance(question.flow.posed, Undecided):
            return _by(
                draft, properties.is_stable, said("is locally asymptotically stable"), linear
            )
    limit, stable = question.attraction(whole)
    if behaviour is Behaviour.GLOBALLY_ATTRACTIVE or isinstance(limit, Undecided):
        say = said("attracts every solution")
        return _by(draft, properties.is_attractive, say, linear or limit, whole)
    if isinstance(stays := stable or replace(question, route=Route()).stable(whole), Undecided):
        return Undecided(("Every solution tends to the equilibrium. ", *stays.reason))
    say = said("is stable, and attracts every solution")
    return _by(draft, properties.is_globally_stable, say, limit, stays)


def _by(
    draft: Draft, rule: Callable[..., Settled], say: Prose, *facts: Fact | Undecided
) -> Settled | Undecided:
    for missing in (fact for fact in facts if isinstance(fact, Undecided)):
        return missing
    found = draft.apply(rule, *facts, say=say, hard=True)
    return found or Undecided(("The last step was not shown: ", *draft.obstacle.reason, "."))
