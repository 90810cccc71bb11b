"""The order of work on a claim. It sees a `Claim`, and so never what is expected of it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from verify.kernel.errors import Rejected
from verify.kernel.models import Property
from verify.kernel.syntax.terms import Named, Num, Rel, Term
from verify.kernel.syntax.trees import walk
from verify.language import claims
from verify.language.claims import Claim, Unchecked, Unreadable, Verdict
from verify.language.lowering import goal_of
from verify.logic.budget import Budget, clock
from verify.logic.findings import Prose, Samples, Undecided, Witness, prose_text
from verify.runner.inquiries import Inquiry, search
from verify.runner.options import Options
from verify.runner.results import BUG, Result, RouteResult
from verify.runner.thresholds import threshold
from verify.search.algebra.methods import Effort
from verify.search.statements.examples import satisfy
from verify.search.statements.powers import ambiguity
from verify.search.statements.stressing import stress_statement
from verify.search.statements.witnesses import readings, shrunk
from verify.search.tasks import Example, Finding, Refutation, Steps, Task

_SEARCH_SHARE = 0.8
"""Of the time limit. The rest is kept for testing a claim that the search leaves open."""
_LAST_CHANCE = 0.5
_NO_EXAMPLE = "a proof was found, but no exact point that satisfies the hypotheses"


def stages(claim: Claim, lemmas: Mapping[str, str], options: Options) -> Iterator[Result]:
    """The result at its verdict, then after the stress test or shrinking, then with advice.

    Each stage has the time limit to itself, and the last one reached stands. `lemmas` has the
    certificate of each proved claim that this one uses.
    """

    def allowance() -> Budget:
        return Budget.of(options.timeout, strict=options.strict, seed=options.seed)

    match claim.statement:
        case Unreadable(message):
            yield Result(Verdict.ERROR, reason=(message,))
            return
        case Unchecked(_, reason):
            yield Result(Verdict.UNKNOWN, reason=(f"Not checked: {reason}",))
            return
    try:
        start, inquiry = clock(), Inquiry(claim, lemmas)
    except Rejected as error:
        cure = "declare a new symbol for an unknown that is the time or has a past"
        yield Result(Verdict.UNKNOWN, reason=(f"No certificate can state this ({error}); {cure}",))
        return
    result, refutation = _verdict(inquiry, inquiry.task(allowance()), options.samples)
    result = _unambiguous(inquiry, result, allowance())
    yield (result := replace(result, seconds=clock() - start))
    if result.verdict is Verdict.PROVED:
        tested = inquiry
        if claim.sufficiently and (explicit := threshold(inquiry, result, allowance())):
            tested = Inquiry(explicit[0], lemmas)
            yield (result := replace(result, threshold=explicit[1]))
        yield (result := _cross_examined(tested, result, allowance(), options.samples))
    elif refutation is not None and result.certificate is not None:
        yield (result := _presented(inquiry, result, refutation, allowance()))
    if options.advice and result.verdict in (Verdict.PROVED, Verdict.REFUTED, Verdict.VACUOUS):
        from verify.runner.advice.hypotheses import advise

        yield replace(result, advice=advise(inquiry, result, allowance()))


def _unambiguous(inquiry: Inquiry, result: Result, budget: Budget) -> Result:
    """A counterexample stands however powers are read, unless it rests on a count of solutions."""
    stands = result.witness is not None and not isinstance(
        inquiry.claim.statement, claims.Solutions
    )
    if stands or result.verdict in (Verdict.ERROR, Verdict.UNKNOWN):
        return result
    reason = ambiguity(inquiry.task(budget))
    return Result(Verdict.UNKNOWN, reason=inquiry.retold(reason)) if reason else result


def _verdict(inquiry: Inquiry, task: Task, count: int) -> tuple[Result, Refutation | None]:
    budget, searching = task.budget, task.share(_SEARCH_SHARE)
    admitted = satisfy(searching.share(0.5, Effort.QUICK))
    if isinstance(admitted, Undecided):
        admitted = satisfy(searching.share(0.4))
    if isinstance(admitted, Steps):
        return inquiry.judged(admitted, None, budget), None
    finding, route = _routed(inquiry, searching)
    if isinstance(admitted, Undecided) and not isinstance(finding, Refutation):
        admitted = satisfy(searching)
    if isinstance(admitted, Steps):
        return inquiry.judged(admitted, None, budget), None
    example, samples = admitted if isinstance(admitted, Example) else None, Samples()
    if isinstance(finding, Steps) and example is not None:
        if (result := inquiry.judged(finding, example, budget)).verdict is not Verdict.UNKNOWN:
            return replace(result, route=route), None
        finding = Undecided(result.reason)
    if not isinstance(finding, Refutation):
        # A search that overran must not cost the claim its test.
        rest = replace(budget, deadline=max(budget.deadline, clock() + _LAST_CHANCE))
        doubted = isinstance(finding, Undecided)
        samples, refutation = _stress(inquiry, replace(task, budget=rest), count, doubted=doubted)
        if samples.witness is not None and not doubted:
            return _inconsistent(samples.witness), None
        if refutation is None:
            return replace(_unproved(inquiry, finding, example, samples), route=route), None
        finding = refutation
    route = None if route is None or route.works is None else route
    result = inquiry.judged(finding, None, budget)
    return replace(result, samples=replace(samples, witness=None), route=route), finding


def _routed(inquiry: Inquiry, task: Task) -> tuple[Finding, RouteResult | None]:
    """The way that the claim names is tried first, and judged apart from the claim."""
    if task.route is None:
        return search(task), None
    from verify.search.dynamics.properties import follow_route

    followed = follow_route(task.share(0.5))
    if isinstance(followed, Steps):
        return followed, RouteResult(True)
    if isinstance(followed, Undecided):
        return search(task), RouteResult(None, inquiry.retold(followed.reason))
    return search(task), RouteResult(False, _objection(inquiry.retold.witness(followed)))


def _objection(found: Witness) -> Prose:
    values = ", ".join(f"{name} = {value}" for name, value in found.point)
    return (*(found.reason or ("a premise fails",)), *([f" (at {values})"] if values else []))


def _stress(
    inquiry: Inquiry, task: Task, count: int, *, doubted: bool = False
) -> tuple[Samples, Refutation | None]:
    """No sample can tell whether a symbol is large enough, or small enough."""
    if count == 0 or inquiry.claim.sufficiently:
        return Samples(), None
    if isinstance(task.statement.assertion, Property):
        from verify.search.dynamics.refutation.refuting import doubtful_points
        from verify.stress.simulation.properties import stress_property

        first = map(inquiry.retold.values, doubtful_points(task.share(0.25)) if doubted else [])
        return stress_property(inquiry.claim, task.budget, count, list(first), fading=doubted), None
    samples, refutation = stress_statement(task, count)
    return replace(
        samples, witness=samples.witness and inquiry.retold.witness(samples.witness)
    ), refutation


def _cross_examined(inquiry: Inquiry, result: Result, budget: Budget, count: int) -> Result:
    samples, _ = _stress(inquiry, inquiry.task(budget), count)
    if samples.witness is not None:
        return replace(_inconsistent(samples.witness), proof=result.proof, seconds=result.seconds)
    if samples.suspect is not None:
        reason = "INCONSISTENT: the claim has a proof, but a simulation keeps contradicting it. "
        functions = inquiry.claim.model.coefficients if inquiry.claim.model else ()
        for h in (h for h in functions if h.weakly_integrally_positive and h.examples):
            reason += f"Remove any example of {h.name} that is not weakly integrally positive. "
            reason += "If there is none: "
        reason += BUG
        return Result(
            Verdict.ERROR,
            proof=result.proof,
            samples=samples,
            reason=(reason,),
            seconds=result.seconds,
        )
    return replace(result, samples=samples)


def _inconsistent(witness: Witness) -> Result:
    reason = f"INCONSISTENT: the claim has both a proof and a counterexample. {BUG}"
    return Result(Verdict.ERROR, witness=witness, reason=(reason,))


def _presented(inquiry: Inquiry, result: Result, found: Refutation, budget: Budget) -> Result:
    """With the witness in small numbers, and the values there of the terms that are compared."""
    if (smaller := shrunk(inquiry.task(budget), found)) is not found:
        anew = inquiry.judged(smaller, None, budget)
        if anew.certificate is not None:
            result, found = (
                replace(anew, samples=result.samples, route=result.route, seconds=result.seconds),
                smaller,
            )
    terms = tuple(dict.fromkeys(_compared(inquiry.claim)))
    values = zip(
        terms, readings(inquiry.task(budget), found, inquiry.lowering.lowered(terms)), strict=True
    )
    return replace(
        result, readings=tuple(replace(v, term=term) for term, v in values if v is not None)
    )


def _compared(claim: Claim) -> Iterator[Term]:
    statement, goal = claim.statement, goal_of(claim.statement)
    if isinstance(statement, claims.PrintedDecimal):
        yield statement.term
    conditions = statement.conditions if isinstance(statement, claims.Contradiction) else ()
    formulas = [each.formula for each in (*claim.hypotheses, *conditions)]
    for formula in formulas if goal is None else (*formulas, goal):
        for node in walk(formula):
            if isinstance(node, Rel):
                yield from (side for side in (node.left, node.right) if not isinstance(side, Num))
            elif isinstance(node, Named):
                yield node


def _unproved(
    inquiry: Inquiry, finding: Steps | Undecided, example: Example | None, samples: Samples
) -> Result:
    proof = inquiry.retold(finding.account) if isinstance(finding, Steps) else None
    why = inquiry.retold(finding.reason) if isinstance(finding, Undecided) else ()
    point = inquiry.retold.values(example.point) if example else None
    result = Result(
        Verdict.UNKNOWN,
        proof=proof,
        example=point,
        samples=replace(samples, witness=None),
        reason=why,
    )
    if samples.witness is not None:
        found = _objection(replace(samples.witness, reason=("The claim seems to fail",)))
        remark = f"{prose_text(found)}, but the kernel could not confirm that; check it there"
    elif samples.suspect is not None:
        remark = "Suspect: a simulation keeps contradicting the claim; check it at those parameters"
    elif example is None and inquiry.claim.sufficiently:
        remark = (
            "No values of the other symbols were found at which the hypotheses hold however far "
            "out the large and small ones are, and no proof that there are none"
        )
    elif inquiry.claim.sufficiently:
        remark = "No sample can tell what is large or small enough, so none was drawn"
        if moving := ", ".join(inquiry.claim.moving):
            remark += f". No bound may depend on {moving}; write with `let` what an equation fixes"
    elif example is None and not samples.passed:
        remark = (
            "No point was found that satisfies the hypotheses, and no proof that there is none; "
            "solve an equation among them for a symbol, or raise --timeout"
        )
    elif samples.passed:
        return replace(result, verdict=Verdict.TESTED, reason=why or (_NO_EXAMPLE,))
    else:
        remark = "No sample could be judged; raise --timeout or --samples, or split the claim"
    return replace(result, reason=(remark, *((". Besides, ", *why) if why else ())))
