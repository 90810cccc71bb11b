"""From the system without its delays and small parameters, to the system with small ones."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import ZERO, Node, Sym, Term, eq
from verify.kernel.syntax.trees import free_symbols, rewrite, substitute
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.local import small_delays as rules
from verify.kernel.theorems.local.linearisation import LinearlyUnstable, same_equilibrium
from verify.kernel.theorems.local.small_delays import StillStable
from verify.kernel.theorems.lyapunov.stability import Attractor
from verify.kernel.theorems.solutions.facts import Equilibrium, Invariant, TendsTo
from verify.kernel.theorems.solutions.perturbations import (
    LimitSystem,
    Uniform,
    limit_system,
    uniform_region,
)
from verify.kernel.theorems.solutions.systems import System
from verify.logic.findings import Prose, Undecided, point_prose
from verify.logic.rational import simplified
from verify.search.algebra.relevance import sorted_out
from verify.search.dynamics.bounds.persistence import with_persistence
from verify.search.dynamics.bounds.regions import regions
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.local.equilibria import equilibrium_at
from verify.search.dynamics.local.stability import linearly_stable, linearly_unstable

Attraction: TypeAlias = Callable[[Flow, Equilibrium], TendsTo | None]


@dataclass(frozen=True, eq=False)
class _Limit:
    flow: Flow
    system: LimitSystem
    equilibrium: Equilibrium
    own: Equilibrium
    """That of the system itself."""
    path: Mapping[str, Term]
    """The same in closed form, if it has one."""

    @property
    def small(self) -> Prose:
        return tuple(part for x in self.system.small for part in (" and ", Sym(x)))[1:]


def stable(flow: Flow, equilibrium: Equilibrium) -> StillStable | None:
    return next(filter(None, (_stable(each) for each in _limits(flow, equilibrium))), None)


def unstable(flow: Flow, equilibrium: Equilibrium) -> LinearlyUnstable | None:
    for limit in _limits(flow, equilibrium):
        fact = limit.flow.once(linearly_unstable, limit.equilibrium)
        say = ("That root stays in the right half-plane for small ", *limit.small, ".")
        if not isinstance(fact, Undecided):
            return flow.draft.apply(rules.still_unstable, fact, limit.own, limit.path, say=say)
    return None


def attracts(flow: Flow, equilibrium: Equilibrium, attraction: Attraction) -> Attractor | None:
    """`attraction` is asked about the limit system."""
    for limit in _limits(flow, equilibrium):
        if not (near := _stable(limit)) or not (uniform := flow.once(_uniform, limit)):
            continue
        if (fact := attraction(limit.flow, limit.equilibrium)) is not None:
            say = ("So for small ", *limit.small, " too, the equilibrium attracts every solution.")
            return flow.draft.apply(rules.still_attracts, near, fact, uniform, say=say)
    return None


def missing(flow: Flow, equilibrium: Equilibrium) -> Prose:
    """The premise at which `attracts` stopped, and a space; or nothing."""
    for limit in _limits(flow, equilibrium):
        opening = ("With ", *limit.small, " at 0, ")
        if not _stable(limit):
            return (*opening, "the equilibrium was not shown to be linearly stable. ")
        if not flow.once(_uniform, limit):
            return ("Permanence was not shown to be uniform in small ", *limit.small, ". ")
        return (*opening, "attraction was not shown; an earlier claim under `uses` may give it. ")
    return ()


def _stable(limit: _Limit) -> StillStable | None:
    if isinstance(fact := limit.flow.once(linearly_stable, limit.equilibrium), Undecided):
        return None
    say = ("The roots stay in the left half-plane for small ", *limit.small, ".")
    return limit.flow.draft.apply(rules.still_stable, fact, limit.own, limit.path, say=say)


def _limits(flow: Flow, equilibrium: Equilibrium) -> Iterator[_Limit]:
    """The fewer symbols go to 0, the more of the system is kept."""
    entries, system = flow.draft.statement.sufficiently, flow.system
    last = [x for x, _ in takewhile(lambda pair: pair[1] is Size.SMALL, reversed(entries))]
    read = free_symbols(*system.rates.values(), *(copy.lag for copy in system.delayed))
    for count in range(1, len(last) + 1) if not isinstance(system, LimitSystem) else ():
        small = tuple(reversed(last[:count]))
        if small[0] in read and (found := flow.once(_limit, equilibrium, small)):
            yield found


def _limit(flow: Flow, equilibrium: Equilibrium, small: tuple[str, ...]) -> _Limit | None:
    path = _written_out(flow, equilibrium, equilibrium.point)
    path = path if len(path) == len(equilibrium.point) else {}
    if not path and not equilibrium.only:
        only = flow.once(equilibrium_at, None)
        if isinstance(only, Undecided) or not (
            same := flow.draft.apply(same_equilibrium, only, equilibrium)
        ):
            return None
        equilibrium = same
    try:
        rates = {x: _at_zero(rate, flow.system, small) for x, rate in flow.system.rates.items()}
        at = {x: simplified(_at_zero(value, flow.system, small)) for x, value in path.items()}
    except ZeroDivisionError:
        return None
    closed = tuple(x for x, value in at.items() if value is ZERO)
    where = point_prose(tuple((x, ZERO) for x in small))
    lines = (part for x, rate in rates.items() for part in (", ", Sym(x), "′ = ", rate))
    say = ("At ", *where, " the system is ", *[*lines][1:], ".")
    if not (system := flow.draft.apply(limit_system, flow.system, small, rates, closed, say=say)):
        return None
    own = flow.of(system)
    found = own.once(equilibrium_at, tuple(at.items()) or None)
    return None if isinstance(found, Undecided) else _Limit(own, system, found, equilibrium, path)


def _at_zero(term: Term, system: System, small: tuple[str, ...]) -> Term:
    """The rest stays as it is written, which later estimates go by."""

    def folded(node: Node) -> Node | None:
        moves = {*small}.intersection(free_symbols(node))
        if isinstance(node, Term) and moves and not system.variables_in(node):
            return simplified(substitute(node, dict.fromkeys(small, ZERO)))
        return None

    return substitute(rewrite(term, folded), system.undelayed)


def _written_out(
    flow: Flow, fact: Equilibrium | Region, constants: Mapping[str, Term]
) -> dict[str, Term]:
    """Those that have a closed form in the statement's symbols."""
    values = sorted_out(flow.draft.known(fact).space.known).values
    found = {x: substitute(constant, values) for x, constant in constants.items()}
    regime = flow.draft.statement.regime
    own = {*regime.fixed, *dict(regime.limits)}
    return {x: term for x, term in found.items() if own >= {*free_symbols(term)}}


