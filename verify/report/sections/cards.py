"""All that the report says of one claim."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from verify.kernel.syntax.terms import Labelled, Sym
from verify.language.claims import Claim, Property, Route, Unchecked, Verdict
from verify.logic.findings import Proof, prose_text
from verify.report.document import (
    Block,
    Card,
    Code,
    Folded,
    Heading,
    Line,
    Strong,
    Verbatim,
    bullets,
    counted,
    joined,
    listing,
    paragraph,
)
from verify.report.names import claim_name, goes_by_title, label, place_text, without_folders
from verify.report.outline import Outline
from verify.report.sections.advice import advice_lines, edit_line, repaired_line
from verify.report.sections.findings import bypassed
from verify.report.sections.proofs import abridged, certificate_link, method, proof_blocks
from verify.report.sections.statements import (
    abbreviations,
    claim_nodes,
    definition,
    domains_line,
    function_lines,
    hypothesis_line,
    limits_line,
    model_blocks,
    point_line,
    statement_blocks,
)
from verify.report.sections.witnesses import sentence, witness_blocks, witness_line
from verify.runner.results import CheckedClaim, Result


def claim_card(checked: CheckedClaim, outline: Outline, pictures: Sequence[Block] = ()) -> Card:
    entry, result = checked.entry, checked.result
    title = f": {entry.title}" if entry.title and not goes_by_title(entry) else ""
    blocks: list[Block] = [
        Heading(4, (claim_name(entry), title, " ", result.verdict), outline.anchor(checked))
    ]
    if entry.note:
        blocks.append(paragraph(entry.note))
    blocks += statement_blocks(entry.claim.statement)
    if setting := list(_setting(checked, outline)):
        blocks.append(bullets(setting))
    blocks += _own_model(entry.claim, outline)
    blocks += _verdict(checked, outline)
    blocks += pictures
    if remarks := [*_route(checked), *advice_lines(entry.claim, result.advice)]:
        blocks.append(bullets(map(abridged, remarks)))
    for repair in result.advice.repairs:
        blocks.append(paragraph(Strong("Repair:"), " ", *abridged(edit_line(repair)), "."))
        proof = proof_blocks(
            repair.proof, replace(entry.claim, statement=repair.statement), outline
        )
        stated = paragraph(*sentence(abridged(repaired_line(entry.claim, repair))))
        blocks.append(Folded("The repaired claim and its proof", (stated, *proof)))
    blocks += _relatives(checked, outline)
    return Card(result.verdict, tuple(blocks))


def _setting(checked: CheckedClaim, outline: Outline) -> Iterator[Line]:
    claim = checked.entry.claim
    if isinstance(claim.statement, Property) and claim.model is not None and claim.model.name:
        yield ("System ", label(claim.model.name), ".")
    if claim.symbols:
        yield ("For all ", *domains_line(claim.symbols), ".")
    if claim.sufficiently:
        moving = listing(map(Sym, claim.moving))
        apart = (", with bounds that do not depend on ", *moving) if moving else ()
        yield ("Provided that ", *limits_line(claim.sufficiently), *apart, ".")
    for line in function_lines(claim.functions):
        yield (*line, ".")
    for hypothesis in claim.hypotheses:
        yield ("Given ", *hypothesis_line(hypothesis), ".")
    stated = [h.formula for h in claim.hypotheses if isinstance(h.formula, Labelled)]
    if named := [a for a in abbreviations(claim_nodes(claim)) if a not in stated]:
        yield ("Where ", *joined(map(definition, named), "; "), ".")


def _own_model(claim: Claim, outline: Outline) -> tuple[Block, ...]:
    """The system, unless the page shows it at its top and the claim can name it."""
    model, shared = claim.model, outline.paper.models
    if model is None or not isinstance(claim.statement, Property):
        return ()
    if model in shared and (model.name or len(shared) == 1):
        return ()
    return model_blocks(model)


def _verdict(checked: CheckedClaim, outline: Outline) -> Iterator[Block]:
    claim, result = checked.entry.claim, checked.result
    word = Strong(result.verdict.value.capitalize())
    link = certificate_link(result.certificate)
    if result.verdict is Verdict.ERROR:
        paths = (checked.entry.place.path, outline.paper.path)
        yield paragraph(word, ": the claim was not checked.")
        yield Verbatim(without_folders(prose_text(result.reason), paths))
    elif result.witness is not None:
        at = " at " if result.witness.point else ". "
        yield paragraph(word, at, *abridged(witness_line(result.witness)), *link)
        yield from witness_blocks(claim, result)
        if result.witness.proof is not None:
            yield _folded("Why it fails there", result.witness.proof, checked, outline)
    elif result.verdict is Verdict.VACUOUS and result.proof is not None:
        yield paragraph(
            word, f": the hypotheses cannot hold. Shown by {method(result)}", *link, "."
        )
    elif result.verdict is Verdict.PROVED and result.proof is not None:
        yield paragraph(word, f" by {method(result)}", *link, ".", *_samples(claim, result))
        if claim.sufficiently:
            yield paragraph(*_threshold(result))
    else:
        reason: Line = result.reason
        if not reason and isinstance(claim.statement, Unchecked):
            reason = (claim.statement.reason,)
        state = ", not proved." if result.verdict is Verdict.TESTED else "."
        yield paragraph(word, state, *_samples(claim, result), " ", *abridged(sentence(reason)))
    if line := bypassed(checked, outline):
        yield paragraph(*line)
    if result.reason and result.verdict not in (Verdict.ERROR, Verdict.TESTED, Verdict.UNKNOWN):
        yield paragraph(*abridged(sentence(result.reason)))
    if result.samples.suspect is not None:
        suspect = witness_line(result.samples.suspect)
        yield paragraph("A simulation keeps contradicting it, which refutes nothing: ", *suspect)
    if result.proof is not None and result.verdict is not Verdict.ERROR:
        if result.theorems:
            yield paragraph(f"Theorems used: {'; '.join(result.theorems)}.")
        title = "Proof" if result.certificate else "Proof, if the hypotheses can hold"
        yield _folded(title, result.proof, checked, outline)


def _threshold(result: Result) -> Line:
    if (found := result.threshold) is None:
        return ("The proof shows that there is a bound, but gives no formula for it.",)
    link, conditions = certificate_link(found.certificate), abridged(listing(found.conditions))
    enough = ("It is enough that ", *conditions) if conditions else ("No bound is needed",)
    left = listing(Sym(x) for x, _ in found.left)
    rest = (" For ", *left, " the proof shows that there is a bound, but gives no formula.")
    return (*enough, *link, ".", *(rest if left else ()))


def _folded(title: str, proof: Proof, checked: CheckedClaim, outline: Outline) -> Folded:
    claim, example = checked.entry.claim, checked.result.example
    blocks = proof_blocks(proof, claim, outline)
    if example and claim.hypotheses and checked.result.verdict is Verdict.PROVED:
        blocks = (*blocks, paragraph("The hypotheses hold at ", *point_line(example), "."))
    return Folded(title, blocks)


def _samples(claim: Claim, result: Result) -> Line:
    samples = result.samples
    if not samples.passed and not samples.inconclusive:
        return ()
    simulated = isinstance(claim.statement, Property)
    count = counted(samples.passed, "simulation" if simulated else "admissible sample")
    rest = f"; {samples.inconclusive} more could not be judged" if samples.inconclusive else ""
    return (f" It held {'in' if simulated else 'at'} {count}{rest}.",)


def _route(checked: CheckedClaim) -> list[Line]:
    statement, outcome = checked.entry.claim.statement, checked.result.route
    if outcome is None:
        return []
    route = (statement.route if isinstance(statement, Property) else None) or Route()
    means: list[Line] = [("the bound ", bound) for bound in route.bounds]
    if route.lyapunov is not None:
        means.append(("the Lyapunov function ", route.lyapunov))
    if route.dulac is not None:
        means.append(("the Dulac function ", route.dulac))
    through = (", through ", *joined(means, last=" and "), ",") if means else ()
    state = {True: "works", False: "does not work", None: "was not decided"}[outcome.works]
    why = () if outcome.reason == checked.result.reason else sentence(outcome.reason)
    return [("The route given", *through, f" {state}.", " " if why else "", *why)]


def _relatives(checked: CheckedClaim, outline: Outline) -> Iterator[Block]:
    entry = checked.entry
    ties = (
        ("Steps of the printed proof: ", outline.steps(checked)),
        ("A step of: ", outline.parents(checked)),
        ("Corrects: ", outline.corrected(checked)),
        ("Corrected as: ", outline.corrections(checked)),
    )
    lines: list[Line] = [(words, *outline.cited(claims), ".") for words, claims in ties if claims]
    if not entry.printed and entry.corrects is None:
        lines.append(("The paper does not assert this.",))
    source: Line = (
        "Claim ",
        Code(entry.claim.id),
        " of ",
        Code(place_text(entry.place).split(":")[0]),
    )
    if entry.manuscript is not None:
        source = (*source, ", read from ", Code(place_text(entry.manuscript)))
    yield paragraph(*joined((*lines, (*source, ".")), " "))
