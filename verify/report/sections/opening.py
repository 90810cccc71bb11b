"""The first screen: the counts, what is wrong, how sure that is, and what is left open."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import TypeAlias

from verify.language.claims import Verdict
from verify.report.document import (
    Block,
    Folded,
    Heading,
    Items,
    Line,
    Strong,
    bullets,
    counted,
    joined,
    paragraph,
)
from verify.report.names import is_result, is_theorem, quoted_title
from verify.report.outline import Outline
from verify.report.sections.advice import without
from verify.report.sections.findings import (
    Gravity,
    Remark,
    bypassed,
    is_asserted,
    is_certain,
    remark_item,
    remarks,
    unaffected,
)
from verify.runner.results import CheckedClaim

_SHORT_LIST = 8
_FEW_FINDINGS = 3
_OPEN = (Verdict.TESTED, Verdict.UNKNOWN, Verdict.ERROR)

_Mention: TypeAlias = tuple[Outline, Line]


def verdict_counts(claims: Iterable[CheckedClaim]) -> Counter[Verdict]:
    return Counter(checked.result.verdict for checked in claims)


def opening(outlines: Sequence[Outline], *after_counts: Block) -> Iterator[Block]:
    several = len(outlines) > 1
    claims = [checked for outline in outlines for checked in outline.claims]
    yield paragraph(*_tally(claims, sum(len(outline.paper.entries) for outline in outlines)))
    yield from after_counts
    found = remarks(*outlines)
    errors = [remark for remark in found if remark.gravity is not Gravity.QUESTION]
    yield Heading(2, ("Findings",))
    idle = _idle_in_short(outlines)
    if len(errors) > _FEW_FINDINGS or (errors and idle):
        yield from _in_short(errors, idle, several)
    if errors:
        yield Items(tuple(remark_item(r, name_paper=several) for r in errors), numbered=True)
    else:
        yield paragraph(_all_clear(claims))
    yield from _idle(outlines)
    yield from _undecided(outlines)
    if asked := [remark for remark in found if remark.gravity is Gravity.QUESTION]:
        yield Heading(2, ("Further questions",))
        yield paragraph("These are not asserted in the paper, and are no errors of it.")
        yield Items(tuple(remark_item(remark, name_paper=several) for remark in asked))


def _tally(claims: Sequence[CheckedClaim], written: int) -> Line:
    counts = verdict_counts(claims)
    tally = joined((f"{counts[v]} ", v) for v in Verdict if counts[v])
    line = (
        f"{counted(len(claims), 'claim')} checked by machine",
        ": " if tally else "",
        *tally,
        ".",
    )
    if added := verdict_counts(checked for checked in claims if not is_asserted(checked)):
        failed = added[Verdict.REFUTED]
        among = f", and {failed} of the refuted ones" if failed else ""
        line = (
            *line,
            f" Corrections and further questions make up {added.total()} of them{among}.",
        )
    if written > len(claims):
        line = (*line, " ", Strong(f"This run left out {counted(written - len(claims), 'claim')}."))
    return line


def _in_short(errors: Sequence[Remark], idle: Sequence[_Mention], several: bool) -> Iterator[Block]:
    def mention(remark: Remark) -> _Mention:
        gravest = remark.gravity is Gravity.FALSE_RESULT
        title = quoted_title(remark.checked.entry) if gravest else ""
        return remark.outline, (remark.outline.link(remark.checked), title)

    def of_paper(outline: Outline, own: Iterable[_Mention]) -> Line:
        links = joined((line for _, line in own), " · ")
        return (*links, f" in {outline.paper.title or outline.paper.name}") if several else links

    def of_kind(heading: str, mentions: Iterable[_Mention]) -> Line:
        papers = (of_paper(*group) for group in groupby(mentions, itemgetter(0)))
        return (Strong(f"{heading}:"), " ", *joined(papers, "; "), ".")

    kinds = groupby(errors, lambda remark: remark.gravity)
    lines = [of_kind(gravity.value, map(mention, kind)) for gravity, kind in kinds]
    yield bullets([*lines, *([of_kind("Hypothesis not needed", idle)] if idle else [])])
    doubtful = sum(not is_certain(remark.checked.result) for remark in errors)
    yield paragraph(
        f"All but {doubtful} of these rest" if doubtful else "Each of these rests",
        " on an exact counterexample or a proof, not on simulation, and is about the formula as "
        "it was transcribed. In detail, gravest first:",
    )


def _idle_in_short(outlines: Sequence[Outline]) -> list[_Mention]:
    return [
        (outline, (outline.link(c), " ", *without(c.entry.claim, c.result.advice)))
        for outline in outlines
        for c in outline.claims
        if c.result.advice.unneeded and is_asserted(c) and is_theorem(c.entry)
    ]


def _all_clear(claims: Sequence[CheckedClaim]) -> str:
    asserted = list(filter(is_asserted, claims))
    if asserted and all(checked.result.verdict is Verdict.PROVED for checked in asserted):
        return "None: every printed claim that was checked is proved."
    return "No printed claim was found to fail, which does not show that the undecided ones hold."


def _results_first(
    outlines: Sequence[Outline], remark: Callable[[CheckedClaim, Outline], Line], others: str
) -> list[Block]:
    """A line on each claim that has one. A long list shows the papers' results, and folds their
    steps away."""
    lines = [
        (
            is_theorem(checked.entry)
            or (is_result(checked.entry) and not outline.parents(checked)),
            (*outline.reference(checked, name_paper=len(outlines) > 1), *said),
        )
        for outline in outlines
        for checked in outline.claims
        if (said := remark(checked, outline))
    ]
    short = len(lines) <= _SHORT_LIST
    shown = [line for foremost, line in lines if short or foremost]
    rest = [line for foremost, line in lines if not (short or foremost)]
    folded = [Folded(f"{others} ({len(rest)})", (bullets(rest),))] if rest else []
    return [*([bullets(shown)] if shown else []), *folded]


def _idle(outlines: Sequence[Outline]) -> Iterator[Block]:
    """The links of a chain share their hypotheses, so that each is bound to have idle ones."""

    def remark(checked: CheckedClaim, _: Outline) -> Line:
        claim, advice = checked.entry.claim, checked.result.advice
        told = advice.unneeded and is_asserted(checked) and "/link-" not in claim.id
        return (" is also proved ", *without(claim, advice, spelled_out=True), ".") if told else ()

    if blocks := _results_first(outlines, remark, "In single steps"):
        yield from (Heading(2, ("Hypotheses that are not needed",)), *blocks)


def _undecided(outlines: Sequence[Outline]) -> Iterator[Block]:
    def remark(checked: CheckedClaim, outline: Outline) -> Line:
        verdict = checked.result.verdict
        harmless = (". ", *bypassed(checked, outline)) if unaffected(checked, outline) else ()
        return (quoted_title(checked.entry), " ", verdict, *harmless) if verdict in _OPEN else ()

    blocks = _results_first(outlines, remark, "Single steps")
    unchecked = sum(item.reason is not None for o in outlines for item in o.paper.listed)
    if blocks or unchecked:
        yield Heading(2, ("Neither proved nor refuted",))
        yield from blocks
    if unchecked:
        yield paragraph(f"Listed after the claims as not checked: {counted(unchecked, 'item')}.")
