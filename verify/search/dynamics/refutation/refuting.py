"""Refuting a property of a model: exact parameters that meet the hypotheses, and a reason."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import TypeAlias

from verify.kernel.models import Behaviour, Property
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import Sym
from verify.kernel.syntax.trees import mapped, substitute
from verify.language import claims
from verify.search.algebra.methods import Effort
from verify.search.algebra.prover import OutOfTime
from verify.search.dynamics.behaviours import Question, affirmed
from verify.search.dynamics.refutation.cases import Case, Family
from verify.search.dynamics.refutation.damping import by_damping
from verify.search.dynamics.refutation.equilibria import by_equilibria, without_positive_equilibrium
from verify.search.dynamics.refutation.exclusion import excluded
from verify.search.dynamics.refutation.orbits import (
    by_invariant_face,
    by_leaving_orthant,
    by_moving_point,
    by_undefined_term,
)
from verify.search.dynamics.refutation.parameters import leads
from verify.search.dynamics.refutation.quantities import by_conservation, by_escape
from verify.search.statements.families import parameters
from verify.search.statements.instances import instances
from verify.search.tasks import Refutation, Task
from verify.stress.points.admissible import admissible_points
from verify.stress.points.far import far_values
from verify.stress.simulation.properties import holds_in_run

_Reason: TypeAlias = Callable[[Case], Refutation | None]
_MOST_LEADS = 12
_MOST_FAMILIES = 3


def refute(task: Task, *, thorough: bool, proving: bool = True) -> Refutation | None:
    """Unless it is `thorough`, the search takes about a tenth of a second. Only if it is
    `proving` too does it try to prove a contrary property."""
    families = (Family(task, each) for each in islice(instances(task.statement), _MOST_FAMILIES))
    usual = (each for family in families for each in _attempts(family, thorough, proving))
    attempts = _far_out(task, thorough) if task.statement.sufficiently else usual
    for attempt in chain(attempts, by_damping(task) if thorough and proving else ()):
        if task.budget.spent:
            return None
        # At some parameters the model may be undefined throughout, or beyond floating point.
        with suppress(OutOfTime, ZeroDivisionError, OverflowError):
            if (found := attempt()) is not None:
                return found
    return None


def doubtful_points(task: Task) -> list[Point]:
    """Where to simulate first. An unstable equilibrium refutes neither an eventual bound nor, with
    delays, attraction. But it often has a cycle around it."""
    statement, wanted = task.statement, task.statement.assertion
    if not isinstance(wanted, Property) or wanted.negated:
        return []
    if wanted.behaviour is not Behaviour.GLOBALLY_ATTRACTIVE and wanted.quantity is None:
        return []
    stable = replace(statement, assertion=Property(Behaviour.UNIFORMLY_STABLE, wanted.at))
    if (found := refute(replace(task, statement=stable), thorough=True, proving=False)) is None:
        return []
    return [tuple(pair for pair in found.witness.point if pair[0] in dict(statement.symbols))]


def _attempts(
    family: Family, thorough: bool, proving: bool
) -> Iterator[Callable[[], Refutation | None]]:
    """Cheap and plain reasons come first."""
    statement, negated = family.statement, family.wanted.negated
    yield partial(by_undefined_term, family, thorough=thorough)
    if negated and not thorough:
        return
    budget, count = family.task.budget.share(0.3), 12 if thorough else 3
    points = admissible_points(statement.symbols, statement.hypotheses, budget, count)
    at = partial(_at, family)
    if points and not negated:
        yield partial(by_moving_point, family, thorough=False)
        yield partial(by_leaving_orthant, family, thorough=False)
        for reason in (by_invariant_face, by_equilibria, by_conservation):
            yield partial(at, reason, points[0])
        yield partial(_by_search, family, by_equilibria, _barren, thorough=False)
        if not statement.symbols:
            yield partial(at, _barren, points[0])
    if points and not negated and thorough:
        yield partial(at, by_escape, points[0])
        for point in points[1:]:
            for reason in (by_escape, by_equilibria, by_conservation, by_invariant_face):
                yield partial(at, reason, point)
        yield partial(by_moving_point, family, thorough=True)
        yield partial(by_leaving_orthant, family, thorough=True)
        barren = partial(_barren, effort=Effort.FULL)
        yield partial(_by_search, family, by_equilibria, barren, thorough=True)
    if points and thorough and proving:
        yield from (partial(at, _by_proof, point) for point in points[:8])
        if negated:
            yield partial(_by_search, family, _by_proof, lambda case: None, thorough=False)


def _far_out(task: Task, thorough: bool) -> Iterator[Callable[[], Refutation | None]]:
    """The other parameters are those of a counterexample in which the large and the small ones are
    numbers, or else plain ones. The reason must then hold with those as symbols."""
    statement, limits = task.statement, task.statement.sufficiently
    if (instance := next(iter(instances(statement)), None)) is None:
        return
    family, own = Family(task, instance), instance.statement

    def from_numbers(digits: int) -> Refutation | None:
        values = far_values(limits, own, digits)
        symbols = tuple(pair for pair in own.symbols if pair[0] not in values)
        plain = [f for x, _ in symbols for f in (Sym(x) ** 2 <= 100, 100 * Sym(x) ** 2 >= 1)]
        near = mapped(own, lambda node: substitute(node, values))
        near = replace(near, symbols=symbols, hypotheses=(*near.hypotheses, *plain))
        found = refute(replace(task.share(0.3), statement=near), thorough=thorough, proving=False)
        return found and _at(family, _by_contrary, (*found.witness.point, *values.items()))

    yield from (partial(from_numbers, digits) for digits in ((2, 4) if thorough else (3,)))
    for point in parameters(statement, own, task.budget, 4) if thorough else ():
        yield partial(_at, family, _by_contrary, point)


def _at(family: Family, reason: _Reason, point: Point | None) -> Refutation | None:
    case = None if point is None else family.at(point)
    return None if case is None else reason(case)


def _by_search(
    family: Family, usual: _Reason, barren: _Reason, *, thorough: bool
) -> Refutation | None:
    for lead in islice(leads(family, thorough), _MOST_LEADS * (3 if thorough else 1)):
        if family.task.budget.spent:
            break
        reason = barren if lead.barren else usual
        found = _at(family, reason, lead.point)
        # Numbers of many digits, in an exponent say, can be too much for the algebra.
        if found or (thorough and not lead.barren):
            with suppress(OutOfTime):
                point = lead.simpler()
                found = (None if point == lead.point else _at(family, reason, point)) or found
        if found:
            return found
    return None


def _barren(case: Case, effort: Effort = Effort.QUICK) -> Refutation | None:
    with case.allowed(case.draft.task.budget.at_most(1), effort):
        return without_positive_equilibrium(case)
    return None


def _by_proof(case: Case) -> Refutation | None:
    """Unless a run bears the claim out, try to prove its contrary. At a threshold, runs are too
    slow to tell."""
    wanted = case.wanted
    plain = claims.Property(**vars(replace(case.rounded(wanted), negated=False)))
    if holds_in_run(claims.Claim("", (), (), plain, case.model), {}) is (not wanted.negated):
        return None
    return _by_contrary(case)


def _by_contrary(case: Case) -> Refutation | None:
    wanted = case.wanted
    with case.allowed(case.draft.task.budget.share(0.4)):
        if wanted.negated:
            last = affirmed(Question(case.flow), wanted)
            return case.refutation(last, reason=("The property is proved there.",))
        return case.refutation(excluded(Question(case.flow), wanted))
    return None
