"""A statement at an exact point, with its functions of time chosen."""

from collections.abc import Iterator
from dataclasses import dataclass

from verify.kernel.checker import Settled
from verify.kernel.statements import Statement
from verify.kernel.syntax.obligations import Point, Symbols
from verify.kernel.syntax.terms import ONE, TIME, ZERO, Root, Sym, as_term
from verify.kernel.syntax.trees import free_symbols, substitute, subterms
from verify.kernel.witnesses import instances as kernel
from verify.logic.findings import Prose, Witness
from verify.search.drafts import Draft
from verify.search.statements.families import families, told
from verify.search.statements.instances import NOW, Instance, instances
from verify.search.statements.numbers import at_numbers, without_roots
from verify.search.tasks import Example, Refutation, Task
from verify.stress.exact.judging import admits
from verify.stress.points.admissible import admissible_point

_SIZE = as_term(10**6)
"""A bound for any curve that must be bounded, and for its reciprocal."""


@dataclass(frozen=True)
class SpecialCase:
    example: Example
    draft: Draft
    """About the special statement."""
    choice: Prose = ()
    """What the functions were taken to be."""

    def refutation(self, last: Settled, reason: Prose = (), start: Point = ()) -> Refutation:
        proof = self.draft.steps(last)
        undefined = last.outcome.value == "undefined"
        backing = proof.account if reason else None
        witness = Witness(self.example.point, undefined, (*self.choice, *reason), backing, start)
        return Refutation(witness, self.example.instance, proof)


def completed(point: Point, symbols: Symbols) -> Point:
    """The point, with 1 for each symbol that it leaves out: 1 lies in every domain."""
    return tuple(({name: ONE for name, _ in symbols} | dict(point)).items())


def special(
    task: Task, point: Point, instance: Instance | None = None, *, example_only: bool = False
) -> SpecialCase | None:
    """None unless the point is shown to be admissible, with some functions and initial data.

    Given parameters alone, it finds those itself: a coefficient of a model is constant, or one of
    its examples. To search over them too, take an `instance` from `instances(task.statement)` or
    from `chosen`, and a point from the symbols and hypotheses of `instance.statement`, which has
    no functions. The special statement keeps the model's constraints, and some data meet them.
    With `example_only` it asserts nothing, and only the example is of use.
    """
    choices = [instance] if instance else instances(task.statement, example_only=example_only)
    cases = (
        _special(task, family, each, example_only)
        for each in choices
        for whole in _extended(task, completed(point, task.statement.symbols), each.statement)
        for family in families(task.statement, whole, refuting=not example_only)
    )
    return next(filter(None, cases), None)


def _extended(task: Task, point: Point, statement: Statement) -> Iterator[Point]:
    """With values for the symbols that say which functions and data are meant."""
    values = {name: value for name, value in point if name in dict(statement.symbols)}
    point, others = tuple(values.items()), tuple(p for p in statement.symbols if p[0] not in values)
    given = [h for h in statement.hypotheses if not values.keys() >= {*free_symbols(h)}]
    if not given or admits(statement.symbols, given, completed(point, others)):
        yield completed(point, others)
        return
    given = [substitute(hypothesis, values) for hypothesis in given]
    if not any(isinstance(part, Root) for part in subterms(*given)):
        found = admissible_point(others, given, task.budget.at_most(1))
        yield from [] if found is None else [completed(point + found, others)]


def _special(task: Task, point: Point, choice: Instance, example_only: bool) -> SpecialCase | None:
    general = task.statement
    blank = Draft(Task(kernel.blank(general), task.budget, task.effort))
    if (found := without_roots(blank, point)) is None:
        return None
    values, roots = found
    own = {name: values.get(name, ZERO) for name in kernel.symbols_and_time(general)}
    # An example stays as it is written, so that the kernel knows it.
    shapes = {x: v for x, v in values.items() if "@" in x} | {NOW.name: own.get(TIME.name, ZERO)}
    curves = {name: substitute(curve, shapes) for name, curve in choice.curves.items()}
    table = tuple((value, substitute(symbol, values)) for value, symbol in choice.values.items())
    case = blank.apply(
        kernel.special_case,
        own,
        curves or None,
        table,
        _SIZE
        if any(h.bounded or h.weakly_integrally_positive for h in general.functions)
        else ZERO,
        example_only,
        using=roots,
        ask=at_numbers(blank),
    )
    if case is None:
        return None
    states = {state.name for state in general.model.states} if general.model else set()
    shown = tuple(pair for pair in point if pair[0].partition("@")[0] not in states)
    shown = tuple((x, value) for x, value in shown if value is not Sym(x))
    narrow = Task(case.statement, task.budget, task.effort)
    legend = (*choice.legend, *told(general, values))
    return SpecialCase(Example(shown, blank.steps(case)), Draft(narrow), legend)
