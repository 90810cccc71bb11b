"""From the arguments of `Paper.claim` to claims and entries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from verify.kernel.syntax.terms import Domain
from verify.language.assembly import assemble_claim
from verify.language.asymptotics import with_limits
from verify.language.claims import Claim, Entry, Place, Statement, Unchecked, Verdict
from verify.language.entries import entries_for
from verify.language.errors import InputError
from verify.language.formulas.names import declared_domains
from verify.language.formulas.scope import Scope
from verify.language.python.assertions import Assertion, conditions, listed
from verify.language.python.expressions import Vocabulary, value_of, vocabulary_of
from verify.language.reading import read_statement
from verify.language.statements import assertion, choice


def overrides(positive: object, nonnegative: object, real: object) -> dict[str, Domain]:
    """Each argument is "x y", one symbol, or a list of either."""
    return declared_domains(*(" ".join(map(str, listed(s))) for s in (positive, nonnegative, real)))


def entries_of(
    id: str,
    place: Place,
    statement: object,
    given: object,
    vocabulary: Vocabulary,
    domains: Mapping[str, Domain],
    sufficiently: Sequence[object],
) -> list[Entry]:
    """One entry, or one for each link of a chain."""
    if isinstance(statement, str):
        statement = Assertion(partial(read_statement, statement))
    elif not isinstance(statement, Assertion):
        formula = statement
        statement = Assertion(lambda s: assertion(value_of(formula, s)), vocabulary_of([formula]))
    domains = {**statement.domains, **domains}
    parts = [] if given is None else listed(given)
    scope, coefficients = vocabulary.scope, vocabulary.coefficients
    if (origin := statement.vocabulary or vocabulary_of(parts)) and origin is not vocabulary:
        scope, coefficients = _merged(origin.scope, scope), origin.coefficients | coefficients
    if clash := [name for name in domains if name in (*scope.lets, *scope.functions)]:
        raise InputError(f"{clash[0]} is not a symbol", "state its sign under `given`")
    scope.require_own_spelling(domains)
    scope = replace(scope, symbols={**scope.symbols, **domains})
    if (model := statement.model) is not None:
        states = (replace(s, domain=domains.get(s.name, s.domain)) for s in model.states)
        model = replace(model, states=tuple(states))
    hypotheses = conditions(parts, scope)

    def assemble(name: str, part: Statement) -> Claim:
        built = assemble_claim(name, part, hypotheses, scope, coefficients, model)
        return with_limits(built, sufficiently, scope)

    return entries_for(id, statement.read(scope), place, assemble)


def _merged(other: Scope, own: Scope) -> Scope:
    """Expressions from another paper bring their declarations with them."""
    return replace(
        own,
        symbols={**other.symbols, **own.symbols},
        lets={name: v for name, v in other.lets.items() if name not in own.symbols} | {**own.lets},
        states=tuple(dict.fromkeys((*other.states, *own.states))),
        functions=tuple(dict.fromkeys((*other.functions, *own.functions))),
        rates=own.rates or other.rates,
    )


def annotated(entries: Sequence[Entry], remarks: Mapping[str, Any]) -> list[Entry]:
    """A remark is one value for all links, or a mapping from the numbers of some links."""
    numbers = range(1, len(entries) + 1)
    for key, remark in remarks.items():
        if isinstance(remark, Mapping) and not set(remark) <= set(numbers):
            raise InputError(f"`{key}` names no link", f"use the numbers 1 to {len(entries)}")
    return [
        _annotated(
            entry, {k: r.get(n) if isinstance(r, Mapping) else r for k, r in remarks.items()}
        )
        for n, entry in zip(numbers, entries, strict=True)
    ]


def _annotated(entry: Entry, remarks: Mapping[str, Any]) -> Entry:
    given = {key: value for key, value in remarks.items() if value is not None}
    usual = Verdict.UNKNOWN if isinstance(entry.claim.statement, Unchecked) else Verdict.PROVED
    expect = choice(Verdict, given.pop("expect", usual), "expect")
    for key, value in given.items():
        if not isinstance(value, kind := type(getattr(entry, key))):
            raise InputError(f"`{key}` cannot be {value!r}", f"give a {kind.__name__}")
    return replace(entry, expect=expect, **given)
