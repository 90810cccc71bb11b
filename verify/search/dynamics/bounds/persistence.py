"""Positive lower bounds without a formula: states that grow when rare, alone or as a group."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar, cast

from verify.kernel.syntax.matrices import diagonal_blocks, leading_minors
from verify.kernel.syntax.terms import ZERO, Domain, Sym, Term, any_of, eq, total
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.bounds import persistence as rules
from verify.kernel.theorems.bounds.cohorts import cohort_persists
from verify.kernel.theorems.bounds.persistence import Face
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.solutions.perturbations import Uniform
from verify.kernel.theorems.solutions.systems import System
from verify.logic.findings import Prose
from verify.logic.rational import simplified
from verify.search.dynamics.boundaries import boundary_points
from verify.search.dynamics.bounds.fluctuation import (
    by_inequalities,
    fixing,
    growth,
    neighbourhoods,
    on_closure,
)
from verify.search.dynamics.estimates import apparent_sign, divides, summands
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.positivity import cohort_of

_Entries: TypeAlias = Mapping[str, Mapping[str, Term]]
"""For each state of a group, the coefficients of the group's variables in its rate."""
_Region = TypeVar("_Region", Region, Uniform)


def with_persistence(flow: Flow, region: _Region) -> _Region:
    while region.compact and (found := next(filter(None, _attempts(flow, region)), None)):
        region = found
    return region


def _attempts(flow: Flow, region: _Region) -> Iterator[_Region | None]:
    draft, system = flow.draft, rules.source(region)
    positive = (x for x in system.states if system.domains[x] is Domain.POSITIVE)
    unsure = [x for x in positive if x not in region.lower and region.limits.get(x) is not ZERO]
    for x in unsure:
        say = (Sym(x), " grows whenever it is small, and so persists.")
        if (least := growth(flow, region, x, False)) is not None:
            yield cast("_Region | None", draft.apply(rules.repelled, least, say=say))
        if isinstance(region, Region) and (stage := cohort_of(draft, system, x)) is not None:
            say = (Sym(x), " persists, since its births do.")
            yield cast("_Region | None", draft.apply(cohort_persists, region, stage, say=say))
        if x in region.free and least is not None:
            exact = least.per_capita and not least.at_records
            yield _invades(flow, region, {x: {x: least.term}} if exact else _entries(system, [x]))
    free = [x for x in unsure if x in region.free]
    gains = (
        (x, part) for x in free for part in summands(system.rates[x]) if apparent_sign(part) > 0
    )
    fed = {
        (x, system.state_of(u) or u)
        for x, p in gains
        for u in system.variables_in(p)
        if divides(u, p)
    }
    for block in (block for block in diagonal_blocks(free, fed) if len(block) > 1):
        yield _invades(flow, region, _entries(system, block))


def _entries(system: System, group: Sequence[str]) -> _Entries | None:
    """A loss is put down to the state itself, and a gain to another, where there is a choice."""
    entries: dict[str, dict[str, Term]] = {x: {} for x in group}
    names = [name for x in group for name in system.copies(x)]
    for x, part in [(y, part) for y in group for part in summands(system.rates[y])]:
        if not (factors := [name for name in names if divides(name, part)]):
            return None
        name = max(factors, key=x.__eq__) if apparent_sign(part) < 0 else min(factors, key=x.__eq__)
        entries[x][name] = entries[x].get(name, ZERO) + simplified(part / Sym(name))
    return entries


def _invades(flow: Flow, region: _Region, entries: _Entries | None) -> _Region | None:
    draft, system = flow.draft, flow.system
    if entries is None or (face := draft.apply(rules.face, region, tuple(entries))) is None:
        return None
    group, closure = face.group, on_closure(flow, region)
    pairs = ((x, name) for x in group for name in entries[x] if name != x)
    feeds = {(x, name): rules.limit(region, entries[x][name]) > 0 for x, name in pairs}
    links = [link for link, positive in feeds.items() if closure.show(region.there(positive))]
    matrix = [[-face.reduced(entry) for entry in line] for line in rules.summed(face, entries)]
    moving = map(system.state_of, system.variables_in(*(a for line in matrix for a in line)))
    others = list(dict.fromkeys(filter(None, moving)))
    say: Prose = (total(*map(Sym, group)), " grows whenever it stays small, and so persists.")
    first = [(x, side) for x in others for side in (True, False)]
    for used, last in neighbourhoods(flow, face, first) if len(group) == 1 else ():
        if found := draft.apply(rules.invades, face, entries, links, used, say=say, hard=last):
            return cast(_Region, found)
    for fixed in _resident_states(flow, face, others, matrix) if others else [face]:
        if found := draft.apply(rules.invades, fixed, entries, links, say=say, hard=True):
            return cast(_Region, found)
    return None


def _resident_states(
    flow: Flow, face: Face, others: list[str], matrix: list[list[Term]]
) -> Iterator[Face]:
    """The face with the other states fixed at an equilibrium that the group seems to invade."""
    for point in map(dict, boundary_points(flow.system, flow.known, face.group)):
        values = flow.system.at_all_times(point)
        minors = leading_minors([[substitute(a, values) for a in line] for line in matrix])
        if flow.system.variables_in(*minors) or flow.known.refute(any_of(*(m < 0 for m in minors))):
            continue
        fixed: Face | None = face
        for x, value in [(Sym(name), point[name]) for name in others]:
            if fixed is not None and (above := by_inequalities(flow, fixed, x <= value)):
                below = [] if value is ZERO else [by_inequalities(flow, fixed, x >= value)]
                say = (
                    "Without ",
                    total(*map(Sym, face.group)),
                    ", ",
                    eq(x, value),
                    " in the limit.",
                )
                fixed = fixing(flow, fixed, x.name, value, above, *below, say=say)
            else:
                fixed = None
        yield from filter(None, [fixed])
