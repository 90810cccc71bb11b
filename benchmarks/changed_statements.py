"""Change the statement under a certificate, and see whether the kernel notices.

    python benchmarks/changed_statements.py 20 claims/*.py tests/cases/*.toml

Each decided claim is changed in up to so many ways of each kind. The certificate is moved to the
changed claim twice: as it is, and with its steps kept but each premise proved anew. The second puts
the rules to the test, since only they can then reject it. A verdict that the kernel accepts must
survive exact evaluation and simulation, and a search for the opposite verdict.
"""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

from verify.kernel.derivations import Derivation
from verify.kernel.errors import Rejected, require, within
from verify.kernel.models import Behaviour, State
from verify.kernel.statements import read_statement
from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import Add, Domain, Neg, Node, Num, Rel, Relation, Term
from verify.kernel.syntax.trees import with_children
from verify.kernel.witnesses.instances import blank
from verify.language.claims import Claim, Holds, Property, Solutions, Verdict
from verify.language.loading import load_paper
from verify.language.lowering import Lowering
from verify.logic.budget import Budget
from verify.runner.inquiries import Inquiry
from verify.runner.options import Options
from verify.runner.results import judgement_of
from verify.runner.verdicts import stages
from verify.search.algebra.arguments import Argument, is_accepted
from verify.search.algebra.methods import Effort
from verify.search.algebra.prover import OutOfTime, Prover
from verify.search.statements.stressing import stress_statement
from verify.stress.simulation.properties import stress_property

DECIDED = (Verdict.PROVED, Verdict.REFUTED, Verdict.VACUOUS, Verdict.UNDEFINED)
STRICTER = {Relation.LE: Relation.LT, Relation.GE: Relation.GT}
STRICTER |= {strict: weak for weak, strict in STRICTER.items()}


def slips(node: Node) -> Iterator[Node]:
    """With one sign, number or relation changed."""
    match node:
        case Rel(relation) if relation in STRICTER:
            yield Rel(STRICTER[relation], node.left, node.right)
        case Num(value):
            yield Num(value + 1)
    for place, child in enumerate(children := node.children):
        flipped = [Neg(child)] if isinstance(node, Add) and isinstance(child, Term) else []
        for other in (*flipped, *slips(child)):
            yield with_children(node, (*children[:place], other, *children[place + 1 :]))


def _each(parts: tuple[Any, ...], change: Callable[[Any], Any]) -> Iterator[tuple[Any, ...]]:
    for place, part in enumerate(parts):
        yield from ((*parts[:place], other, *parts[place + 1 :]) for other in change(part))


def signs(claim: Claim) -> Iterator[Claim]:
    def rates(state: State) -> list[State]:
        return [replace(state, rate=rate) for rate in (Neg(state.rate), *slips(state.rate))]

    if isinstance(claim.statement, Holds):
        yield from (replace(claim, statement=Holds(f)) for f in slips(claim.statement.formula))
    elif isinstance(claim.statement, Solutions):
        for condition in slips(claim.statement.condition):
            yield replace(claim, statement=replace(claim.statement, condition=condition))
    elif isinstance(claim.statement, Property):
        for states in _each(claim.model.states, rates):
            yield replace(claim, model=replace(claim.model, states=states))


def hypotheses(claim: Claim) -> Iterator[Claim]:
    """One is dropped or altered, a limit is changed, or a domain is widened."""
    given = claim.hypotheses
    yield from (replace(claim, hypotheses=given[:n] + given[n + 1 :]) for n in range(len(given)))
    for altered in _each(given, lambda h: [replace(h, formula=f) for f in slips(h.formula)][:3]):
        yield replace(claim, hypotheses=altered)
    limits, sizes = claim.sufficiently, {Size.LARGE: Size.SMALL, Size.SMALL: Size.LARGE}
    turned = _each(limits, lambda pair: [(pair[0], sizes[pair[1]])])
    others = dict.fromkeys((limits[1:], limits[:-1], limits[::-1], *turned))
    yield from (replace(claim, sufficiently=other) for other in others if other != limits)
    wider = (Domain.NONNEGATIVE, Domain.REAL)
    for symbols in _each(claim.symbols, lambda p: [(p[0], d) for d in wider if d is not p[1]]):
        yield replace(claim, symbols=symbols)
    if isinstance(claim.statement, Property):
        model = claim.model
        for states in _each(model.states, lambda x: [replace(x, domain=d) for d in wider]):
            yield replace(claim, model=replace(model, states=states))
        for states in _each(model.states, lambda x: [replace(x, start=None)]):
            yield replace(claim, model=replace(model, states=states))
        bare = {"lower": None, "upper": None, "bounded": False, "domain": Domain.REAL}
        bare |= {"weakly_integrally_positive": False}
        for own in _each(model.coefficients, lambda h: [replace(h, **{k: bare[k]}) for k in bare]):
            yield replace(claim, model=replace(model, coefficients=own))


