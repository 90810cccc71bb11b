"""Which pictures a paper gets, and all that each depends on. Nothing is computed yet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Context
from fractions import Fraction
from itertools import islice
from operator import itemgetter
from typing import TypeAlias

from verify.kernel.models import Behaviour, Model
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import TIME, At, Domain, Num, Rel, Relation, Sym, Term, eq
from verify.kernel.syntax.trees import conjuncts, substitute, walk
from verify.language.claims import (
    Claim,
    Figure,
    Holds,
    Property,
    Verdict,
)
from verify.report.document import MARKS, Line, Strong, listing
from verify.report.names import is_result, is_theorem, label
from verify.report.outline import Outline
from verify.report.pictures.dependence import Graph, dependence
from verify.report.sections.findings import is_asserted
from verify.report.sections.statements import point_line
from verify.runner.results import CheckedClaim

_MOST_BOXES = 120
_MOST_COUNTEREXAMPLES = 3
_DIGITS = 4
_MOST_SLICES = {Property: 1, Holds: 1}
"""Of each kind, for one paper."""
_LONG_RUN = (Behaviour.GLOBALLY_STABLE, Behaviour.GLOBALLY_ATTRACTIVE, Behaviour.EXTINCT)


@dataclass(frozen=True)
class Behaving:
    """A model at given parameters. Without a `start`, the picture chooses initial data."""

    model: Model
    parameters: Point
    start: Point = ()
    levels: Point = ()
    """The limit or bound that a claim names for each state."""


@dataclass(frozen=True)
class Slice:
    """A plane of parameters through the point `centre`."""

    claim: Claim
    centre: Point
    verdict: Verdict


Subject: TypeAlias = Figure | Behaving | Slice | Graph


@dataclass(frozen=True)
class Sketch:
    subject: Subject
    name: str
    claim: str | None
    """The id of the claim that it illustrates; None if it is of the whole paper."""
    description: str
    caption: Line


def sketches(outline: Outline) -> Iterator[Sketch]:
    graph = dependence(outline)
    if 0 < len(graph.boxes) <= _MOST_BOXES:
        yield _graph(graph)
    yield from map(_redrawn, outline.paper.figures)
    yield from islice(_counterexamples(outline), _MOST_COUNTEREXAMPLES)
    yield from _examples(outline)
    sliced = [c for c in _foremost(outline) if is_asserted(c) and _has_slice(c, outline)]
    for kind, most in _MOST_SLICES.items():
        of_kind = (c for c in sliced if isinstance(c.entry.claim.statement, kind))
        yield from map(_slice, islice(of_kind, most))


def _foremost(outline: Outline) -> list[CheckedClaim]:
    """What the paper asserts comes first; of that its failures, its misprints last."""
    return sorted(
        outline.claims,
        key=lambda c: (
            not is_asserted(c),
            c.result.witness is None,
            c.entry.misprint or c.entry.scan,
            not is_theorem(c.entry),
        ),
    )


def _behaving(checked: CheckedClaim, point: Point, start: Point = ()) -> Behaving | None:
    model, statement = checked.entry.claim.model, checked.entry.claim.statement
    if model is None or not isinstance(statement, Property) or checked.entry.claim.sufficiently:
        return None
    levels = statement.at or ()
    if isinstance(statement.quantity, Sym) and statement.bound is not None:
        levels = ((statement.quantity.name, statement.bound),)
    levels = tuple((name, substitute(level, dict(point))) for name, level in levels)
    return Behaving(model, point, start, levels)


def _graph(graph: Graph) -> Sketch:
    seen = {box.verdict for box in graph.boxes}
    key = ", ".join(f"{MARKS[verdict]} {verdict.value}" for verdict in Verdict if verdict in seen)
    caption = (
        Strong("What rests on what."),
        f" An arrow leads from a claim to one that rests on it ({key}). A proved claim does not "
        "depend on a step that fails: its proof here goes another way.",
    )
    return Sketch(graph, "dependence", None, "Graph of the claims and their steps", caption)


def _redrawn(figure: Figure) -> Sketch:
    name = label(figure.id if figure.id[:1].isalpha() else f"figure-{figure.id}")
    caption = (Strong(f"{name}, redrawn from the model."), f" {figure.caption}")
    return Sketch(replace(figure, caption=""), name, None, f"{name}, redrawn", caption)


def _counterexamples(outline: Outline) -> Iterator[Sketch]:
    """Witnesses that start at the same place in the same model would all look alike."""
    seen: set[tuple[Model, Point]] = set()
    for checked in _foremost(outline):
        identifier, result = checked.entry.claim.id, checked.result
        witness = result.witness or result.samples.suspect
        if witness is None or witness.undefined:
            continue
        statement = checked.entry.claim.statement
        transient = isinstance(statement, Property) and statement.behaviour is Behaviour.POSITIVE
        if transient and not witness.start:
            continue
        subject = _behaving(checked, witness.point, witness.start)
        if subject and (key := (subject.model, subject.start or subject.parameters)) not in seen:
            seen.add(key)
            place = "the witness" if result.witness else "the point where a simulation disagrees"
            caption = (f"Simulation at {place}. It illustrates the verdict, and is no part of it.",)
            yield Sketch(
                subject, f"{identifier}-witness", identifier, f"Solutions at {place}", caption
            )


def _examples(outline: Outline) -> Iterator[Sketch]:
    """One without delay and one with; a theorem on the long run of several states is preferred."""
    shown: set[bool] = set()
    theorems = [
        ((statement.behaviour not in _LONG_RUN, len(subject.model.states) == 1), checked, subject)
        for checked in _foremost(outline)
        if isinstance(statement := checked.entry.claim.statement, Property)
        and checked.result.verdict in (Verdict.PROVED, Verdict.TESTED)
        and checked.result.example is not None
        and (subject := _behaving(checked, checked.result.example))
    ]
    for _, checked, subject in sorted(theorems, key=itemgetter(0)):
        if is_delayed(subject.model) in shown:
            continue
        shown.add(is_delayed(subject.model))
        identifier, point = checked.entry.claim.id, subject.parameters
        where = (" at ", *_rounded(point), ", where the hypotheses hold") if point else ()
        varying = (h for h in subject.model.coefficients if h.examples)
        chosen = listing(eq(At(h.name, TIME), h.examples[0]) for h in varying)
        caption = ("Simulation", *where, ", with " if chosen else "", *chosen, ".")
        yield Sketch(subject, f"{identifier}-example", identifier, "Solutions", caption)


def _rounded(point: Point) -> Line:
    """A picture needs no more digits than it can show."""

    def rounded(value: Term) -> Term:
        if not isinstance(value, Num) or value.value.denominator <= 10**_DIGITS:
            return value
        digits = Context(prec=_DIGITS).divide(*value.value.as_integer_ratio())
        return Num(Fraction(digits), f"{digits:f}")

    near = tuple((name, rounded(value)) for name, value in point)
    return (*(() if near == point else ("about ",)), *point_line(near))


def is_delayed(model: Model) -> bool:
    names = {state.name for state in model.states}
    parts = (part for state in model.states for part in walk(state.rate))
    return any(isinstance(part, At) and part.name in names for part in parts)


def _has_slice(checked: CheckedClaim, outline: Outline) -> bool:
    """Equations hold on curves, which a grid of points misses."""
    claim, result = checked.entry.claim, checked.result
    formulas = [hypothesis.formula for hypothesis in claim.hypotheses]
    if isinstance(claim.statement, Holds):
        formulas.append(claim.statement.formula)
    parts = (part for formula in formulas for part in conjuncts(formula))
    if any(isinstance(part, Rel) and part.relation is Relation.EQ for part in parts):
        return False
    if len(claim.symbols) < 2 or claim.functions or claim.sufficiently or not _centre(checked):
        return False
    if isinstance(claim.statement, Property):
        # A slice's runs start in the interior, and would miss a failure on the boundary.
        states = claim.model.states if claim.model else ()
        interior = all(state.domain is not Domain.NONNEGATIVE for state in states)
        return interior and bool(claim.hypotheses) and claim.statement.behaviour in _LONG_RUN
    if result.verdict is Verdict.REFUTED:
        return is_result(checked.entry) or bool(outline.paper.models)
    return result.verdict is Verdict.PROVED and is_result(checked.entry) and bool(claim.hypotheses)


def _centre(checked: CheckedClaim) -> Point:
    result = checked.result
    return (result.witness.point if result.witness else result.example) or ()


def _slice(checked: CheckedClaim) -> Sketch:
    claim, result, centre = checked.entry.claim, checked.result, _centre(checked)
    through: Line = ("the witness",) if result.witness else _rounded(centre)
    means = "simulation" if isinstance(claim.statement, Property) else "floating-point arithmetic"
    caption = (
        "A plane of parameters through ",
        *through,
        f". The conclusion is judged by {means}.",
    )
    description = "Where the hypotheses hold, and where the conclusion does"
    return Sketch(
        Slice(claim, centre, result.verdict), f"{claim.id}-slice", claim.id, description, caption
    )
