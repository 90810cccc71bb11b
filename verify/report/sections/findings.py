"""What is wrong in a paper, gravest first, in words that its authors could accept."""

from dataclasses import dataclass, replace
from enum import Enum

from verify.kernel.syntax.terms import Node
from verify.language.claims import Solutions, Verdict
from verify.logic.findings import Evidence
from verify.report.document import Block, Inline, Item, Line, Strong, bullets, joined, listing
from verify.report.names import is_result, is_theorem, quoted_title
from verify.report.outline import Outline
from verify.report.sections.advice import clash, edit_line
from verify.report.sections.proofs import abridged, is_long, method
from verify.report.sections.statements import domains_line, statement_line
from verify.report.sections.witnesses import comparisons, is_explained, sentence, witness_line
from verify.runner.results import CheckedClaim, Result

FAILED = (Verdict.REFUTED, Verdict.UNDEFINED)
UNDECIDED = (Verdict.TESTED, Verdict.UNKNOWN)
_SHORT_FORMULA = 45


class Gravity(Enum):
    """From the gravest down."""

    FALSE_RESULT = "Result false as stated"
    GAP = "Gap in a proof"
    EMPTY = "Hypotheses cannot hold"
    FALSE_FORMULA = "Formula false as printed"
    DOUBT = "Simulation disagrees"
    HARMLESS_STEP = "Step fails, result holds"
    ZERO_DATA = "True for positive initial data only"
    MISPRINT = "Likely misprint"
    QUESTION = "Not asserted by the paper"


@dataclass(frozen=True)
class Remark:
    gravity: Gravity
    checked: CheckedClaim
    outline: Outline


def remarks(*outlines: Outline) -> list[Remark]:
    """Gravest first, and otherwise in the order of the papers."""
    found = [
        Remark(gravity, checked, outline)
        for outline in outlines
        for checked in outline.claims
        if (gravity := _gravity(checked, outline)) is not None
    ]
    return sorted(found, key=lambda remark: list(Gravity).index(remark.gravity))


def is_asserted(checked: CheckedClaim) -> bool:
    """Whether the paper itself says this. A corrected form is the checker's, not the paper's."""
    return checked.entry.printed and checked.entry.corrects is None


def _gravity(checked: CheckedClaim, outline: Outline) -> Gravity | None:
    entry, result = checked.entry, checked.result
    if not is_asserted(checked):
        return Gravity.QUESTION if result.verdict in (*FAILED, Verdict.VACUOUS) else None
    if result.verdict is Verdict.VACUOUS:
        return Gravity.EMPTY
    if result.verdict not in FAILED:
        if result.samples.suspect is not None:
            return Gravity.DOUBT
        route_fails = result.route is not None and result.route.works is False
        if not route_fails:
            return None
        return Gravity.HARMLESS_STEP if result.verdict is Verdict.PROVED else Gravity.GAP
    if outline.proved_inside(checked) is not None:
        return Gravity.ZERO_DATA
    if entry.misprint or entry.scan:
        return Gravity.MISPRINT
    if is_theorem(entry) or not (parents := outline.parents(checked)):
        return Gravity.FALSE_RESULT if is_result(entry) else Gravity.FALSE_FORMULA
    holds = all(parent.result.verdict is Verdict.PROVED for parent in parents)
    return Gravity.HARMLESS_STEP if holds else Gravity.GAP


def remark_item(remark: Remark, *, name_paper: bool) -> Item:
    checked, outline = remark.checked, remark.outline
    result = checked.result
    heading = (
        () if remark.gravity is Gravity.QUESTION else (Strong(f"{remark.gravity.value}."), " ")
    )
    name = outline.reference(checked, name_paper=name_paper)
    line = (*heading, *name, quoted_title(checked.entry), *_failure(checked))
    line = joined(filter(None, (line, *_bearing(remark))), " ")
    if checked.entry.note:
        line = (*line, " ", checked.entry.note)
    facts = [_evidence(checked), _correction(checked, outline), _certainty(result)]
    below: tuple[Block, ...] = (bullets(map(abridged, filter(None, facts))),) if any(facts) else ()
    return Item(line, below)


def _failure(checked: CheckedClaim) -> Line:
    result = checked.result
    match result.verdict:
        case Verdict.REFUTED:
            return (" has a counterexample.",)
        case Verdict.UNDEFINED:
            return (" has no value at a point that its hypotheses allow.",)
        case Verdict.VACUOUS if result.advice.clash:
            return (" applies to no case: ", *clash(checked.entry.claim, result.advice), ".")
        case Verdict.VACUOUS:
            return (" applies to no case: what it assumes cannot hold.",)
    if result.samples.suspect is not None:
        return (" is not refuted, but a simulation keeps contradicting it.",)
    state = "holds" if result.verdict is Verdict.PROVED else "is not proved here"
    reason = sentence(result.route.reason) if result.route else ()
    return (f" {state}; the route given for it does not lead to it. ", *abridged(reason))


def _bearing(remark: Remark) -> list[Line]:
    """What the failure means for the claims that rest on it."""
    checked, outline = remark.checked, remark.outline
    if checked.result.verdict not in FAILED or remark.gravity is Gravity.QUESTION:
        return []
    groups: dict[str, list[Inline]] = {}
    for parent in outline.parents(checked):
        groups.setdefault(_standing(parent.result.verdict), []).append(outline.link(parent))
    lines: list[Line] = [
        (
            "It is a step in the proof of " if position == 0 else "It is also a step for ",
            *listing(links),
            f", which {'is' if len(links) == 1 else 'are'} {standing}.",
        )
        for position, (standing, links) in enumerate(groups.items())
    ]
    if checked.entry.scan:
        lines.append(("The slip may be the scanned copy's and not the paper's.",))
    return lines


