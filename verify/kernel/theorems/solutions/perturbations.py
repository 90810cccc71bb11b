"""A system as its small parameters, and with them its delays, tend to 0.

They are the last of the symbols that the statement takes sufficiently small, so all others stay
fixed meanwhile. A term in the statement's own symbols is continuous in them wherever it is defined.

The *uniform* enclosure is one of the limit system. Its one limit set holds the limits of the points
of the regions of the system itself, as those parameters tend to 0. If the regions lie in one
compact box, that set consists of solutions of the limit system that exist for all real times
(Arzelà and Ascoli). They may lie on the boundary. But the rates are Lipschitz up to it, so over any
finite time they are limits of solutions in the domain, and the fluctuation lemma holds along them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from verify.kernel.checker import Checker, rule
from verify.kernel.errors import require
from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import ZERO, Domain, Formula, Pow, Sym, Term, eq
from verify.kernel.syntax.trees import free_symbols, is_algebraic, substitute, subterms
from verify.kernel.theorems.bounds.regions import Enclosure, Region, with_lower
from verify.kernel.theorems.solutions.existence import lipschitz
from verify.kernel.theorems.solutions.facts import Invariant
from verify.kernel.theorems.solutions.systems import Role, System

_Node = TypeVar("_Node", Term, Formula)


@dataclass(frozen=True, eq=False)
class LimitSystem(System):
    """It has no delay, no input and no constraint."""

    source: System
    small: tuple[str, ...]
    symbols: tuple[str, ...]
    """The statement's own. Other constants may vary with the small parameters at will."""

    def limit(self, node: _Node, *, delayed: bool = False) -> _Node:
        """Of a term in the variables of the source; it is the limit wherever it has a value. If
        `delayed`, the past states stay apart from the present ones."""
        present: dict[str, Term] = self.source.undelayed
        own = {*self.symbols, *self.states, *present}
        require(is_algebraic(node) and own >= {*free_symbols(node)}, node, " may have no limit")
        exponents = free_symbols(*(p.exponent for p in subterms(node) if isinstance(p, Pow)))
        require(set(self.small).isdisjoint(exponents), node, " has a small exponent")
        return substitute(node, dict.fromkeys(self.small, ZERO) | ({} if delayed else present))


@dataclass(frozen=True, eq=False)
class Uniform(Enclosure):
    system: LimitSystem


@rule()
def limit_system(
    check: Checker,
    source: System,
    small: tuple[str, ...],
    rates: Mapping[str, Term],
    closed: tuple[str, ...] = (),
) -> LimitSystem:
    """The `rates` are the limits, in any form. The `closed` states may start at zero in it."""
    last = check.space.regime.limits[-len(small) :]
    require(small and last == tuple((x, Size.SMALL) for x in small), "these are not chosen last")
    signed = {x: Domain.NONNEGATIVE for x in closed if source.domains[x] is Domain.POSITIVE}
    own, domains = {x: rates[x] for x in source.states}, {**source.domains, **signed}
    symbols = (*check.space.regime.before(small[0]), *small)
    found = LimitSystem(own, domains, (), (), {}, {}, Role.OTHER, source, small, symbols)
    check.mentions(source.states, *own.values())
    check.holds(eq(found.limit(copy.lag), 0) for copy in source.delayed)
    limits = (eq(rate, found.limit(source.rates[x])) for x, rate in own.items())
    check.holds(limits, on=found.domain(check.space))
    return found


@rule()
def uniform_region(
    check: Checker,
    system: LimitSystem,
    kept: Invariant,
    region: Region,
    upper: Mapping[str, Term],
    lower: Mapping[str, Term],
) -> Uniform:
    """The bounds are those of the region, in the statement's own symbols."""
    require(kept.system is system and region.system is system.source, "these are other systems")
    check.holds(region.upper[x] <= upper[x] for x in system.states)
    check.holds(region.lower[x] >= value for x, value in lower.items())
    found = Uniform(system, (), {}, {}, {})
    for x in system.states:
        top = check.define(x, "top", system.limit(upper[x]), Domain.NONNEGATIVE)
        found = replace(found, bounds=(*found.bounds, Sym(x) <= top), upper={**found.upper, x: top})
    for x, value in lower.items():
        least = check.define(x, "bottom", system.limit(value), Domain.POSITIVE)
        found = with_lower(found, x, least)
    source, closed = system.source, {*system.states} - {*lower}
    rates = (system.limit(rate, delayed=True) for rate in source.rates.values())
    closure = source.domain(check.space, closed)
    check.holds(lipschitz(source, (*rates, *system.rates.values())), on=closure)
    return found
