"""A model as algebra: each delayed state and each function of time becomes a variable.

A *solution* starts from continuous initial data that lie in the states' domains and meet the
constraints. The delays are constants, and none is negative. A coefficient is continuous, and keeps
to its domain and bounds at all real times.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Fact
from verify.kernel.errors import Rejected, require
from verify.kernel.models import Coefficient
from verify.kernel.syntax import terms
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.obligations import Space
from verify.kernel.syntax.terms import ONE, TIME, ZERO, At, Domain, Function, Node, Sym, Term
from verify.kernel.syntax.trees import (
    free_symbols,
    is_algebraic,
    rewrite,
    substitute,
    timed_names,
)


class Role(Enum):
    MODEL = "the statement's model"
    PART = "some of its states, which no others drive; it may have more solutions than they"
    OTHER = "a system that a rule has derived, and that only such a rule leads back from"


@dataclass(frozen=True)
class Delayed:
    """The variable `name` stands for `state` at the time t - `lag`."""

    name: str
    state: str
    lag: Term


@dataclass(frozen=True, eq=False)
class System(Fact):
    rates: Mapping[str, Term]
    domains: Mapping[str, Domain]
    delayed: tuple[Delayed, ...]
    """Every state at every lag of the model, whether a rate mentions it or not."""
    inputs: tuple[Coefficient, ...]
    """The variables that stand for functions of time, time itself among them."""
    starts: Mapping[str, Term]
    meanings: Mapping[str, Term]
    """How the model writes each delayed state and each input."""
    role: Role

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(self.rates)

    @property
    def variables(self) -> tuple[str, ...]:
        return (*self.rates, *(copy.name for copy in self.delayed), *(h.name for h in self.inputs))

    @property
    def has_delay(self) -> bool:
        return any(copy.name in free_symbols(*self.rates.values()) for copy in self.delayed)

    @property
    def autonomous(self) -> bool:
        return not any(h.name in free_symbols(*self.rates.values()) for h in self.inputs)

    @property
    def undelayed(self) -> dict[str, Term]:
        """The present state for each delayed one."""
        return {copy.name: Sym(copy.state) for copy in self.delayed}

    def copies(self, state: str) -> tuple[str, ...]:
        """The variables for a state, now and in the past."""
        return (state, *(copy.name for copy in self.delayed if copy.state == state))

    def state_of(self, variable: str) -> str | None:
        return next((state for state in self.rates if variable in self.copies(state)), None)

    def variables_in(self, *nodes: Node) -> tuple[str, ...]:
        return tuple(name for name in free_symbols(*nodes) if name in self.variables)

    def shifted(self, term: Term, lag: Term) -> Term:
        """A term in the present states, at the time t - `lag`, which is one of the model's lags."""
        return substitute(term, {c.state: Sym(c.name) for c in self.delayed if c.lag == lag})

    def at_all_times(self, values: Mapping[str, Term]) -> dict[str, Term]:
        """Values for some states, in the present states, extended to their delayed copies."""
        past = (copy for copy in self.delayed if copy.state in values)
        return {**values, **{c.name: self.shifted(values[c.state], c.lag) for c in past}}

    def lie_derivative(self, quantity: Term) -> Term:
        """The derivative along solutions of a term in the present states."""
        return terms.total(*(derivative(quantity, x) * rate for x, rate in self.rates.items()))

    def domain(self, space: Space, closed: Collection[str] = ()) -> Space:
        """Each variable in its domain. The `closed` states and inputs may also be zero."""
        kinds = {name: self.domains[x] for x in self.rates for name in self.copies(x)}
        for name, kind in (kinds | {h.name: h.domain for h in self.inputs}).items():
            widened = kind is Domain.POSITIVE and (self.state_of(name) or name) in closed
            kinds[name] = Domain.NONNEGATIVE if widened else kind
        lower = (Sym(h.name) >= h.lower for h in self.inputs if h.lower is not None)
        upper = (Sym(h.name) <= h.upper for h in self.inputs if h.upper is not None)
        return space.over(kinds).within(*lower, *upper)

    def inputs_are_bounded(self, *nodes: Node) -> bool:
        return all(h.bounded for h in self.inputs if h.name in free_symbols(*nodes))

    def with_rates(self, rates: Mapping[str, Term], role: Role) -> System:
        """The system with these states and rates alone, and the constraints among them."""
        delayed = tuple(copy for copy in self.delayed if copy.state in rates)
        gone = self.rates.keys() - rates.keys()
        starts = {x: v for x, v in self.starts.items() if not gone & {x, *names_in(v)}}
        return System(rates, self.domains, delayed, self.inputs, starts, self.meanings, role)


