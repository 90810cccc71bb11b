"""What a TOML file, or one claim in it, declares: symbols, abbreviations, functions and a model.

Definitions are read when a formula first needs them. So a rate may use an abbreviation, another
abbreviation may use the rates, and a claim that redefines a name changes all that is built on it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from verify.kernel.models import Coefficient, Model
from verify.kernel.syntax.terms import TIME, Domain, Formula, Labelled, Named, Term
from verify.kernel.syntax.trees import walk
from verify.language.assembly import assemble_model, checked_coefficient, nodes_in
from verify.language.claims import Claim, Place
from verify.language.errors import InputError
from verify.language.formulas.names import declare, declared_name, declared_names
from verify.language.formulas.scope import MODEL, Definition, NotYetDefined, Scope
from verify.language.formulas.values import as_formula, as_term, as_value
from verify.language.limits import MAX_NAMES
from verify.language.manuscripts.displays import Manuscript
from verify.language.reading import manuscript_place, read, read_definition, read_rate, read_states
from verify.language.statements import choice
from verify.language.toml.fields import Field

DECLARATION_KEYS = ("positive", "nonnegative", "real", "let", "function", "model", "start")
_FUNCTION_KEYS: tuple[str, ...] = ("domain", "lower", "upper", "bounded", "condition", "examples")
_FUNCTION_KEYS += ("weakly_integrally_positive",)

_Read = TypeVar("_Read")


@dataclass(frozen=True)
class Declarations:
    symbols: Mapping[str, Domain] = field(default_factory=dict)
    lets: Mapping[str, Field] = field(default_factory=dict)
    functions: Mapping[str, Field] = field(default_factory=dict)
    rates: Mapping[str, Field] = field(default_factory=dict)
    starts: Mapping[str, Field] = field(default_factory=dict)

    @property
    def names(self) -> set[str]:
        return {*self.symbols, *self.lets, *self.functions, *self.rates}

    def within(self, outer: Declarations) -> Declarations:
        """These, and those of `outer` that they do not replace. A model is replaced as a whole."""

        def kept(old: Mapping[str, _Read], *new: Mapping[str, object]) -> dict[str, _Read]:
            return {name: old[name] for name in old if not any(name in names for names in new)}

        own = self.names
        return Declarations(
            kept(outer.symbols, self.lets, self.functions) | dict(self.symbols),
            kept(outer.lets, dict.fromkeys(own)) | dict(self.lets),
            kept(outer.functions, dict.fromkeys(own)) | dict(self.functions),
            self.rates or outer.rates,
            self.starts if self.rates else {**outer.starts, **self.starts},
        )


def declarations(table: Mapping[str, Field], manuscript: Manuscript | None) -> Declarations:
    symbols: dict[str, Domain] = {}
    for domain in Domain:
        if names := table.get(domain.value):
            with names.blamed():
                for name in names.names():
                    declare(symbols, name, domain)
    lets, functions, starts = (_by_name(table.get(key)) for key in ("let", "function", "start"))
    if (model := table.get("model")) and isinstance(model.value, str):
        states = model.read(lambda text: read_states(text, Scope(symbols, manuscript=manuscript)))
        rates = dict.fromkeys(states, model)
    else:
        rates = _by_name(model)
    for name, value in (*lets.items(), *functions.items()):
        if name in symbols or (name in lets and name in functions):
            raise value.error(f"{name} is declared twice", "keep one, or choose another name")
    return Declarations(symbols, lets, functions, rates, starts)


def _by_name(table: Field | None) -> dict[str, Field]:
    found: dict[str, Field] = {}
    for key, value in table.table().items() if table else ():
        with value.blamed():
            name = _signature(key)[0] if table and table.key == "let" else declared_name(key)
        if found.setdefault(name, value) is not value:
            raise value.error(f"{name} is defined twice", "keep one")
    return found


def _signature(key: str) -> tuple[str, tuple[str, ...]]:
    """The name and the parameters in `B` or `f(u, v)`."""
    if (match := re.fullmatch(r"([^()]*)\(([^()]+)\)", key.strip())) is None:
        return declared_name(key, primes=True), ()
    parameters = tuple(declared_names(match[2]))
    if len(set(parameters)) != max(1, len(parameters)):
        raise InputError(f"{key[:70]} repeats or lacks a parameter", "name each once")
    return declared_name(match[1]), parameters


class Context:
    """The declarations in force, and what has been read of them so far."""

    def __init__(self, declared: Declarations, manuscript: Manuscript | None) -> None:
        if len(declared.names) > MAX_NAMES:
            raise InputError(f"more than {MAX_NAMES:,} names are declared", "split the file")
        for name, value in (*declared.lets.items(), *declared.functions.items()):
            if name in declared.rates:
                raise value.error(f"{name} is a state of the model", "choose another name")
            if name == TIME.name and (declared.rates or declared.functions):
                raise value.error("t is the time", "choose another name")
        self._declared = declared
        states = {name: Domain.POSITIVE for name in declared.rates if name not in declared.symbols}
        self.scope = Scope(
            symbols={**declared.symbols, **states},
            states=tuple(declared.rates),
            functions=tuple(declared.functions),
            pending=(*declared.lets, *([MODEL] if declared.rates else [])),
            manuscript=manuscript,
        )
        self.coefficients: dict[str, Coefficient] = {}
        self.model: Model | None = None

    def extended(self, own: Declarations) -> Context:
        """The context of a claim with declarations of its own."""
        if not own.names and not own.starts:
            return self
        self.scope.require_own_spelling(own.names)
        context = Context(own.within(self._declared), self.scope.manuscript)
        context.define_all(own)
        return context

    def define_all(self, own: Declarations) -> None:
        """Read the definitions even if no claim needs them, so that no mistake is passed over."""
        for name in own.lets:
            self._with_definitions(partial(self._require, name))
        declared = self._declared
        self.coefficients = {n: self._coefficient(n, f) for n, f in declared.functions.items()}
        if first := next(iter((*declared.rates.values(), *declared.starts.values())), None):
            self._with_definitions(partial(self._require, MODEL))
            starts = {name: self.term(value) for name, value in declared.starts.items()}
            with first.blamed():
                rates, symbols = self.scope.rates, self.scope.symbols
                self.model = assemble_model(rates, starts, symbols, self.coefficients)

    def read(self, value: Field, reader: Callable[[str, Scope], _Read]) -> _Read:
        with value.blamed():
            return self._with_definitions(lambda: reader(value.formula(), self.scope))

    def term(self, value: Field) -> Term:
        return self.read(value, lambda text, scope: as_term(read(text, scope)))

    def formula(self, value: Field) -> Formula:
        return self.read(value, lambda text, scope: as_formula(read(text, scope)))

    def source(self, formulas: Sequence[Field], claim: Claim) -> Place | None:
        """The display that a claim is most directly about: its own, a name's, or the model's."""
        parts = (part for node in nodes_in(claim.statement) for part in walk(node))
        names = (part.name for part in parts if isinstance(part, Named | Labelled))
        lets, rates = self._declared.lets, self._declared.rates.values()
        fields = (*formulas, *(lets[name] for name in names if name in lets))
        places = (
            manuscript_place(f.value, self.scope)
            for f in (*fields, *(rates if claim.model else ()))
        )
        return next(filter(None, places), None)

    def names(self, value: Field) -> list[str]:
        """Names of symbols, as they were declared."""
        names = value.names()
        with value.blamed():
            return [self.symbol(name) for name in names]

    def symbol(self, name: str) -> str:
        known = self.scope.declared(declared_name(name))
        if known is None or known not in self.scope.symbols:
            raise self.scope.unknown(name)
        return known

    def _require(self, name: str) -> None:
        if name in self.scope.pending:
            raise NotYetDefined(name)

    def _with_definitions(self, attempt: Callable[[], _Read]) -> _Read:
        """Try again and again, each time after reading the definition that was missed."""
        waiting: list[str] = []
        while True:
            try:
                if not waiting:
                    return attempt()
                self._define(waiting[-1])
                waiting.pop()
            except NotYetDefined as missed:
                if missed.name in waiting:
                    raise self._circular(waiting[waiting.index(missed.name) :]) from None
                waiting.append(missed.name)

    def _circular(self, names: list[str]) -> InputError:
        lets = self._declared.lets
        fields = [lets[name] for name in names if name in lets] or [*self._declared.rates.values()]
        circle = " uses ".join((*names[:20], names[0]))
        return fields[0].error(f"circular definition: {circle}", "write one of them out")

    def _define(self, name: str) -> None:
        scope = self.scope
        if name == MODEL:
            rates = {}
            for state, value in self._declared.rates.items():
                with value.blamed():
                    rates[state] = read_rate(value.formula(), state, scope)
            scope = replace(scope, rates=rates)
        else:
            value = self._declared.lets[name]
            with value.blamed():
                scope = _with_let(scope, name, _signature(str(value.keys[-1]))[1], value.formula())
        self.scope = replace(scope, pending=tuple(n for n in scope.pending if n != name))

    def _coefficient(self, name: str, value: Field) -> Coefficient:
        table = value.table(_FUNCTION_KEYS)
        if "domain" not in table:
            cure = f'write function.{name}.domain = "positive", "nonnegative" or "real"'
            raise value.error(f"the function {name} has no domain", cure)
        coefficient = Coefficient(
            name,
            table["domain"].read(lambda word: choice(Domain, word, "domain")),
            self.term(table["lower"]) if "lower" in table else None,
            self.term(table["upper"]) if "upper" in table else None,
            "bounded" in table and table["bounded"].flag(),
            table["condition"].text() if "condition" in table else None,
            tuple(map(self.term, table["examples"].items())) if "examples" in table else (),
            "weakly_integrally_positive" in table and table["weakly_integrally_positive"].flag(),
        )
        with value.blamed():
            return checked_coefficient(coefficient, self.scope.states)


def _with_let(scope: Scope, name: str, parameters: tuple[str, ...], text: str) -> Scope:
    if not parameters:
        return scope.with_let(name, as_value(read_definition(text, name, scope)))
    inner = scope.with_symbols(dict.fromkeys(parameters, Domain.REAL))
    inner = replace(inner, held={parameter: set() for parameter in parameters})
    body = as_term(read_definition(text, name, inner, parameters))
    definition = Definition(parameters, body, inner.held)
    return replace(scope, definitions={**scope.definitions, name: definition})
