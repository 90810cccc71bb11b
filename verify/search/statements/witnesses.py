"""Witnesses on their way to the user: shrunk, and read out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from verify.kernel.statements import Count
from verify.kernel.syntax.obligations import Obligation, obligation
from verify.kernel.syntax.terms import Term
from verify.kernel.syntax.trees import free_symbols, is_algebraic, rewrite, substitute
from verify.logic.findings import Reading, Witness
from verify.search.statements.counts.settling import shrink_count
from verify.search.statements.instances import instances
from verify.search.statements.settling import questions, refutation_at
from verify.search.tasks import Refutation, Task
from verify.stress.exact.judging import reading, recheck
from verify.stress.points.far import far_values
from verify.stress.shrinking import shrink

_SECONDS = 5


def shrunk(task: Task, found: Refutation, *, briefly: bool = False) -> Refutation:
    """The refutation at a point in small numbers."""
    point, far = found.witness.point, far_values(task.statement.sufficiently, task.statement)
    if isinstance(task.statement.assertion, Count):
        return found if far else shrink_count(task, found)
    far = {x: value for x, value in far.items() if x not in dict(point)}
    several = [_at(question, far) for question in questions(task.statement)]
    for question in several:
        asked = tuple(pair for pair in point if pair[0] in dict(question.symbols))
        if len(asked) == len(question.symbols) and (len(several) == 1 or recheck(question, asked)):
            bare, budget = Witness(asked, found.witness.undefined), task.budget.at_most(_SECONDS)
            smaller = shrink(question, bare, budget, briefly=briefly)
            whole = replace(smaller, point=(*smaller.point, *far.items()))
            return found if smaller == bare else refutation_at(task, whole) or found
    return found


def _at(question: Obligation, values: Mapping[str, Term]) -> Obligation:
    given = (substitute(hypothesis, values) for hypothesis in question.hypotheses)
    return (
        obligation(question.symbols, given, substitute(question.goal, values))
        if values
        else question
    )


def readings(task: Task, found: Refutation, terms: Sequence[Term]) -> tuple[Reading | None, ...]:
    """The value of each term at the witness, if it has one there that a number can show."""
    point = found.witness.point
    for each in instances(task.statement) if task.statement.functions else ():
        terms = [rewrite(term, each.values.get) for term in terms]
    known = (is_algebraic(t) and set(free_symbols(t)) <= dict(point).keys() for t in terms)
    return tuple(reading(t, point) if ok else None for t, ok in zip(terms, known, strict=True))
