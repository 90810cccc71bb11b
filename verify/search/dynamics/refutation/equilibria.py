"""Reasons for failure that the equilibria give, at exact parameters.

Floating point finds the equilibria and their roots. Only one that seems to matter is made exact.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from verify.kernel.checker import Settled
from verify.kernel.models import Behaviour
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import Domain, Num, rational_value
from verify.kernel.theorems.solutions.facts import Equilibrium, Stable
from verify.kernel.witnesses.reasons import equilibria as rules
from verify.kernel.witnesses.reasons import limits
from verify.kernel.witnesses.reasons.equilibria import ATTRACTION, STABILITY
from verify.kernel.witnesses.reasons.fixed_points import permanence_needs_equilibrium
from verify.kernel.witnesses.reasons.stable_manifolds import thin_stable_set
from verify.logic.findings import Prose, Undecided, point_prose
from verify.search.dynamics.local.equilibria import equilibrium_at
from verify.search.dynamics.local.stability import linearly_stable, linearly_unstable
from verify.search.dynamics.refutation.cases import Case
from verify.search.dynamics.refutation.constraints import free_states, restricted, unstable
from verify.search.dynamics.refutation.enclosures import approximately, equilibrium_near
from verify.search.dynamics.refutation.exclusion import failure_at_limit
from verify.search.tasks import Refutation
from verify.stress.points.screening import Screen
from verify.stress.simulation.equilibria import (
    characteristic_roots,
    evaluated,
    find_equilibria,
    invariant_faces,
)
from verify.stress.simulation.linearisation import Linearisation, linearise

_MOST_EQUILIBRIA = 40


@dataclass(frozen=True)
class _Candidate:
    """What seems to be an equilibrium."""

    case: Case
    linear: Linearisation
    values: Mapping[str, float]
    at: Point | None = None
    """If the claim names it."""

    @cached_property
    def fact(self) -> Equilibrium | None:
        if self.at is None:
            return equilibrium_near(self.case, self.linear, self.values)
        found = equilibrium_at(self.case.flow, self.at)
        return None if isinstance(found, Undecided) else found

    @property
    def exact(self) -> Point:
        point = tuple(self.fact.point.items()) if self.fact else ()
        return point if all(isinstance(value, Num) for _, value in point) else ()

    @property
    def prose(self) -> Prose:
        return point_prose(self.exact) or approximately(self.values)

    def differs(self, other: _Candidate, states: Collection[str]) -> list[str]:
        return [x for x in states if not np.isclose(self.values[x], other.values[x], 1e-9, 0)]

    def leading_root(self, states: Collection[str]) -> complex:
        """Of a closed part of the model, the root nearest in angle to the positive axis: slow roots
        are the ones approximated well."""
        model = self.case.model
        part = replace(model, states=tuple(s for s in model.states if s.name in states))
        if not states or (linear := linearise(part)) is None:
            return 0j
        columns = {x: np.float64(value) for x, value in self.values.items()}
        roots = characteristic_roots(linear, columns, 1, 24)[0]
        return complex(roots[np.argmin(abs(np.angle(np.where(roots == 0, 1j, roots))))])


def by_equilibria(case: Case) -> Refutation | None:
    rests = _candidates(case)
    targets = _targets(case, rests)
    if (target := next(iter(targets), None)) is not None:
        doubled = (_by_rival(case, target, rival) for rival in targets[1:])
        if last := next(filter(None, doubled), None) or _by_roots(case, target):
            return case.refutation(last)
    return next(filter(None, _by_limits(case, rests, target)), None)


def stated_equilibrium(case: Case) -> Equilibrium | None:
    """If the claim holds, the one of which it speaks."""
    return next(filter(None, (rest.fact for rest in _targets(case, _candidates(case)))), None)


def _candidates(case: Case) -> list[_Candidate]:
    if (linear := case.linear) is None:
        return []
    domains = [case.flow.system.domains[x] for x in linear.states]
    _, found = find_equilibria(linear, domains, invariant_faces(linear, domains), {}, 1, 16)
    columns = found.T.tolist()[:_MOST_EQUILIBRIA]
    return [_Candidate(case, linear, dict(zip(linear.states, c, strict=True))) for c in columns]


def _targets(case: Case, rests: list[_Candidate]) -> list[_Candidate]:
    if case.linear is None or not case.wanted.behaviour.is_of_an_equilibrium:
        return []
    if (at := case.wanted.at) is None:
        return [rest for rest in rests if min(rest.values.values()) > 0]
    values = evaluated([value for _, value in case.rounded(at)], {}, 1)[:, 0].tolist()
    return [_Candidate(case, case.linear, dict(zip(dict(at), values, strict=True)), worked_out(at))]


def worked_out(point: Point) -> Point:
    """The point with its rational values as plain numbers."""
    values = ((name, term, rational_value(term)) for name, term in point)
    return tuple((name, term if value is None else Num(value)) for name, term, value in values)


def without_positive_equilibrium(case: Case) -> Refutation | None:
    wanted, system, linear = case.wanted, case.flow.system, case.linear
    unnamed = wanted.behaviour.is_of_an_equilibrium and wanted.at is None
    if linear is None or not (unnamed or wanted.behaviour is Behaviour.PERMANENT):
        return None
    positive, inside = (
        [Domain.POSITIVE] * len(linear.states),
        np.ones((len(linear.states), 1), bool),
    )
    if find_equilibria(linear, positive, inside, {}, 1, 32)[0].size:
        return None
    if unnamed:
        say = ("There is no positive equilibrium.",)
        last = case.draft.apply(rules.no_positive_equilibrium, system, say=say, hard=True)
    elif not linear.lags and case.kept:
        say = ("There is no positive equilibrium, and a permanent system has one.",)
        rule = permanence_needs_equilibrium
        last = case.draft.apply(rule, case.free, case.kept, say=say, hard=True)
    else:
        last = None
    return case.refutation(last)


def _by_rival(case: Case, target: _Candidate, other: _Candidate) -> Settled | None:
    apart = other.differs(target, free_states(case.flow.system))
    if not (apart and case.free and target.fact and other.fact):
        return None
    say = ("There are two positive equilibria: ", *target.prose, " and ", *other.prose, ".")
    facts = (case.free, target.fact, other.fact)
    return case.draft.apply(
        rules.two_positive_equilibria, *facts, apart[0], say=say, ask=case.numerically
    )


def _by_roots(case: Case, target: _Candidate) -> Settled | None:
    flow, behaviour = case.flow, case.wanted.behaviour
    if behaviour is Behaviour.UNSTABLE:
        if not (target.leading_root(flow.system.states).real < 0 and target.fact):
            return None
        say = ("The equilibrium ", *target.prose, " is locally asymptotically stable.")
        stable = linearly_stable(flow, target.fact)
        known = isinstance(stable, Stable)
        return case.draft.apply(rules.contrary_stability, stable, say=say) if known else None
    root = target.leading_root(free_states(flow.system))
    if not (root.real > 1e-12 * abs(root) and target.fact):
        return None
    shown = f"{root.real:.3g}" + (f" ± {abs(root.imag):.3g}i" if root.imag else "")
    say = ("The equilibrium ", *target.prose, f" is unstable: it has a root near {shown}.")
    if behaviour in STABILITY and not isinstance(fact := unstable(flow, target.fact), Undecided):
        return case.draft.apply(rules.contrary_stability, fact, say=say)
    if behaviour not in ATTRACTION or not (free := case.free) or free.system.has_delay:
        return None
    own = linearly_unstable(flow.of(free.system), restricted(flow, target.fact, free))
    if isinstance(own, Undecided) or not case.kept:
        return None
    say += (" So the solutions that tend to it are exceptions.",)
    return case.draft.apply(thin_stable_set, free, case.kept, target.fact, own, say=say)


def _by_limits(
    case: Case, rests: list[_Candidate], target: _Candidate | None
) -> Iterator[Refutation | None]:
    """An equilibrium is the limit of an admissible solution if it lies in the domain, or if it lies
    on its boundary and is asymptotically stable."""
    system, wanted, draft = case.flow.system, case.wanted, case.draft
    states = free_states(system)
    failure = failure_at_limit(case.rounded(wanted), system.states, states)
    rival = target if wanted.behaviour in ATTRACTION and wanted.at is None else None

    def on_boundary(rest: _Candidate) -> bool:
        return any(rest.values[x] <= 0 for x in states if system.domains[x] is Domain.POSITIVE)

    for rest in sorted(rests, key=on_boundary):
        with np.errstate(all="ignore"):
            fails = Screen({x: np.float64(v) for x, v in rest.values.items()}).margin(failure) > 0
        if not (fails or (rival and rest.differs(rival, states) and rival.fact)):
            continue
        if on_boundary(rest) and not rest.leading_root(states).real < 0:
            continue
        if not ((free := case.free) and rest.fact):
            continue
        limit, start = None, rest.exact * (not on_boundary(rest) and free.system is system)
        if on_boundary(rest):
            say = ("The boundary equilibrium ", *rest.prose, " is locally asymptotically stable, ")
            say += ("so positive solutions that start near it tend to it.",)
            part = case.flow.of(free.system)
            if isinstance(own := linearly_stable(part, restricted(part, rest.fact, free)), Stable):
                limit = draft.apply(limits.attracted_solution, free, own)
        else:
            say = ("The solution that starts at the equilibrium ", *rest.prose, " stays there.")
            limit = draft.apply(limits.constant_solution, free, rest.fact, ask=case.numerically)
        if limit is not None:
            meant = None if fails or rival is None else rival.fact
            last = draft.apply(limits.contrary_limit, limit, meant, say=say, ask=case.numerically)
            yield case.refutation(last, start)
