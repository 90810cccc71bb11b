"""Results as plain text."""

from collections import Counter
from collections.abc import Sequence

from verify.language.claims import PaperFile, Verdict
from verify.logic.findings import prose_text
from verify.report.document import Line, counted, joined, listing, plain_line, printable
from verify.report.sections.advice import advice_lines, edit_line
from verify.report.sections.witnesses import comparisons, term_values, witness_line
from verify.runner.results import CheckedClaim, CheckedPaper, Result

_LONGEST_RELATION = 400


def claim_line(paper: str | PaperFile | CheckedPaper, checked: CheckedClaim) -> str:
    """One line: the verdict, the claim, and what backs the verdict."""
    file = paper.paper if isinstance(paper, CheckedPaper) else paper
    name = file if isinstance(file, str) else file.name
    result, expect = checked.result, checked.entry.expect
    remarks = _backing(result)
    if result.verdict is not expect and (result.verdict, expect) != (
        Verdict.PROVED,
        Verdict.TESTED,
    ):
        remarks.append(f"expected {expect.value}")
    elif expect is not Verdict.PROVED and result.verdict is expect:
        remarks.append("as expected")
    line = f"{result.verdict.value:<9} {name + ': ' if name else ''}{checked.entry.claim.id}"
    return printable(f"{line}  ({', '.join(remarks)})" if remarks else line)


def _backing(result: Result) -> list[str]:
    remarks = []
    if result.proof is not None and result.verdict in (Verdict.PROVED, Verdict.VACUOUS):
        evidence = result.evidence
        remarks += [] if evidence is None else [evidence.value]
    if result.samples.passed and result.verdict in (Verdict.PROVED, Verdict.TESTED):
        remarks.append(counted(result.samples.passed, "sample"))
    return remarks


def details(checked: CheckedClaim) -> str:
    """Indented lines that explain the verdict; empty if there is nothing to add."""
    claim, result = checked.entry.claim, checked.result
    lines: list[Line] = [(text,) for text in prose_text(result.reason).splitlines()]
    if result.witness is not None:
        if where := witness_line(result.witness):
            kind = "undefined at" if result.witness.undefined else "counterexample:"
            lines.append((f"{kind} ", *where))
        if values := term_values(claim, result):
            lines.append(("where ", *joined(values)))
        for comparison in comparisons(claim, result):
            relation = str(comparison.relation)
            if len(relation) > _LONGEST_RELATION:
                relation = f"{relation[:200]} ... {relation[-200:]}"
            lines.append((f"{comparison.role}: {relation}",))
            lines.append(("    left side ", *comparison.left, ", right side ", *comparison.right))
    if result.samples.suspect is not None:
        lines.append(("a simulation disagrees: ", *witness_line(result.samples.suspect)))
    if result.proof is not None and (theorems := result.theorems):
        lines.append(("rests on: " + "; ".join(theorems),))
    if result.threshold is not None and result.threshold.conditions:
        lines.append(("it is enough that ", *listing(result.threshold.conditions)))
    if result.route is not None and not result.route.works:
        outcome = "was not decided" if result.route.works is None else "does not work"
        lines.append((f"the route given {outcome}: ", *result.route.reason))
    lines += advice_lines(claim, result.advice)
    lines += [("proved after this edit: ", *edit_line(r)) for r in result.advice.repairs]
    return "\n".join(f"    {plain_line(line)}" for line in lines)


def summary(papers: Sequence[CheckedPaper]) -> str:
    """One line with the count of each verdict."""
    counts = Counter(checked.result.verdict for paper in papers for checked in paper.claims)
    parts = [f"{counts[verdict]} {verdict.value}" for verdict in Verdict if counts[verdict]]
    return counted(counts.total(), "claim") + (f": {', '.join(parts)}" if parts else "")
