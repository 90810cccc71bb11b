"""The `[[claim]]` tables of a TOML file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from verify.kernel.models import Behaviour
from verify.kernel.syntax.terms import Term
from verify.language.assembly import assemble_claim
from verify.language.asymptotics import with_limits
from verify.language.claims import (
    Claim,
    Contradiction,
    Entry,
    Equivalence,
    Hypothesis,
    Property,
    Route,
    Statement,
    Unchecked,
    Verdict,
)
from verify.language.entries import checked_id, entries_for, unreadable
from verify.language.errors import InputError
from verify.language.reading import read_chain, read_statement
from verify.language.statements import (
    Chain,
    choice,
    printed_decimal,
    property_of,
    solutions_of,
)
from verify.language.toml.declarations import DECLARATION_KEYS, Context, declarations
from verify.language.toml.fields import Field

_Table = Mapping[str, Field]

_KINDS = {
    "statement": (),
    "chain": (),
    "contradiction": (),
    "equivalent": (),
    "solutions": ("unknowns", "count", "candidates"),
    "decimal": ("value",),
    "property": ("at", "species", "quantity", "bound", "negated", "lyapunov", "dulac", "bounds"),
    "in_words": ("reason",),
}
"""The key that gives each kind of statement, and the keys that go with it."""
_REMARKS = ("expect", "title", "note", "misprint", "scan", "printed")
"""In a chain, each of these may be a table from the numbers of links to values."""
CLAIM_KEYS = (
    *("id", "given", "section", "uses", "steps", "corrects", "sufficiently"),
    *(*_REMARKS, *DECLARATION_KEYS),
    *(key for kind, keys in _KINDS.items() for key in (kind, *keys)),
)


def entries_of(claim: Field, number: int, outer: Context) -> list[Entry]:
    """One entry, or one for each link of a chain. A claim that cannot be read fails alone."""
    id = f"claim-{number}"
    try:
        if named := claim.table().get("id"):
            with named.blamed():
                id = checked_id(named.text() if isinstance(named.value, str) else _number(named))
        table = claim.table(CLAIM_KEYS)
        if named is None:
            raise InputError("the claim has no id", 'add id = "..."')
        return _entries(
            id, claim, table, outer.extended(declarations(table, outer.scope.manuscript))
        )
    except InputError as error:
        return [unreadable(id, claim.place, error)]
    except RecursionError:
        failure = InputError("a formula is nested too deep", "split it")
        return [unreadable(id, claim.place, failure)]


def _number(value: Field) -> str:
    """An id such as 2.10 that was typed without quotes."""
    return value.formula() if type(value.value) in (int, float) else value.text()


def _entries(id: str, claim: Field, table: _Table, context: Context) -> list[Entry]:
    kind = _kind(table)
    hypotheses = _conditions(table["given"], context) if "given" in table else ()
    with table[kind].blamed():
        statement = _statement(kind, table, context)

    def assemble(name: str, part: Statement) -> Claim:
        scope, functions = context.scope, context.coefficients
        built = assemble_claim(name, part, hypotheses, scope, functions, context.model)
        if "sufficiently" in table:
            with table["sufficiently"].blamed():
                built = with_limits(built, map(Field.text, table["sufficiently"].items()), scope)
        return replace(built, uses=_ids(table, "uses"))

    entries = entries_for(id, statement, claim.place, assemble)
    formulas = [item for key in (kind, "value") for item in _items(table, key) if key != "in_words"]
    return [
        _annotated(
            replace(entry, manuscript=entry.manuscript or context.source(formulas, entry.claim)),
            _of_link(table, number, len(entries)),
        )
        for number, entry in enumerate(entries, 1)
    ]


def _kind(table: _Table) -> str:
    kinds = [key for key in table if key in _KINDS]
    if not kinds:
        raise InputError("the claim states nothing", f"give one of {', '.join(_KINDS)}")
    if len(kinds) > 1:
        raise table[kinds[1]].error(
            f"the claim has both `{kinds[0]}` and `{kinds[1]}`", "make them two claims"
        )
    for kind, keys in _KINDS.items():
        for key in keys:
            if key in table and kind != kinds[0]:
                raise table[key].error(f"`{key}` goes with `{kind}` alone", "remove it")
    return kinds[0]


def _statement(kind: str, table: _Table, context: Context) -> Statement | Chain:
    value = table[kind]
    match kind:
        case "statement":
            return context.read(value, read_statement)
        case "chain":
            return context.read(value, read_chain)
        case "contradiction":
            if conditions := _conditions(value, context):
                return Contradiction(conditions)
            raise InputError("`contradiction` is empty", "list the conditions")
        case "equivalent":
            if len(sides := value.items()) != 2:
                raise InputError("`equivalent` needs two conditions", 'write ["a < b", "c > 0"]')
            return Equivalence(context.formula(sides[0]), context.formula(sides[1]))
        case "solutions":
            return solutions_of(
                context.formula(value),
                context.names(_needed(table, "unknowns", kind)),
                table["count"].whole_number() if "count" in table else None,
                [_values(item, context) for item in _items(table, "candidates")],
            )
        case "decimal":
            return printed_decimal(context.term(_needed(table, "value", kind)), value.formula())
        case "property":
            return _property(table, context)
    return Unchecked(value.text(), _needed(table, "reason", kind).text())


def _property(table: _Table, context: Context) -> Property:
    def term(key: str) -> Term | None:
        return context.term(table[key]) if key in table else None

    behaviour = choice(Behaviour, table["property"].text(), "property")
    if context.model is None:
        raise InputError("a property needs a model", 'give the rates, as in model.x = "r*x"')
    bounds = tuple(map(context.formula, _items(table, "bounds")))
    return property_of(
        context.model,
        behaviour,
        at=_values(table["at"], context) if "at" in table else None,
        species=context.names(table["species"]) if "species" in table else (),
        quantity=term("quantity"),
        bound=term("bound"),
        negated="negated" in table and table["negated"].flag(),
        route=Route(term("lyapunov"), term("dulac"), bounds),
    )


def _conditions(value: Field, context: Context) -> tuple[Hypothesis, ...]:
    return tuple(Hypothesis(item.formula(), context.formula(item)) for item in value.items())


def _values(point: Field, context: Context) -> dict[str, Term]:
    values = {}
    for key, value in point.table().items():
        with value.blamed():
            if (name := context.symbol(key)) in values:
                raise InputError(f"{name} is given two values", "keep one")
            values[name] = context.term(value)
    return values


def _needed(table: _Table, key: str, kind: str) -> Field:
    if key not in table:
        raise InputError(f"`{kind}` needs `{key}`", "add it")
    return table[key]


def _items(table: _Table, key: str) -> list[Field]:
    return table[key].items() if key in table else []


def _ids(table: _Table, key: str) -> tuple[str, ...]:
    return tuple(map(_number, _items(table, key)))


def _of_link(table: _Table, number: int, count: int) -> _Table:
    own = dict(table)
    for key in _REMARKS:
        if key in table and isinstance(table[key].value, dict):
            by_link = own.pop(key).table([str(n) for n in range(1, count + 1)])
            own |= {key: by_link[str(number)]} if str(number) in by_link else {}
    return own


def _annotated(entry: Entry, table: _Table) -> Entry:
    def text(key: str) -> str:
        return table[key].text() if key in table else ""

    def flag(key: str) -> bool:
        return key in table and table[key].flag()

    expect = Verdict.UNKNOWN if "in_words" in table else Verdict.PROVED
    if "expect" in table:
        expect = table["expect"].read(lambda word: choice(Verdict, word, "expect"))
    return replace(
        entry,
        expect=expect,
        title=text("title"),
        note=text("note"),
        section=text("section"),
        steps=_ids(table, "steps"),
        corrects=_number(table["corrects"]) if "corrects" in table else None,
        misprint=flag("misprint"),
        scan=flag("scan"),
        printed="printed" not in table or flag("printed"),
    )
