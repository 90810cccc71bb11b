"""A paper in Python."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from verify.kernel.models import Coefficient, Model
from verify.kernel.syntax.terms import TIME, At, Domain, Sym, Term
from verify.language.assembly import checked_coefficient
from verify.language.claims import Entry, Figure, Listed, PaperFile, Trajectory
from verify.language.entries import checked_id, cross_checked, unreadable
from verify.language.errors import InputError, calling_place
from verify.language.formulas.names import declare, declared_name, declared_names
from verify.language.formulas.scope import Scope, named
from verify.language.formulas.values import Parsed, as_term, as_value
from verify.language.manuscripts.displays import read_manuscript
from verify.language.python.assertions import listed, symbol_names, values_in
from verify.language.python.claims import annotated, entries_of, overrides
from verify.language.python.expressions import Expression, Vocabulary, computed, value_of
from verify.language.python.models import DynamicalSystem, system
from verify.language.reading import read_definition, read_rate, read_states
from verify.language.statements import choice


class Paper:
    """The symbols, models and claims of one paper, in the paper's own order."""

    def __init__(
        self, title: str, *, citation: str = "", manuscript: str | Path | None = None
    ) -> None:
        self._title, self._citation, self._section = str(title), str(citation), ""
        self._path = calling_place().path
        self._vocabulary = Vocabulary()
        if "sympy" in sys.modules:
            from verify.language.python.time_dependence import watch_sympy

            watch_sympy()
        if manuscript is not None:
            source = (
                Path(self._path).parent if self._path.endswith(".py") else Path()
            ) / manuscript
            self._vocabulary.scope = Scope(manuscript=read_manuscript(source, source.parent))
        self._entries: list[Entry] = []
        self._models: list[Model] = []
        self._listed: list[Listed] = []
        self._figures: list[Figure] = []

    def positive(self, names: str) -> Any:
        """Symbols for "r K x"; one name gives one symbol."""
        return self._symbols(names, Domain.POSITIVE)

    def nonnegative(self, names: str) -> Any:
        return self._symbols(names, Domain.NONNEGATIVE)

    def real(self, names: str) -> Any:
        return self._symbols(names, Domain.REAL)

    @property
    def time(self) -> Expression:
        """The time t, as in `x(t - tau)`."""
        return Expression(TIME, self._vocabulary)

    def function(
        self,
        name: str,
        *,
        domain: str,
        lower: object = None,
        upper: object = None,
        bounded: bool = False,
        condition: str | None = None,
        examples: Sequence[object] = (),
        weakly_integrally_positive: bool = False,
    ) -> Expression:
        """An arbitrary continuous function of time. Claims speak of every such function."""
        name, vocabulary = self._new(declared_name(name)), self._vocabulary
        scope = replace(vocabulary.scope, functions=(*vocabulary.scope.functions, name))

        def term(value: object) -> Term:
            return as_term(value_of(value, scope))

        coefficient = Coefficient(
            name,
            choice(Domain, domain, "domain"),
            None if lower is None else term(lower),
            None if upper is None else term(upper),
            bounded,
            condition,
            tuple(map(term, listed(examples))),
            bool(weakly_integrally_positive),
        )
        vocabulary.coefficients[name] = checked_coefficient(coefficient, scope.states)
        vocabulary.scope = scope
        return Expression(At(name, TIME), vocabulary)

    def let(self, name: str, value: object) -> Expression:
        """A term or a condition that reports show by its name. Strings can use the name too."""
        name, vocabulary = self._new(declared_name(name, primes=True)), self._vocabulary

        def defined() -> Parsed:
            scope = vocabulary.scope
            parsed = (
                read_definition(value, name, scope)
                if isinstance(value, str)
                else value_of(value, scope)
            )
            vocabulary.scope = vocabulary.scope.with_let(name, as_value(parsed))
            return named(name, as_value(parsed))

        return computed(defined, vocabulary=vocabulary)

    def formula(self, text: object) -> Expression:
        """Plain text, LaTeX between $ signs or a sympy object, as an expression."""
        return computed(lambda value: value, text, vocabulary=self._vocabulary)

    def model(
        self,
        rates: Mapping[Any, object] | str,
        *,
        name: str = "",
        start: Mapping[Any, object] | None = None,
        positive: object = (),
        nonnegative: object = (),
        real: object = (),
    ) -> DynamicalSystem:
        """A system of differential equations, from the rate of each state.

        `start` constrains the initial data, and the last three say where those lie. They may
        also name parameters, for the properties of this model.
        """
        vocabulary = self._vocabulary
        if isinstance(rates, str):
            rates = dict.fromkeys(read_states(rates, vocabulary.scope), rates)
        states = {declared_name(str(state)): rate for state, rate in rates.items()}
        own = overrides(positive, nonnegative, real)
        symbols = vocabulary.scope.symbols
        for state in (state for state in states if state not in symbols):
            self._symbols(state, own.get(state, Domain.POSITIVE))
        known = tuple(dict.fromkeys((*vocabulary.scope.states, *states)))
        scope = replace(vocabulary.scope, states=known)
        domains = {**scope.symbols, **own}
        terms = {
            state: read_rate(rate, state, scope)
            if isinstance(rate, str)
            else as_term(value_of(rate, scope))
            for state, rate in states.items()
        }
        result = system(terms, values_in(start or {}, scope), domains, vocabulary, name)
        vocabulary.scope = replace(vocabulary.scope, rates=terms)
        self._models.append(result._model)
        return replace(result, _domains={x: own[x] for x in own if x not in states})

    def claim(
        self,
        id: str,
        statement: object,
        *,
        given: object = (),
        expect: str | Mapping[int, str] | None = None,
        title: str | Mapping[int, str] = "",
        note: str | Mapping[int, str] = "",
        uses: str | Sequence[str] = (),
        steps: str | Sequence[str] = (),
        corrects: str | None = None,
        misprint: bool | Mapping[int, bool] = False,
        scan: bool | Mapping[int, bool] = False,
        printed: bool | Mapping[int, bool] = True,
        positive: object = (),
        nonnegative: object = (),
        real: object = (),
        sufficiently: str | Sequence[str] = (),
    ) -> str:
        """Wherever the conditions `given` hold, so does the statement. Returns the id.

        A claim that cannot be read raises nothing: its verdict is `error`.
        """
        place = calling_place()
        remarks = {"expect": expect, "title": title, "note": note}
        remarks_on_print = {"misprint": misprint, "scan": scan, "printed": printed}
        try:
            id, domains = checked_id(id), overrides(positive, nonnegative, real)
            lemmas = tuple(map(checked_id, listed(uses)))
            entries = [
                replace(
                    entry,
                    claim=replace(entry.claim, uses=lemmas),
                    section=self._section,
                    steps=tuple(map(checked_id, listed(steps))),
                    corrects=None if corrects is None else checked_id(corrects),
                )
                for entry in entries_of(
                    id, place, statement, given, self._vocabulary, domains, listed(sufficiently)
                )
            ]
            self._entries += annotated(entries, {**remarks, **remarks_on_print})
        except InputError as error:
            self._fail(str(id), error.at(place))
        return id

    def section(self, title: str) -> None:
        """Start a section of the report."""
        self._section = str(title)

    def definition(self, id: str, text: str) -> None:
        """List a numbered item that asserts nothing."""
        self._listed.append(Listed(checked_id(id), str(text), None, self._section))

    def unchecked(self, id: str, text: str, *, reason: str) -> None:
        """List a numbered item that is not checked, with the reason."""
        self._listed.append(Listed(checked_id(id), str(text), str(reason), self._section))

    def figure(
        self,
        id: str,
        caption: str,
        trajectories: Trajectory | Sequence[Trajectory],
        *,
        until: float,
        plane: object = None,
    ) -> None:
        """Redraw a figure: the states against time, or a phase portrait in the `plane` of two."""
        runs = tuple(listed(trajectories))
        if not runs or not all(isinstance(run, Trajectory) for run in runs) or not until > 0:
            raise InputError("a figure needs trajectories and an end", "use model.trajectory(...)")
        axes = None
        if plane is not None:
            names = symbol_names(plane, self._vocabulary.scope)
            shared = all(set(names) <= {state.name for state in run.model.states} for run in runs)
            if len(names) != 2 or not shared:
                raise InputError("a plane is two states of the model", "write plane=(x, y)")
            axes = (names[0], names[1])
        self._figures.append(Figure(checked_id(id), str(caption), runs, float(until), axes))

    def build(self) -> PaperFile:
        """The paper as the plain data that is checked."""
        return PaperFile(
            name=Path(self._path).stem if self._path.endswith(".py") else "paper",
            title=self._title,
            path=self._path,
            entries=cross_checked(self._entries),
            citation=self._citation,
            models=tuple(self._models),
            listed=tuple(self._listed),
            figures=tuple(self._figures),
        )

    def _fail(self, id: str, error: InputError) -> None:
        place = error.place or calling_place()
        self._entries.append(unreadable(id or "claim", place, error, self._section))

    def _symbols(self, names: str, domain: Domain) -> Expression | tuple[Expression, ...]:
        scope, declared = self._vocabulary.scope, declared_names(names)
        domains = dict(scope.symbols)
        for name in declared:
            declare(domains, name if name in domains else self._new(name), domain)
        self._vocabulary.scope = replace(scope, symbols=domains)
        symbols = tuple(Expression(Sym(name), self._vocabulary) for name in declared)
        return symbols[0] if len(symbols) == 1 else symbols

    def _new(self, name: str) -> str:
        scope = self._vocabulary.scope
        if name in (*scope.symbols, *scope.lets, *scope.functions):
            raise InputError(f"{name} is declared twice", "choose another name")
        return name