def is_part(part: System, whole: System) -> bool:
    """Whether each solution of the whole, with other states left out, is one of the part."""
    own = Role.OTHER not in (part.role, whole.role) and part.rates.keys() <= whole.rates.keys()
    return own or part is whole


def names_in(*nodes: Node) -> set[str]:
    """Those of the symbols and of the functions of time."""
    return {*free_symbols(*nodes), *timed_names(*nodes)}


@rule()
def model(check: Checker) -> System:
    """It also checks that each part of the model that no state enters has a value."""
    if (given := check.statement.model) is None:
        raise Rejected("the statement has no model")
    states = {state.name: state for state in given.states}
    always = check.space.over({TIME.name: Domain.NONNEGATIVE})
    lags: list[Term] = []
    inputs: dict[Term, Coefficient] = {}

    def abstract(node: Node) -> Node | None:
        require(not isinstance(node, terms.Integral), node, " is a distributed delay")
        if isinstance(node, At):
            check.mentions([TIME.name], node.time)
        if isinstance(node, At) and node.name in states:
            if terms.rational_value(lag := _lag(check, node.time)) == 0:
                return Sym(node.name)
            lags.extend({lag}.difference(lags))
            return Sym(generated(node.name, f"lag{lags.index(lag) + 1}"))
        if isinstance(node, Term) and (found := _input(node, given.coefficients, states)):
            name = generated(found.name, len(inputs) + 1)
            return Sym(inputs.setdefault(node, replace(found, name=name)).name)
        return None

    rates = {name: rewrite(state.rate, abstract) for name, state in states.items()}
    check.holds(lag >= 0 for lag in lags)
    written = (state.rate for state in given.states)
    check.holds(map(defined, stateless(written, states)), on=always)
    pairs = [(x, number, lag) for number, lag in enumerate(lags, 1) for x in states]
    delayed = tuple(Delayed(generated(x, f"lag{number}"), x, lag) for x, number, lag in pairs)
    meanings: dict[str, Term] = {c.name: At(c.state, TIME - c.lag) for c in delayed}
    meanings |= {h.name: meaning for meaning, h in inputs.items()}
    domains = {name: state.domain for name, state in states.items()}
    starts = {name: state.start for name, state in states.items() if state.start is not None}
    return System(rates, domains, delayed, tuple(inputs.values()), starts, meanings, Role.MODEL)


def stateless(parts: Iterable[Node], states: Collection[str]) -> Iterator[Node]:
    """The largest parts that depend on the parameters and on time alone."""
    for part in parts:
        if is_algebraic(part) and set(free_symbols(part)).isdisjoint(states):
            yield part
        elif not isinstance(part, terms.Integral):
            yield from stateless(part.children, states)


def _lag(check: Checker, time: Term) -> Term:
    summands = time.terms if isinstance(time, terms.Add) else (time,)
    if summands[0] is TIME and TIME.name not in free_symbols(*summands[1:]):
        return terms.total(*(-summand for summand in summands[1:]))
    lag = -substitute(time, {TIME.name: ZERO})
    check.holds(terms.eq(time, TIME - lag), on=check.space.over({TIME.name: Domain.NONNEGATIVE}))
    return lag


def _input(term: Term, known: Iterable[Coefficient], states: Collection[str]) -> Coefficient | None:
    match term:
        case At(name, time):
            (h,) = (h for h in known if h.name == name)
            capped = h.upper is not None and (h.lower is not None or h.domain is not Domain.REAL)
            plain = Coefficient(name, h.domain, h.lower, h.upper, h.bounded or capped)
            lasting = h.weakly_integrally_positive and derivative(time, TIME.name) is ONE
            return replace(plain, weakly_integrally_positive=lasting)
        case terms.Call(Function.SIN | Function.COS) if TIME.name in free_symbols(term):
            wave = Coefficient(term.function.value, Domain.REAL, -ONE, ONE, bounded=True)
            return wave if term in stateless([term], states) else None
    return Coefficient(TIME.name, Domain.NONNEGATIVE) if term is TIME else None


@rule()
def subsystem(check: Checker, whole: System, states: tuple[str, ...]) -> System:
    require(whole.role is Role.MODEL, "a subsystem is taken from the model itself")
    part = whole.with_rates({x: rate for x, rate in whole.rates.items() if x in states}, Role.PART)
    require(part.rates, "a subsystem has some state")
    check.mentions(part.variables, *part.rates.values())
    return part