def unaffected(step: CheckedClaim, outline: Outline) -> list[CheckedClaim]:
    """The results that have an undecided step, if all are proved without it."""
    parents = outline.parents(step) if step.result.verdict in UNDECIDED else []
    return parents if all(p.result.verdict is Verdict.PROVED for p in parents) else []


def bypassed(checked: CheckedClaim, outline: Outline) -> Line:
    """That a proof by another route makes gaps in the printed one harmless."""
    if parents := unaffected(checked, outline):
        links, verb = listing(map(outline.link, parents)), "are" if parents[1:] else "is"
        return ("This step does not affect ", *links, f", which {verb} proved by another route.")
    if checked.result.verdict is not Verdict.PROVED:
        return ()
    steps = outline.steps(checked)
    failed = [s for s in steps if s.result.verdict in FAILED]
    slips = ((outline.link(s),) for s in failed if not (s.entry.misprint or s.entry.scan))
    broken = joined(slips, " · ")
    unchecked = any(s.result.verdict in UNDECIDED for s in steps)
    if not (broken or unchecked):
        return ()
    opening = ("The printed proof breaks at ", *broken, ". ") if broken else ()
    rest = ", so its unchecked steps do not affect it." if unchecked else "."
    return (*opening, "The result holds by another route", rest)


def _standing(verdict: Verdict) -> str:
    if verdict is Verdict.PROVED:
        return "proved here all the same, by another route"
    if verdict in (*FAILED, Verdict.VACUOUS):
        return f"{verdict.value} here" if verdict is Verdict.VACUOUS else "found to fail too"
    return "neither proved nor refuted here"


def _evidence(checked: CheckedClaim) -> Line:
    result = checked.result
    if result.witness is None:
        suspect = result.samples.suspect
        return () if suspect is None else ("Simulated at: ", *witness_line(suspect))
    parts = [witness_line(result.witness)]
    statement = checked.entry.claim.statement
    if isinstance(statement, Solutions) and result.witness.reason:
        unknowns = domains_line(statement.unknowns)
        parts = [
            witness_line(replace(result.witness, reason=())),
            ("At these values, solve ", statement.condition, " for ", *unknowns, "."),
            sentence(result.witness.reason),
        ]
    stated = [c for c in comparisons(checked.entry.claim, result) if c.role == "statement"]
    if len(stated) == 1 and not is_explained(result.witness):
        (only,) = stated
        if only.holds is False and only.left == only.right:
            parts.append(("Both sides are ", *only.left, ", which the relation excludes."))
        else:
            parts.append(
                ("The left side is ", *only.left, " and the right side ", *only.right, ".")
            )
    elif len(stated) == 2 and {c.holds for c in stated} == {True, False}:
        true, false = ("first", "second") if stated[0].holds else ("second", "first")
        parts.append((f"The {true} relation holds there, and the {false} does not.",))
    return ("Witness: ", *joined(filter(None, parts), " ")) if any(parts) else ()


def _correction(checked: CheckedClaim, outline: Outline) -> Line:
    if (inside := outline.proved_inside(checked)) is not None:
        return ("Correction: With positive initial data (proved: ", outline.link(inside), ").")
    offers: list[Line] = []
    for corrected in outline.corrections(checked):
        verdict = corrected.result.verdict
        if verdict not in (Verdict.PROVED, Verdict.TESTED):
            continue
        stated = statement_line(corrected.entry.claim.statement)
        changed = corrected.entry.claim.statement != checked.entry.claim.statement
        short = all(
            isinstance(part, str) or (isinstance(part, Node) and not is_long(part, _SHORT_FORMULA))
            for part in stated
        )
        same_hypotheses = corrected.entry.claim.hypotheses == checked.entry.claim.hypotheses
        gist: Line = (corrected.entry.title.rstrip("."),) if corrected.entry.title else ()
        if not gist and changed and short and same_hypotheses:
            gist = stated
        status = "proved" if verdict is Verdict.PROVED else "tested but not proved"
        link = outline.link(corrected)
        offers.append((*gist, f" ({status}: ", link, ").") if gist else (link, f" is {status}."))
    if is_asserted(checked) and (repairs := checked.result.advice.repairs):
        offers.append(("An edit found by search, and proved: ", *edit_line(repairs[0]), "."))
    return ("Correction: ", *joined(offers, " ")) if offers else ()


def is_certain(result: Result) -> bool:
    """Whether a failure or a contradiction was shown without a solver's word."""
    return _is_shown(result) and result.evidence is not Evidence.SOLVER


def _is_shown(result: Result) -> bool:
    return result.certificate is not None and result.verdict is not Verdict.PROVED


def _certainty(result: Result) -> Line:
    if not _is_shown(result):
        suspect = result.samples.suspect is not None
        return ("How sure: not certain; a simulation proves nothing.",) if suspect else ()
    if not is_certain(result):
        return (f"How sure: very likely; shown by {method(result)}.",)
    if result.theorems:
        return (
            f"How sure: certain; proved from classical results ({'; '.join(result.theorems)}).",
        )
    if result.witness is not None:
        return ("How sure: certain; re-checked in exact or interval arithmetic.",)
    return (f"How sure: certain; shown by {method(result)}.",)
