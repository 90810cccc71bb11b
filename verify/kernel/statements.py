"""A whole claim, as a certificate states it.

A point is *admissible* if each symbol lies in its domain, each hypothesis is defined and holds,
each function fits its description, and some initial data meet the model's constraints. A statement
says that its assertion is defined and holds at every admissible point. With `sufficiently`, here
and throughout the kernel, that means at every one beyond some bounds: see `Regime`.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace

from verify.kernel.decoding import Decoder
from verify.kernel.errors import Rejected, require
from verify.kernel.models import Behaviour, Coefficient, Model, Property, State
from verify.kernel.syntax.names import KEYWORDS, TYPED
from verify.kernel.syntax.obligations import Limits, Regime, Size, Symbols
from verify.kernel.syntax.terms import TIME, At, Domain, Formula, Integral, Node, Term
from verify.kernel.syntax.trees import free_symbols, subterms


@dataclass(frozen=True)
class Clash:
    """The conditions are never all defined and true."""

    conditions: tuple[Formula, ...]


@dataclass(frozen=True)
class Count:
    """The condition is defined and holds for exactly `count` values of the unknowns, or for at
    least one if `count` is None."""

    unknowns: Symbols
    condition: Formula
    count: int | None


@dataclass(frozen=True)
class Satisfiable:
    """Another statement has an admissible point. It is what a special case sets out to show."""

    general: Statement


@dataclass(frozen=True)
class Statement:
    symbols: Symbols
    hypotheses: tuple[Formula, ...]
    assertion: Formula | Clash | Count | Property | Satisfiable
    model: Model | None = None
    functions: tuple[Coefficient, ...] = ()
    """One that has the name of a symbol takes that value at the time t."""
    sufficiently: Limits = ()
    moving: tuple[str, ...] = ()
    """Symbols on which no bound of `sufficiently` depends."""

    @property
    def regime(self) -> Regime:
        later = {*dict(self.sufficiently), *self.moving, *(h.name for h in self.functions)}
        fixed = (
            x for x, _ in self.symbols if self.sufficiently and x not in later and "@" not in x
        )
        return Regime(tuple(fixed), self.sufficiently)


@dataclass(frozen=True)
class _Solutions:
    unknowns: Mapping[str, Domain]
    condition: Formula
    count: int | None


@dataclass(frozen=True)
class _Keys:
    symbols: Mapping[str, Domain]
    given: tuple[Formula, ...]
    functions: tuple[Coefficient, ...] = ()
    sufficiently: tuple[tuple[Size, str], ...] = ()
    moving: tuple[str, ...] = ()
    goal: Formula | None = None
    contradiction: tuple[Formula, ...] | None = None
    solutions: _Solutions | None = None
    property: Behaviour | None = None
    model: Mapping[str, Term] = field(default_factory=dict)
    states: Mapping[str, Domain] = field(default_factory=dict)
    start: Mapping[str, Term] = field(default_factory=dict)
    at: Mapping[str, Term] | None = None
    species: tuple[str, ...] = ()
    quantity: Term | None = None
    bound: Term | None = None
    negated: bool = False


def read_statement(data: object) -> Statement:
    keys: _Keys = Decoder().read(_Keys, data)
    kinds = [keys.goal, keys.contradiction, keys.solutions, keys.property]
    require(kinds.count(None) == 3, "give one of goal, contradiction, solutions and property")
    functions = [function.name for function in keys.functions]
    unknowns = keys.solutions.unknowns if keys.solutions else {}
    names = [*keys.symbols, *unknowns, *keys.model]
    for name in (*names, *functions):
        require(re.fullmatch(TYPED, name) and name not in KEYWORDS, name, " cannot be declared")
    shared = [*names, *functions, TIME.name] if keys.property else names
    for group in (shared, [*functions, *unknowns, TIME.name] if functions else []):
        require(len(set(group)) == len(group), "a name is declared twice among ", ", ".join(group))
    constants = {*keys.symbols} - {*functions, TIME.name}
    for function in keys.functions:
        _speak_of(constants, (), function.lower, function.upper)
        signed = function.domain is not Domain.REAL or not function.weakly_integrally_positive
        require(signed, function.name, " may be negative")
    limits = {name: size for size, name in keys.sufficiently if name not in functions}
    require(len(limits) == len(keys.sufficiently), "a limit is repeated, or is a function")
    for name, size in limits.items():
        require(keys.symbols[name] is not Domain.REAL or size is Size.LARGE, name, " has no sign")
    scope = (tuple(keys.symbols.items()), keys.given)
    statement = Statement(*scope, Clash(()), None, keys.functions, (*limits.items(),), keys.moving)
    if keys.property is not None:
        return _of_model(statement, keys, keys.property)
    unfit = keys.model or keys.states or keys.start or keys.at or keys.species or keys.negated
    require(not unfit and keys.quantity is keys.bound is None, "a key needs a property")
    _speak_of(keys.symbols, functions, *keys.given, keys.goal, *(keys.contradiction or ()))
    if (solutions := keys.solutions) is not None:
        _speak_of(names, functions, solutions.condition)
        require((solutions.count or 0) >= 0, "the count is negative")
        count = Count(tuple(unknowns.items()), solutions.condition, solutions.count)
        return replace(statement, assertion=count)
    clash = Clash(keys.contradiction or ())
    return replace(statement, assertion=clash if keys.goal is None else keys.goal)


def _of_model(statement: Statement, keys: _Keys, behaviour: Behaviour) -> Statement:
    names = keys.model.keys()
    require(names and names >= {*keys.states, *keys.start, *keys.species}, "a state has no rate")
    at = None if keys.at is None else tuple((name, keys.at[name]) for name in names)
    bounding = behaviour.value.startswith("eventually")
    fits = at is None or (behaviour.is_of_an_equilibrium and len(at) == len(keys.at or ()))
    fits &= (keys.quantity is not None) == (keys.bound is not None) == bounding
    fits &= not (keys.species and (bounding or behaviour.is_of_an_equilibrium))
    require(fits, "the keys do not fit the property ", behaviour.value)
    _speak_of(keys.symbols, (), *keys.given, keys.bound, *(keys.at or {}).values())
    timed = [*names, *(function.name for function in keys.functions)]
    moving = (*keys.model.values(), *keys.start.values(), keys.quantity)
    _speak_of({*keys.symbols, *names, TIME.name}, timed, *moving)
    domains = dict.fromkeys(names, Domain.POSITIVE) | dict(keys.states)
    states = (State(x, keys.model[x], domains[x], keys.start.get(x)) for x in names)
    asserted = Property(behaviour, at, keys.species, keys.quantity, keys.bound, keys.negated)
    return replace(statement, assertion=asserted, model=Model(tuple(states), keys.functions))


def _speak_of(symbols: Container[str], functions: Container[str], *nodes: Node | None) -> None:
    present = [node for node in nodes if node is not None]
    for name in free_symbols(*present):
        require(name in symbols, name, " is not declared, or cannot stand where it does")
    for part in subterms(*present):
        if isinstance(part, At) and part.name not in functions:
            raise Rejected(part, " is not declared, or cannot stand where it does")
        if isinstance(part, Integral):
            require(re.fullmatch(TYPED, part.variable), part.variable, " cannot be declared")
