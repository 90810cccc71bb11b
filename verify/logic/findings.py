"""Proofs and witnesses as they are told to the user. What backs them is the certificate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from verify.kernel.syntax.obligations import Obligation, Point
from verify.kernel.syntax.terms import Formula, Node, Sym, Term, eq

Prose: TypeAlias = tuple[str | Node, ...]
"""A sentence with mathematics in it. Strings are plain text; reports typeset the nodes."""


def prose_text(prose: Prose) -> str:
    return "".join(map(str, prose))


def point_prose(point: Point) -> Prose:
    parts = [part for name, value in point for part in (", ", eq(Sym(name), value))]
    return tuple(parts[1:])


class Evidence(Enum):
    """From strongest to weakest."""

    CERTIFICATE = "certificate"
    INTERVAL = "interval"
    SOLVER = "solver"


@dataclass(frozen=True)
class Discharged:
    """An obligation that has been proved."""

    obligation: Obligation
    evidence: Evidence
    explanation: tuple[Prose, ...]
    """The argument, in a few lines that a mathematician can check."""


@dataclass(frozen=True)
class Inference:
    """One use of a rule, or a label over its premises if it names no theorem."""

    conclusion: Prose
    premises: tuple[Proof, ...]
    theorems: tuple[str, ...] = ()
    """The classical theorems that lead from the premises to the conclusion."""
    uses: str | None = None
    """The id of the earlier claim that supplies the conclusion, once the premises are shown."""
    beyond: Formula | None = None
    """The conclusion, if it holds only once some symbols are large enough or small enough."""


Proof: TypeAlias = Discharged | Inference


def parts_of(proof: Proof) -> Iterator[Proof]:
    yield proof
    if isinstance(proof, Inference):
        for premise in proof.premises:
            yield from parts_of(premise)


@dataclass(frozen=True)
class Witness:
    """An admissible point at which a statement fails, re-checked exactly or with intervals."""

    point: Point
    undefined: bool = False
    """Whether the statement has no value there, as opposed to being false."""
    reason: Prose = ()
    """Why it fails there, where putting in the values does not show it."""
    proof: Proof | None = None
    """What backs the reason."""
    start: Point = ()
    """For a property of a model, initial data that show the failure, if some are known."""


@dataclass(frozen=True)
class Reading:
    """The value of a hypothesis' side, or of a statement's, at a witness."""

    term: Term
    exact: Term | None
    """The value, if it is rational."""
    decimal: str
    """A few correct digits, or "undefined"."""


@dataclass(frozen=True)
class Undecided:
    reason: Prose
    """What was tried, why it did not apply, and what the user could try."""


@dataclass(frozen=True)
class Samples:
    """The outcome of a stress test."""

    passed: int = 0
    """Distinct admissible points, or simulations, at which the statement held."""
    inconclusive: int = 0
    """Points that intervals could not judge, and runs that were cut off."""
    witness: Witness | None = None
    suspect: Witness | None = None
    """A simulation that keeps contradicting the statement. It refutes nothing."""
