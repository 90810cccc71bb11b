"""What checking a claim yields. Reports read this and nothing else of the runner."""

from collections.abc import Mapping
from dataclasses import dataclass

from verify.kernel.errors import Rejected
from verify.kernel.syntax.obligations import Limits, Point
from verify.kernel.syntax.terms import Formula, Term
from verify.language.claims import Entry, PaperFile, Statement, Verdict
from verify.logic.findings import Evidence, Proof, Prose, Reading, Samples, Witness

BUG = "This is a bug in verify; please report it with the claim."


@dataclass(frozen=True)
class Repair:
    """A small edit after which a refuted claim is proved."""

    edit: Prose
    statement: Statement
    hypotheses: tuple[Formula, ...]
    proof: Proof
    certificate: str


@dataclass(frozen=True)
class Advice:
    """What a referee would add to a verdict. Hypotheses are named as written."""

    unneeded: tuple[str, ...] = ()
    """The claim is also proved without any one of these."""
    needed: tuple[tuple[str, Witness], ...] = ()
    """Without the hypothesis, the claim fails at the witness."""
    implications: tuple[tuple[str, str], ...] = ()
    """The first hypothesis implies the second."""
    clash: tuple[str, ...] = ()
    """For a vacuous claim, a smallest set of hypotheses that contradict each other."""
    repairs: tuple[Repair, ...] = ()
    difference: Term | None = None
    """For a failed identity, left side minus right side, factored."""


@dataclass(frozen=True)
class Threshold:
    """Conditions under which the symbols of `sufficiently` are large enough, or small enough."""

    conditions: tuple[Formula, ...]
    left: Limits
    """The symbols for which the proof gives no bound."""
    certificate: str
    """Of the claim with such conditions as hypotheses."""


@dataclass(frozen=True)
class RouteResult:
    """Whether the way that the claim names leads to its property."""

    works: bool | None
    """None if that was not decided."""
    reason: Prose = ()


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    proof: Proof | None = None
    """Of the claim if it is proved; of the contradiction if it is vacuous."""
    example: Point | None = None
    """A point that satisfies the hypotheses."""
    witness: Witness | None = None
    readings: tuple[Reading, ...] = ()
    """At the witness, both sides of each relation in the hypotheses and in the statement."""
    samples: Samples = Samples()  # noqa: RUF009
    reason: Prose = ()
    """For `tested`, `unknown` and `error`: why, and what to try."""
    route: RouteResult | None = None
    advice: Advice = Advice()
    seconds: float = 0.0
    certificate: str | None = None
    """The text that the kernel accepted, if the verdict is one of its four."""
    evidence: Evidence | None = None
    """The weakest part of the certificate's proof."""
    theorems: tuple[str, ...] = ()
    threshold: Threshold | None = None


def judgement_of(certificate: str, stated: Mapping[str, object]) -> Result:
    """The kernel's verdict on a statement. Raises `Rejected` unless the certificate gives one."""
    from verify.kernel.replay import replay

    judgement = replay(certificate)
    if judgement.outcome is None or judgement.stated != stated:
        raise Rejected("the certificate is about another statement")
    grounds = judgement.grounds
    evidence = Evidence.INTERVAL if grounds.intervals else Evidence.CERTIFICATE
    return Result(
        Verdict(judgement.outcome.value),
        certificate=certificate,
        evidence=Evidence.SOLVER if grounds.holes else evidence,
        theorems=tuple(grounds.theorems),
    )


@dataclass(frozen=True)
class CheckedClaim:
    entry: Entry
    result: Result


@dataclass(frozen=True)
class CheckedPaper:
    paper: PaperFile
    claims: tuple[CheckedClaim, ...]