def _uniform(flow: Flow, limit: _Limit) -> Uniform | None:
    """Lower bounds come from the system's own regions, where these have formulas for them, and
    from invasion in the limit."""
    system, tried = limit.system, []
    needed = {x for x in system.states if x in limit.equilibrium.positive}

    def say(found: Uniform) -> Prose:
        names = (*found.upper.values(), *found.lower.values())
        values = sorted_out(flow.draft.known(found).space.known).values
        put = (p for name in names for p in (", ", eq(name, simplified(values[str(name)]))))
        bounds = [part for bound in found.bounds for part in (", ", bound)][1:]
        return (
            "As ",
            *limit.small,
            " tends to 0, all limit sets come to lie in ",
            *bounds,
            "; here ",
            *[*put][1:],
            ".",
        )

    for region in regions(flow) if isinstance(kept := limit.flow.invariant, Invariant) else ():
        upper, lower = (_written_out(flow, region, b) for b in (region.upper, region.lower))
        lower = {x: value for x, value in lower.items() if x in needed}
        if lower in tried or len(upper) < len(system.states):
            continue
        tried.append(lower)
        found = flow.draft.apply(uniform_region, system, kept, region, upper, lower, say=say)
        if found and needed <= (found := with_persistence(limit.flow, found)).lower.keys():
            return found
    return None
