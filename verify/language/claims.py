"""Claims as plain data. Python and TOML paper files both end here."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from verify.kernel import models
from verify.kernel.models import Coefficient, Model
from verify.kernel.syntax.obligations import Limits, Point, Symbols
from verify.kernel.syntax.terms import Formula, Term


class Verdict(Enum):
    PROVED = "proved"
    REFUTED = "refuted"
    VACUOUS = "vacuous"
    UNDEFINED = "undefined"
    TESTED = "tested"
    UNKNOWN = "unknown"
    ERROR = "error"


@dataclass(frozen=True)
class Place:
    path: str
    line: int | None = None


@dataclass(frozen=True)
class Hypothesis:
    written: str
    """Its name if it has one, or else its text as the user wrote it."""
    formula: Formula


@dataclass(frozen=True)
class Holds:
    formula: Formula


@dataclass(frozen=True)
class Contradiction:
    """The conditions cannot hold together, though the claim's hypotheses can."""

    conditions: tuple[Hypothesis, ...]


@dataclass(frozen=True)
class Equivalence:
    left: Formula
    right: Formula


@dataclass(frozen=True)
class MatrixEquality:
    left: tuple[tuple[Term, ...], ...]
    right: tuple[tuple[Term, ...], ...]


@dataclass(frozen=True)
class Solutions:
    """The condition is defined and holds for exactly `count` values of the unknowns, or for at
    least one if `count` is None. The unknowns are not among the claim's symbols."""

    unknowns: Symbols
    condition: Formula
    count: int | None
    candidates: tuple[Point, ...] = ()
    """Solutions that the user suggests, as terms in the claim's symbols. They are checked."""


@dataclass(frozen=True)
class PrintedDecimal:
    """`printed` differs from the term by at most half a unit in its last place."""

    term: Term
    printed: str


@dataclass(frozen=True)
class Route:
    """The paper's own way to a property. The report says whether it works."""

    lyapunov: Term | None = None
    dulac: Term | None = None
    bounds: tuple[Formula, ...] = ()
    """Eventual bounds such as `x <= K` or `x + y <= L`. They are proved before they are used."""


@dataclass(frozen=True)
class Property(models.Property):
    route: Route | None = None


@dataclass(frozen=True)
class Unchecked:
    """An analytic argument that is stated in words alone. Its verdict is `unknown`."""

    text: str
    reason: str


@dataclass(frozen=True)
class Unreadable:
    """A claim that could not be read. Its verdict is `error`."""

    message: str


Statement: TypeAlias = (
    Holds
    | Contradiction
    | Equivalence
    | MatrixEquality
    | Solutions
    | PrintedDecimal
    | Property
    | Unchecked
    | Unreadable
)


@dataclass(frozen=True)
class Claim:
    """For all values of the symbols that satisfy the hypotheses, the statement holds.

    This is all that the deciding code sees.
    """

    id: str
    symbols: Symbols
    hypotheses: tuple[Hypothesis, ...]
    statement: Statement
    model: Model | None = None
    functions: tuple[Coefficient, ...] = ()
    """Every function of time that an algebraic statement or its hypotheses name in an `At`,
    states included. The claim speaks of all continuous functions that meet these descriptions."""
    uses: tuple[str, ...] = ()
    """The ids of earlier claims that may serve as lemmas."""
    sufficiently: Limits = ()
    """Symbols that are to be large enough or small enough, in the order of their choice."""
    moving: tuple[str, ...] = ()
    """Symbols on which no bound of `sufficiently` depends."""


@dataclass(frozen=True)
class Entry:
    """A claim, and what the paper file says about it for the gate and the report."""

    claim: Claim
    place: Place
    expect: Verdict = Verdict.PROVED
    title: str = ""
    note: str = ""
    section: str = ""
    steps: tuple[str, ...] = ()
    """The ids of the claims that make up its printed proof."""
    corrects: str | None = None
    """The id of the printed claim of which this is the corrected form."""
    misprint: bool = False
    """Whether a failure looks like a slip of the pen."""
    scan: bool = False
    """Whether a failure may be a slip of the scanned copy, not of the paper."""
    printed: bool = True
    """False for a question that the paper does not itself assert."""
    manuscript: Place | None = None
    """Where the formula stands in the manuscript, if it was read from one."""


@dataclass(frozen=True)
class Listed:
    """A numbered item of the paper that is no claim: a definition, or something not checked."""

    id: str
    text: str
    reason: str | None = None
    """Why it is not checked; None for a definition."""
    section: str = ""


@dataclass(frozen=True)
class Trajectory:
    model: Model
    parameters: Point
    start: Point
    """The constant history of each state."""
    label: str = ""


@dataclass(frozen=True)
class Figure:
    """A figure of the paper, to be redrawn from the models."""

    id: str
    caption: str
    trajectories: tuple[Trajectory, ...]
    until: float
    plane: tuple[str, str] | None = None
    """The two states of a phase portrait; None for time series."""


@dataclass(frozen=True)
class PaperFile:
    name: str
    """The file's stem, which names its report."""
    title: str
    path: str
    entries: tuple[Entry, ...]
    citation: str = ""
    models: tuple[Model, ...] = ()
    listed: tuple[Listed, ...] = ()
    figures: tuple[Figure, ...] = ()
