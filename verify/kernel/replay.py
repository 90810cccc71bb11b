"""Replay a certificate. Nothing else can say `proved`, `refuted`, `vacuous` or `undefined`.

A proof ends in what is so at every admissible point. That a statement holds there means `proved`
if an instance shows that there is such a point. That it fails, or has no value, is shown of an
instance: a special case of the statement, which has an admissible point.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from verify.kernel.checker import Outcome, Settled
from verify.kernel.decoding import Decoder
from verify.kernel.derivations import Derivation
from verify.kernel.errors import Rejected, require, within
from verify.kernel.premises.proofs import Grounds, check_proof
from verify.kernel.statements import Statement, read_statement
from verify.kernel.syntax.obligations import Obligation
from verify.kernel.syntax.terms import Formula
from verify.kernel.witnesses.instances import Instance, blank

FORMAT = 2
LARGEST = 20_000_000
"""Characters in a certificate."""


@dataclass(frozen=True)
class Judgement:
    stated: Mapping[str, Any]
    """The statement as the certificate has it."""
    outcome: Outcome | None
    """None for format 1: its goal follows from its hypotheses, whether or not these can hold."""
    grounds: Grounds
    """Those of the proof and its lemmas. An instance needs no solver."""


@dataclass(frozen=True)
class _Lemma:
    statement: dict  # type: ignore[type-arg]
    proof: tuple[object, ...]


@dataclass(frozen=True)
class _Certificate(_Lemma):
    format: int
    verdict: Outcome | None = None
    instance: tuple[object, ...] = ()
    lemmas: Mapping[str, _Lemma] = field(default_factory=dict)


def replay(text: str) -> Judgement:
    """What the certificate shows. Raises `Rejected` unless that is just what it says."""
    require(len(text) <= LARGEST, f"a certificate has at most {LARGEST:,} characters")
    with within("certificate"):
        data = Decoder().read(dict, json.loads(text, object_pairs_hook=_without_twins))
        version = data.get("format")
        require(version in (1, FORMAT), f"this version reads formats 1 and {FORMAT}, not ", version)
        if version == 1:
            data = {key: data[key] for key in ("format", "statement", "proof")}
        certificate: _Certificate = Decoder().read(_Certificate, data)
    with within("statement"):
        statement = read_statement(certificate.statement)
    grounds = Grounds()
    if version == 1:
        _follow_format_1(statement, certificate, grounds)
    else:
        _follow(statement, certificate, grounds)
    return Judgement(certificate.statement, certificate.verdict, grounds)


def _without_twins(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """A reader would see the first of two values, and the kernel the second."""
    require(len(found := dict(pairs)) == len(pairs), "a key stands twice in ", [*found])
    return found


def _follow_format_1(statement: Statement, certificate: _Certificate, grounds: Grounds) -> None:
    if not isinstance(goal := statement.assertion, Formula):
        raise Rejected("a statement of format 1 has a goal")
    claim = Obligation(statement.symbols, statement.hypotheses, goal)
    with within("proof"):
        check_proof(claim, {"by": "signs", "steps": list(certificate.proof)}, grounds)


def _follow(statement: Statement, certificate: _Certificate, grounds: Grounds) -> None:
    lemmas: dict[str, Statement] = {}
    for name, lemma in certificate.lemmas.items():
        with within("lemma ", name):
            stated = read_statement(lemma.statement)
            _ends_in(Outcome.HOLDS, Derivation(stated, lemmas), lemma, grounds)
        lemmas[name] = stated
    if certificate.verdict is not Outcome.VACUOUS:
        with within("instance"):
            own = Grounds()
            instance = Derivation(blank(statement), {}).follow(certificate.instance, own)
            if not isinstance(instance, Instance) or own.holes:
                raise Rejected("it must end in a special case, and rest on no solver")
        statement = statement if certificate.verdict is Outcome.HOLDS else instance.statement
    with within("proof"):
        _ends_in(certificate.verdict, Derivation(statement, lemmas), certificate, grounds)


def _ends_in(wanted: Outcome | None, steps: Derivation, text: _Lemma, grounds: Grounds) -> None:
    last = steps.follow(text.proof, grounds)
    found = last.outcome.value if isinstance(last, Settled) else "no verdict"
    require(wanted and found == wanted.value, "the last step gives ", found, ", not the verdict")