def conclusions(claim: Claim) -> Iterator[Claim]:
    """The point or the bound is moved, or another property or count is claimed."""
    found, others = claim.statement, []
    if isinstance(found, Solutions):
        others = [replace(found, count=count) for count in (None, 0, 1, 2)]
    elif isinstance(found, Property):
        moved = _each(found.at or (), lambda p: [(p[0], v) for v in (p[1] + 1, p[1] / 2, 0 * p[1])])
        others = [replace(found, at=at) for at in (*moved, None)]
        others += [replace(found, behaviour=behaviour) for behaviour in Behaviour]
        others += [replace(found, negated=not found.negated), replace(found, species=())]
        if found.bound is not None:
            others += [replace(found, bound=bound) for bound in (found.bound / 2, 2 * found.bound)]
    return (replace(claim, statement=other) for other in others)


def _anew(steps: Derivation, lines: list[dict[str, Any]]) -> list[dict[str, Any]]:
    prover, proved = Prover(Budget.of(3, strict=True), Effort.QUICK), []
    for line in lines:
        (check, fact), old, proofs = steps.derive(line), line.get("premises", []), []
        for place, (space, goal) in enumerate(check.premises):
            fits = (p for p in old[place : place + 1] if is_accepted(space.obligation(goal), p))
            if (proof := next(fits, None)) is None or "solver" in json.dumps(proof):
                require(isinstance(answer := prover.ask(space, goal), Argument), "no proof")
                proof = answer.script
            proofs.append(proof)
        steps.record(check, fact)
        proved.append(line | {"premises": proofs})
    return proved


def with_premises_proved_anew(whole: dict[str, Any]) -> dict[str, Any]:
    statement, instance = read_statement(whole["statement"]), {}
    if whole["verdict"] != "vacuous":
        steps = Derivation(blank(statement), {})
        instance = {"instance": _anew(steps, whole["instance"])}
        statement = statement if whole["verdict"] == "proved" else steps.facts[-1].statement
    lemmas = {k: read_statement(v["statement"]) for k, v in whole.get("lemmas", {}).items()}
    return whole | instance | {"proof": _anew(Derivation(statement, lemmas), whole["proof"])}


def is_contradicted(claim: Claim, verdict: Verdict) -> bool:
    inquiry = Inquiry(claim, {})
    other = inquiry.quickly(Budget.of(1)).verdict
    failing = {other, verdict} <= {Verdict.REFUTED, Verdict.UNDEFINED}
    if other in DECIDED and other is not verdict and not failing:
        return True
    if verdict is not Verdict.PROVED or claim.sufficiently:
        return False
    if isinstance(claim.statement, Property):
        return stress_property(claim, Budget.of(2), 3).suspect is not None
    return stress_statement(inquiry.task(Budget.of(1)), 20)[0].witness is not None


def outcome(claim: Claim, certificate: str) -> str:
    stated = Lowering(claim).stated
    moved = json.loads(certificate) | {"statement": stated}
    for prepared in (dict, with_premises_proved_anew):
        with suppress(Rejected, OutOfTime):
            with within():
                verdict = judgement_of(json.dumps(prepared(moved)), stated).verdict
            break
    else:
        return "rejected"
    return "WRONG" if is_contradicted(claim, verdict) else "accepted and right"


def trials(claim: Claim, certificate: str, count: int) -> Iterator[tuple[str, Claim]]:
    """The outcome for up to `count` changes of each kind, the same in each run."""
    original = Lowering(claim).stated
    for changes in (signs, hypotheses, conclusions):
        Random(claim.id).shuffle(others := list(changes(claim)))
        stated = (other for other in others if _stated(other) not in (None, original))
        yield from (
            (outcome(other, certificate), other)
            for _, other in zip(range(count), stated, strict=False)
        )


def _stated(claim: Claim) -> Mapping[str, Any] | None:
    try:
        with within():
            return Lowering(claim).stated
    except Rejected:
        return None


def certified(path: Path) -> Iterator[tuple[Claim, str]]:
    found: dict[str, str] = {}
    for claim in (entry.claim for entry in load_paper(path).entries):
        lemmas = {name: found[name] for name in claim.uses if name in found}
        result = next(stages(claim, lemmas, Options(timeout=10, samples=0, advice=False)))
        if result.certificate is not None:
            found |= {claim.id: result.certificate} if result.verdict is Verdict.PROVED else {}
            yield claim, result.certificate


if __name__ == "__main__":
    tally: Counter[str] = Counter()
    for file in sys.argv[2:]:
        for own, text in certified(Path(file)):
            for found, changed in trials(own, text, int(sys.argv[1])):
                tally[found] += 1
                if found == "WRONG":
                    print(file, own.id, json.loads(text)["verdict"], _stated(changed), flush=True)
    print(dict(tally))
    sys.exit("WRONG" in tally)
