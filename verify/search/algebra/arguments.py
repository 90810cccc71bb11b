"""The proof of one obligation, for the kernel and for a reader, and how proofs are put together."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any, TypeAlias

from verify.kernel.errors import Rejected
from verify.kernel.premises.proofs import METHODS, Grounds, check_proof, left_by
from verify.kernel.syntax.obligations import Obligation, obligation
from verify.kernel.syntax.terms import TRUE, Formula
from verify.kernel.syntax.trees import is_algebraic
from verify.logic.findings import Inference, Proof, Prose, Witness
from verify.search.encoding import encoded


@dataclass(frozen=True, eq=False)
class Argument:
    script: dict[str, Any]
    account: Proof | None
    """None if there is nothing to tell."""


Answer: TypeAlias = Argument | Witness | None
Prove: TypeAlias = Callable[[Obligation], Argument | None]

ASSUMED = Argument({"by": "parts"}, None)
"""For a goal whose parts are all hypotheses."""


def is_accepted(claim: Obligation, script: dict[str, Any]) -> bool:
    try:
        check_proof(claim, script, Grounds())
    except Rejected:
        return False
    return True


def trimmed(claim: Obligation) -> Obligation:
    """Without the symbols and functions that it cannot need. It has the same proofs."""
    if all(map(is_algebraic, (*claim.hypotheses, claim.goal))):
        found = obligation(claim.symbols, claim.hypotheses, claim.goal)
        return replace(found, regime=claim.regime) if claim.regime.limits else found
    return claim


def by(
    claim: Obligation,
    method: str,
    provers: Prove | Iterable[Prove | Argument],
    /,
    *,
    say: Prose = (),
    **data: object,
) -> Argument | None:
    """One of the kernel's methods. What it leaves goes to the provers, in order."""
    head = {"by": method, **encoded(data)}
    try:
        left = left_by(claim, head)[1]
    except Rejected:
        return None
    found = []
    for part, prove in zip(left, repeat(provers) if callable(provers) else provers, strict=False):
        argument = (
            prove if isinstance(prove, Argument) else ASSUMED if part.goal is TRUE else prove(part)
        )
        if argument is None:
            return None
        found.append(argument)
    told = tuple(argument.account for argument in found if argument.account is not None)
    account: Proof | None = told[-1] if told else None
    if say or len(told) > 1:
        account = Inference(say or (claim.goal,), told, METHODS[method][1])
    return Argument(head | {"then": [a.script for a in found]} if found else head, account)


def using(claim: Obligation, kept: Collection[Formula], prove: Prove) -> Argument | None:
    """A proof from some of the hypotheses."""
    numbers = [n for n, part in enumerate(claim.hypotheses) if part in kept and part is not TRUE]
    found = prove(replace(claim, hypotheses=tuple(claim.hypotheses[n] for n in numbers)))
    if found is None or len(numbers) == len(claim.hypotheses):
        return found
    own = [numbers[n] for n in found.script.get("using", range(len(numbers)))]
    return replace(found, script={"by": found.script["by"], **found.script, "using": own})
