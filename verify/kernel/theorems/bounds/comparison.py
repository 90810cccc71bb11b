"""Upper bounds by comparison, and with them existence for all time.

Let solutions stay in their domain, and no state be real. The states take turns. A state z that has
had its turn is at most its *cap*, now and in the past; the premises hold for all positive caps.

1. Let x' <= F for x > B, where F is continuous in x and its past values. Let F < 0 if x > B, x > 0
   and no past value is above x (Razumikhin). Then x has no record high above B, and by the
   fluctuation lemma x <= max(B, 0) at each point. If x' <= a x, then x(t - r) >= x exp(-a r).
2. Let W be a sum of states with positive weights, in which a state that has had its turn may be
   delayed. If W' <= d (B - W) with d > 0, then W is bounded and W <= B at each point (Gronwall). If
   only W' <= 0, it is bounded. While a delayed state is still in its history, the same premise
   bounds the rate of the rest of W. Let its other states have x' <= s x, for a term s in the caps.
   Then they do not blow up, and the premise is needed only at late times. If s <= g for caps within
   1 of the upper limits, then x <= x(t - r) exp(g r) at those times.
3. If W' = 0, it keeps the value that a constraint on the initial data gives it.

For boundedness take caps above the whole solution; for the bound, caps just above the upper limits.
B is continuous in the caps, so the bound holds at those limits themselves.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Constant
from verify.kernel.errors import require
from verify.kernel.syntax.definedness import defined, instance
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.obligations import Space
from verify.kernel.syntax.terms import ONE, ZERO, At, Domain, Node, Rel, Sym, Term, eq, exp, total
from verify.kernel.syntax.trees import free_symbols, rewrite, substitute
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.solutions.facts import Invariant, OfSystem
from verify.kernel.theorems.solutions.systems import System


@dataclass(frozen=True, eq=False)
class Ceilings(OfSystem):
    """The bounds hold at the points of any enclosure."""

    caps: Mapping[str, Sym]
    """A variable for each state that is bounded for as long as a solution exists."""
    bounds: tuple[Rel, ...]
    upper: Mapping[str, Term]

    def space(self, space: Space) -> Space:
        pairs = ((name, cap) for x, cap in self.caps.items() for name in self.system.copies(x))
        capped = self.system.domain(space).over(dict.fromkeys(self.names, Domain.POSITIVE))
        return capped.within(*(Sym(name) <= cap for name, cap in pairs))

    @property
    def names(self) -> list[str]:
        return [cap.name for cap in self.caps.values()]


def weighted(weights: Mapping[str, Term]) -> Term:
    return total(*(weight * Sym(name) for name, weight in weights.items()))


def rate_of_sum(system: System, weights: Mapping[str, Term]) -> Term:
    """A delayed state must have a rate in the present states alone."""
    rates = {**system.rates}
    for copy in (copy for copy in system.delayed if copy.name in weights):
        rates[copy.name] = system.shifted(rate := system.rates[copy.state], copy.lag)
        require({*system.variables_in(rate)} <= {*system.states}, rate, " cannot be delayed")
    return total(*(weight * rates[name] for name, weight in weights.items()))


@rule()
def no_ceilings(check: Checker, kept: Invariant) -> Ceilings:
    for x in kept.system.states:
        require(kept.system.domains[x] is not Domain.REAL, x, " may have either sign")
    return Ceilings(kept.system, {}, (), {})


@rule("Comparison theorem")
def razumikhin(
    check: Checker,
    known: Ceilings,
    state: str,
    majorant: Term,
    level: Term,
    positive: bool = False,
    growth: Term | None = None,
) -> Ceilings:
    system, x, space = known.system, Sym(state), known.space(check.space)
    own, rate = system.copies(state), system.rates[state]
    check.mentions((*own, *known.names), majorant)
    check.holds(rate <= majorant, on=space.within(x > level))
    closed = space.over(dict.fromkeys(own, Domain.NONNEGATIVE))
    check.holds(defined(majorant), on=closed)
    past = [c for c in system.delayed if c.name in own and c.name in free_symbols(majorant)]
    history = [Sym(copy.name) <= x for copy in past]
    if growth is not None:
        check.mentions(known.names, growth)
        check.holds(rate <= growth * x, on=space)
        history = [Sym(copy.name) >= x * exp(-growth * copy.lag) for copy in past]
    check.holds(majorant < 0, on=closed.over({state: Domain.POSITIVE}).given(x > level, *history))
    return _below(check, known, {state: ONE}, level, positive)


@rule("Comparison theorem")
def linear_comparison(
    check: Checker,
    known: Ceilings,
    weights: Mapping[str, Constant],
    decay: Constant | None = None,
    level: Term = ZERO,
    positive: bool = False,
    growth: tuple[Term, Constant] | None = None,
) -> Ceilings:
    """Without a `decay`, the sum never increases. The `growth` is s and g."""
    system, space = known.system, known.space(check.space)
    for name in weights:
        require(name in system.states or system.state_of(name) in known.caps, name, " has no cap")
    rate = rate_of_sum(system, weights)
    if growth is not None:
        (speed, most), new = growth, [x for x in weights if system.state_of(x) not in known.caps]
        check.mentions(known.names, speed)
        check.holds((system.rates[x] <= speed * Sym(x) for x in new), on=space)
        space = space.within(*(known.caps[x] <= bound + 1 for x, bound in known.upper.items()))
        check.holds(speed <= most, on=space)
        past = (copy for copy in system.delayed if copy.state in new)
        space = space.within(*(Sym(c.state) <= Sym(c.name) * exp(most * c.lag) for c in past))
    if decay is None:
        check.holds(rate <= 0, on=space)
        return _below(check, known, weights, None, positive)
    check.holds(decay > 0)
    check.holds(rate <= decay * (level - weighted(weights)), on=space)
    return _below(check, known, weights, level, positive)


@rule()
def conserved_sum(
    check: Checker, known: Ceilings, weights: Mapping[str, Constant], state: str, level: Constant
) -> Ceilings:
    """The constraint on the `state` fixes the sum."""
    system, quantity, domain = known.system, weighted(weights), known.system.domain(check.space)
    check.mentions(system.states, quantity)
    initial: dict[Node, Node] = {At(x, ZERO): Sym(x) for x in system.states}
    check.mentions(system.states, start := rewrite(system.starts[state], initial.get))
    check.holds(eq(rate_of_sum(system, weights), 0), on=domain)
    check.holds(instance(eq(quantity, level), {state: start}), on=domain)
    found = _below(check, known, weights, level, positive=True)
    return replace(found, bounds=(*found.bounds, quantity >= level))


def _below(
    check: Checker, known: Ceilings, weights: Mapping[str, Term], level: Term | None, positive: bool
) -> Ceilings:
    """The sum is bounded; by the level, if each cap in that has a bound common to all solutions."""
    check.holds(weight > 0 for weight in weights.values())
    states = [x for x in known.system.states if x in weights]
    found = replace(known, caps={**known.caps, **{x: Sym(generated(x, "cap")) for x in states}})
    if level is None:
        return found
    check.mentions(known.names, level)
    check.holds(defined(level), on=known.space(check.space))
    value = substitute(level, {known.caps[x].name: bound for x, bound in known.upper.items()})
    if set(known.names).intersection(free_symbols(value)):
        return found
    sign = Domain.POSITIVE if positive else Domain.NONNEGATIVE
    new = {
        x: check.define(x, "max", value / weights[x], sign) for x in states if x not in known.upper
    }
    bounds = [Sym(x) <= bound for x, bound in new.items()]
    bounds += [weighted(weights) <= value] * (len(states) == len(weights) > 1 and bool(new))
    return replace(found, bounds=(*known.bounds, *bounds), upper={**known.upper, **new})


@rule()
def region(check: Checker, known: Ceilings) -> Region:
    for x in known.system.states:
        require(x in known.caps, x, " may be unbounded")
    return Region(known.system, known.bounds, known.upper, {}, {})
