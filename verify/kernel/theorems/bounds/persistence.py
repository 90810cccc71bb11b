"""Persistence: one positive number bounds the lower limits of a state along all solutions.

1. In a compact enclosure, let the growth of x be positive where x = 0. By the fluctuation lemma it
   is not where x is least, and the points at which it is not form a compact set.
2. Let a group of positive states have the rates A u, where A is continuous on a compact region and
   may act on past values too. Let no entry be negative but those of a state on its own present
   value, and let entries that are positive on the region connect the group strongly. The *face* is
   the limit set of the sequences on which u tends to 0, also at all earlier times. Add up the
   entries of A for each pair of states. If on the face that is one matrix, and a leading minor of
   its negative is negative, then each state of the group persists. For a single state the entry
   need not be constant, and the rate need only be at least A u.

Both hold for the uniform enclosure of a limit system too. In 2, the rates and A are then those of
the system with its small parameters, and what is asked on the region is asked of their limits.

The proof of 2 is in docs/proofs.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from verify.kernel.checker import Checker, rule
from verify.kernel.errors import require
from verify.kernel.syntax.matrices import diagonal_blocks, leading_minors
from verify.kernel.syntax.terms import ZERO, Domain, Sym, Term, any_of, eq, total
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.bounds.comparison import weighted
from verify.kernel.theorems.bounds.extremes import Inequality, between, of_extremes
from verify.kernel.theorems.bounds.fluctuation import Growth
from verify.kernel.theorems.bounds.regions import Enclosure, Region, with_lower
from verify.kernel.theorems.solutions.perturbations import Uniform
from verify.kernel.theorems.solutions.systems import System

_Enclosure = TypeVar("_Enclosure", bound=Enclosure)


@dataclass(frozen=True, eq=False)
class Face(Enclosure):
    region: Region | Uniform
    group: tuple[str, ...]


def persisting(check: Checker, enclosure: _Enclosure, *states: str) -> _Enclosure:
    require(enclosure.compact, "the solutions have no common upper bounds")
    for x in states:
        enclosure = with_lower(enclosure, x, check.introduce(x, "min", Domain.POSITIVE))
    return enclosure


@rule()
def repelled(check: Checker, growth: Growth) -> Enclosure:
    enclosure, x = growth.enclosure, growth.state
    require(not growth.greatest, "the growth is known where the state is greatest")
    empty = enclosure.closure(check.space).given(enclosure.there(eq(Sym(x), 0)))
    check.holds(enclosure.there(growth.term > 0), on=empty)
    return persisting(check, enclosure, x)


@rule()
def face(check: Checker, region: Region | Uniform, group: tuple[str, ...]) -> Face:
    require(region.compact, "the solutions have no common upper bounds")
    require(set(group) <= set(region.free), "the group must be of free states")
    absent = {x: ZERO for x in region.free if x in group}
    limits = {x: substitute(value, absent) for x, value in region.limits.items()} | absent
    return Face(
        region.system, region.bounds, region.upper, region.lower, limits, region, (*absent,)
    )


def source(region: Enclosure) -> System:
    """The system of whose solutions it speaks."""
    return region.system.source if isinstance(region, Uniform) else region.system


def limit(region: Enclosure, term: Term) -> Term:
    return region.system.limit(term) if isinstance(region, Uniform) else term


def summed(face: Face, entries: Mapping[str, Mapping[str, Term]]) -> list[list[Term]]:
    columns = [source(face.region).copies(y) for y in face.group]
    sums = [[total(*(entries[x].get(u, 0) for u in own)) for own in columns] for x in face.group]
    return [[limit(face.region, entry) for entry in line] for line in sums]


@rule("Uniform persistence by invasion")
def invades(
    check: Checker,
    face: Face,
    entries: Mapping[str, Mapping[str, Term]],
    links: tuple[tuple[str, str], ...] = (),
    known: tuple[Inequality, ...] = (),
) -> Region | Uniform:
    """The `links` are the positive entries, each as a state and a variable that feeds it."""
    region, system, group = face.region, source(face.region), face.group
    domain, closure = system.domain(check.space), region.closure(check.space)
    for x in group:
        require(system.domains[x] is Domain.POSITIVE, x, " may start at zero")
        require({*map(system.state_of, entries[x])} <= {*group}, "an entry acts outside the group")
        region.continuous(check, *(limit(region, entry) for entry in entries[x].values()))
        rate, linear = system.rates[x], weighted(entries[x])
        check.holds(rate >= linear if len(group) == 1 else eq(rate, linear), on=domain)
        weak = (a for name, a in entries[x].items() if name != x and (x, name) not in links)
        check.holds((entry >= 0 for entry in weak), on=domain)
    check.holds(
        (region.there(limit(region, entries[x][name]) > 0) for x, name in links), on=closure
    )
    fed = {(x, y) for x, name in links for y in group if name in system.copies(y)}
    require(len(diagonal_blocks(group, fed)) == 1, "the links do not connect the group")
    matrix = [[-face.reduced(entry) for entry in line] for line in summed(face, entries)]
    moving = system.variables_in(*(entry for line in matrix for entry in line))
    require(len(group) == 1 or not moving, "the matrix varies on the face")
    space = (
        of_extremes(face.closure(check.space), face, known) if known else face.closure(check.space)
    )
    space = space.within(*(bound for name in moving if known for bound in between(face, name)))
    check.holds(any_of(*(minor < 0 for minor in reversed(leading_minors(matrix)))), on=space)
    return persisting(check, region, *group)
