"""Proofs as nested lists that a mathematician can follow, and how far each can be trusted."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from verify.kernel.syntax.terms import FALSE, TRUE, And, Formula, Labelled, Named, Node, implies
from verify.language.claims import Claim, Equivalence, Holds, Statement
from verify.logic.findings import (
    Discharged,
    Evidence,
    Inference,
    Proof,
)
from verify.report.document import (
    Attachment,
    Block,
    Item,
    Items,
    Line,
    bullets,
    counted,
    joined,
    paragraph,
)
from verify.report.names import certificate_path, label
from verify.report.outline import Outline
from verify.report.sections.statements import abbreviations, claim_nodes, definition
from verify.report.sections.witnesses import sentence
from verify.runner.results import Result

_LARGEST_FORMULA = 250
"""Nodes. Nobody checks a larger one by eye, and the certificate has it in full."""
_LONGEST_EXPLANATION = 12

_METHODS = {
    Evidence.CERTIFICATE: "exact algebra",
    Evidence.INTERVAL: "interval arithmetic",
    Evidence.SOLVER: "the word of an SMT solver, which gives no proof that can be replayed",
}


def method(result: Result) -> str:
    """What the certificate's proof rests on, to follow the word "by"."""
    rule = "classical theorems, with premises shown by " if result.theorems else ""
    kinds = dict.fromkeys((Evidence.CERTIFICATE, result.evidence or Evidence.CERTIFICATE))
    return rule + " and ".join(_METHODS[kind] for kind in kinds)


def certificates(result: Result) -> Iterator[str]:
    """Those of the verdict, of its bounds and of its repairs."""
    yield from () if result.certificate is None else (result.certificate,)
    yield from () if result.threshold is None else (result.threshold.certificate,)
    yield from (repair.certificate for repair in result.advice.repairs)


def certificate_link(certificate: str | None) -> Line:
    """To end a sentence on the verdict."""
    return (
        ()
        if certificate is None
        else (" (", Attachment("certificate", certificate_path(certificate)), ")")
    )


def proof_blocks(proof: Proof, claim: Claim, outline: Outline) -> tuple[Block, ...]:
    writer = _Writer(claim, outline)
    blocks: list[Block] = [writer.items([proof])]
    known = abbreviations(claim_nodes(claim))
    if new := [a for a in abbreviations(writer.shown) if a not in known]:
        blocks.append(paragraph("Here ", *joined(map(abridged, map(definition, new)), "; "), "."))
    return tuple(blocks)


def abridged(line: Line) -> Line:
    return tuple(
        "(a formula too long to print)" if isinstance(part, Node) and is_long(part) else part
        for part in line
    )


def is_long(node: Node, limit: int = _LARGEST_FORMULA) -> bool:
    return next(islice(_visible(node), limit, None), None) is not None


def _visible(node: Node) -> Iterator[Node]:
    yield node
    if not isinstance(node, Named | Labelled):
        for child in node.children:
            yield from _visible(child)


def _stated(statement: Statement) -> tuple[Formula, ...]:
    """The goal that only repeats the statement, if there is one."""
    match statement:
        case Holds(formula):
            return (formula,)
        case Equivalence(left, right):
            return (And((implies(left, right), implies(right, left))),)
    return ()


class _Writer:
    def __init__(self, claim: Claim, outline: Outline) -> None:
        self.outline = outline
        self.given = {hypothesis.formula for hypothesis in claim.hypotheses}
        self.stated = _stated(claim.statement)
        self.written: set[Proof] = set()
        self.shown: list[Node] = []

    def items(self, proofs: Iterable[Proof]) -> Items:
        """Obligations with the same one-line argument share an item, and none is repeated."""
        groups: dict[object, list[Proof]] = {}
        for proof in dict.fromkeys(proofs):
            brief = isinstance(proof, Discharged) and len(proof.explanation) == 1
            key = proof.explanation if isinstance(proof, Discharged) and brief else proof
            groups.setdefault(key, []).append(proof)
        return Items(tuple(map(self.item, groups.values())))

    def item(self, alike: Sequence[Proof]) -> Item:
        proof = alike[0]
        if isinstance(proof, Inference):
            line = self.inference(proof)
        else:
            claims = (self.obligation(own) for own in alike if isinstance(own, Discharged))
            line = (*joined(claims, "; "), ".")
        if self.written.issuperset(alike):
            return Item((*line, " Shown above."))
        self.written.update(alike)
        if isinstance(proof, Inference):
            return Item(line, (self.items(proof.premises),) if proof.premises else ())
        steps = [self.line(sentence(step)) for step in proof.explanation[:_LONGEST_EXPLANATION]]
        if (more := len(proof.explanation) - len(steps)) > 0:
            steps.append((f"And {counted(more, 'more line')}.",))
        if len(steps) == 1:
            return Item((*line, " ", *steps[0]))
        return Item(line, (bullets(steps),) if steps else ())

    def inference(self, proof: Inference) -> Line:
        line = self.line(sentence(proof.conclusion))
        sources: list[Line] = [(theorem,) for theorem in proof.theorems]
        if proof.uses is not None:
            cited = self.outline.named(proof.uses)
            sources.append((self.outline.link(cited[0]) if cited else label(proof.uses),))
        return (*line, " By: ", *joined(sources, "; "), ".") if sources else line

    def obligation(self, proof: Discharged) -> Line:
        goal = proof.obligation.goal
        extra = [(h,) for h in proof.obligation.hypotheses if h not in self.given]
        assumed = joined(extra, last=" and ")
        if goal == FALSE:
            line: Line = (
                ("No admissible point has ", *assumed) if extra else ("No point is admissible",)
            )
        elif goal == TRUE:
            line = ("A direct check",)
        elif goal in self.stated and not extra:
            line = ("The statement",)
        else:
            line = ("If ", *assumed, ", then ", goal) if extra else (goal,)
        exact = proof.evidence is Evidence.CERTIFICATE
        return self.line(line) if exact else (*self.line(line), f" ({proof.evidence.value})")

    def line(self, line: Line) -> Line:
        line = abridged(line)
        self.shown += [part for part in line if isinstance(part, Node)]
        return line
