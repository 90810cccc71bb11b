"""What a referee would add to a verdict: idle hypotheses, a smallest clash, and repairs.

Advice is as sure as a verdict: the kernel has accepted a certificate for each remark. What a short
search does not settle is left unsaid.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice

from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.trees import free_symbols, is_algebraic
from verify.language.claims import Claim, Holds, Hypothesis, Property, Solutions, Verdict
from verify.logic.budget import Budget
from verify.runner.advice.repairs import Settle, difference, repairs
from verify.runner.inquiries import Inquiry
from verify.runner.results import Advice, Result
from verify.search.algebra.methods import Effort
from verify.search.statements.examples import satisfy
from verify.search.statements.powers import ambiguity
from verify.search.tasks import Steps

_SECONDS = 5
"""For one variant of a claim, unless twice the time that its verdict took is more."""
_MOST_HYPOTHESES = 16
_MOST_SUBSETS = 60


def advise(inquiry: Inquiry, result: Result, budget: Budget) -> Advice:
    """The search is the quick one. It counts its steps, so time limits are only a safety net."""

    def briefly(variant: Claim) -> Result:
        short = budget.share(0.5).at_most(max(_SECONDS, 2 * result.seconds))
        return Inquiry(variant, inquiry.lemmas).quickly(short, result.example)

    claim = inquiry.claim
    if result.verdict is Verdict.PROVED:
        return _on_hypotheses(claim, result.example or (), briefly, budget)
    if result.verdict is Verdict.VACUOUS:
        return Advice(clash=tuple(hypothesis.written for hypothesis in _clash(claim, budget)))
    if result.verdict is Verdict.REFUTED and result.witness is not None:
        found = () if claim.sufficiently else repairs(claim, result.witness, briefly, budget)
        return Advice(repairs=found, difference=difference(claim))
    return Advice()


def _on_hypotheses(claim: Claim, example: Point, settle: Settle, budget: Budget) -> Advice:
    def follows(given: Sequence[Hypothesis], hypothesis: Hypothesis) -> bool:
        formulas = [each.formula for each in (*given, hypothesis)]
        if not all(map(is_algebraic, formulas)):
            return False
        symbols = tuple(pair for pair in claim.symbols if pair[0] in free_symbols(*formulas))
        question = Claim("", symbols, tuple(given), Holds(hypothesis.formula))
        return _is_proved(question, tuple(pair for pair in example if pair[0] in dict(symbols)))

    unneeded, needed, implications = [], [], []
    for hypothesis in claim.hypotheses[:_MOST_HYPOTHESES]:
        if budget.spent:
            break
        others = _without(claim.hypotheses, hypothesis)
        # Algebra is much cheaper than a theorem, and a hypothesis that the others imply is idle.
        idle = isinstance(claim.statement, Property | Solutions) and follows(others, hypothesis)
        found = None if idle else settle(replace(claim, hypotheses=others))
        if found is not None and found.witness is not None:
            needed.append((hypothesis.written, found.witness))
            continue
        sources = [h for h in others[:_MOST_HYPOTHESES] if follows((h,), hypothesis)]
        if sources and not follows((), hypothesis):
            implications += [(source.written, hypothesis.written) for source in sources]
        if found is None or sources or found.verdict is Verdict.PROVED:
            unneeded.append(hypothesis.written)
    return Advice(tuple(unneeded), tuple(needed), tuple(implications))


@lru_cache(maxsize=1024)
def _is_proved(claim: Claim, example: Point) -> bool:
    """Many claims of a paper share their hypotheses."""
    return Inquiry(claim, {}).is_proved(Budget.of(_SECONDS / 5), example)


def _clash(claim: Claim, budget: Budget) -> tuple[Hypothesis, ...]:
    """Drop each hypothesis that can go, and then look among all for a still smaller set."""

    def clashes(hypotheses: tuple[Hypothesis, ...], effort: Effort) -> bool:
        inquiry = Inquiry(replace(claim, hypotheses=hypotheses), {})
        task = inquiry.task(budget.share(0.3).at_most(_SECONDS), effort)
        if budget.spent or ambiguity(task) or not isinstance(found := satisfy(task), Steps):
            return False
        return inquiry.judged(found, None, budget).verdict is Verdict.VACUOUS

    kept = claim.hypotheses
    for hypothesis in reversed(claim.hypotheses):
        if len(kept) > 1 and clashes(fewer := _without(kept, hypothesis), Effort.FULL):
            kept = fewer
    smaller = (
        subset
        for size in range(1, len(kept))
        for subset in combinations(claim.hypotheses, size)
        if not set(subset) <= set(kept)
    )
    return next((s for s in islice(smaller, _MOST_SUBSETS) if clashes(s, Effort.QUICK)), kept)


def _without(hypotheses: Sequence[Hypothesis], dropped: Hypothesis) -> tuple[Hypothesis, ...]:
    return tuple(hypothesis for hypothesis in hypotheses if hypothesis != dropped)
