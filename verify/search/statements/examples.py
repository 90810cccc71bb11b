"""Whether a statement has an admissible point."""

from dataclasses import replace

from verify.kernel.statements import Statement
from verify.kernel.syntax.obligations import Point, Space, obligation
from verify.kernel.syntax.terms import FALSE, ZERO, At, Formula, all_of
from verify.kernel.syntax.times import fitting
from verify.kernel.syntax.trees import is_algebraic
from verify.kernel.theorems.solutions.initial_data import constraints, initial_data
from verify.kernel.theorems.statements.algebra import nothing_is_admissible
from verify.kernel.theorems.statements.lemmas import remark
from verify.logic.budget import Budget
from verify.logic.findings import Undecided, Witness
from verify.search.algebra.arguments import Answer
from verify.search.algebra.methods import Effort
from verify.search.drafts import Draft
from verify.search.statements.families import parameters
from verify.search.statements.instances import Instance, instances
from verify.search.statements.special_cases import special
from verify.search.tasks import Example, Steps, Task
from verify.stress.points.admissible import admissible_point

_OPEN = Undecided(("no admissible point was found, and no proof that there is none",))


def satisfy(task: Task) -> Example | Steps | Undecided:
    """An admissible point, or the steps which show that there is none."""
    choices = instances(task.statement, example_only=True)
    for choice in choices:
        own = choice.statement
        if task.effort is Effort.QUICK or not own.hypotheses:
            budget = task.budget.share(0.5)
            for point in _points(task.statement, own, budget):
                if found := _example(task, choice, Witness(point)):
                    return found
    draft = Draft(task)
    if (steps := _vacuous(draft)) is not None:
        return steps
    for choice in choices:
        own = choice.statement
        claim = obligation(own.symbols, own.hypotheses, FALSE)
        answer = draft.prover.decide(replace(claim, regime=task.statement.regime), share=0.5)
        if isinstance(answer, Witness) and (found := _example(task, choice, answer)):
            return found
    return _OPEN


def _points(general: Statement, statement: Statement, budget: Budget) -> list[Point]:
    if not statement.hypotheses:
        return [()]
    if general.sufficiently:
        return parameters(general, statement, budget, 3)
    point = admissible_point(statement.symbols, statement.hypotheses, budget)
    return [] if point is None else [point]


def _example(task: Task, choice: Instance, witness: Witness) -> Example | None:
    statement = task.statement
    case = special(task, witness.point, choice, example_only=True)
    if case is None or not all(map(is_algebraic, statement.hypotheses)):
        return case.example if case else None
    own = tuple(pair for pair in case.example.point if pair[0] in dict(statement.symbols))
    return replace(case.example, point=own)


def _vacuous(draft: Draft) -> Steps | None:
    def ask(space: Space, goal: Formula) -> Answer:
        return draft.prover.decide(space.obligation(goal))

    statement = draft.statement
    bounds = [part for h in statement.functions for part in fitting(h, At(h.name, ZERO))[1:]]
    fits = draft.apply(remark, all_of(*bounds), ask=ask) if bounds else None
    using = [fits] if fits else []
    if constraints(statement)[1]:
        say = ("No initial data meet the constraints.",)
        if (unmet := draft.apply(initial_data, FALSE, say=say, using=using, ask=ask)) is None:
            return None
        using = [unmet]
    last = draft.apply(nothing_is_admissible, using=using, ask=ask)
    return None if last is None else draft.steps(last)
