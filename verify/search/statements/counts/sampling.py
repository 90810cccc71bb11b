"""The number of a statement's solutions at points of its parameters."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from math import inf

from verify.kernel.statements import Count, Statement
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import FALSE, all_of, any_of, ne
from verify.kernel.syntax.trees import mapped, substitute
from verify.kernel.theorems.counts.solutions import counted
from verify.logic.budget import Budget
from verify.logic.findings import Prose, Samples
from verify.search.algebra.methods import Effort
from verify.search.algebra.prover import OutOfTime
from verify.search.drafts import Draft
from verify.search.statements.counts.counting import Census
from verify.search.statements.counts.elimination import Reduction
from verify.search.statements.counts.roots import Tally, tally
from verify.search.statements.counts.values import solutions_of
from verify.search.statements.instances import instances
from verify.search.statements.numbers import without_roots
from verify.search.statements.special_cases import SpecialCase, special
from verify.search.tasks import Refutation
from verify.stress.exact.judging import Truth, judge, reading
from verify.stress.points.admissible import admissible_points
from verify.stress.points.far import far_points

_SEARCHED_POINTS = {Effort.QUICK: 12, Effort.FULL: 120}
HARD_POINTS = 12
"""At how many points the provers are asked, where counting roots does not tell."""


def allowed(draft: Draft) -> tuple[int, int | None]:
    """The least and the greatest number of solutions that the statement allows."""
    stated = draft.statement.assertion
    assert isinstance(stated, Count)
    return 1 if stated.count is None else stated.count, stated.count


def census_of(draft: Draft, candidates: Sequence[Point] = ()) -> Census | None:
    solutions = solutions_of(draft)
    return Census(draft, solutions, candidates or draft.task.candidates) if solutions else None


def in_words(n: int, word: str) -> str:
    if n == 0:
        return "there is no solution"
    return f"there is {word} 1 solution" if n == 1 else f"there are {word} {n} solutions"


class Sampler:
    """Counts the solutions at points of the parameters."""

    def __init__(self, draft: Draft) -> None:
        self.task, (self.low, self.high) = draft.task, allowed(draft)
        self.reduction: Reduction | None = None
        self._asked: dict[Point, Refutation | bool | None] = {}
        self.instance = next(reversed(instances(draft.statement)), None)
        statement = self.instance.statement if self.instance else Statement((), (), FALSE)
        self.chosen = replace(self.task, statement=statement)
        """With its functions of time chosen. Without an instance there is nothing to sample."""
        if statement != draft.statement:
            draft = Draft(self.chosen)
        with suppress(OutOfTime):
            if (census := census_of(draft)) is not None:
                self.reduction = census.whole
                self.reduction = next(census.reductions)

    def refutation(
        self,
        effort: Effort,
        budget: Budget,
        asking: int = HARD_POINTS,
        hints: Iterable[Point] = (),
    ) -> Refutation | None:
        symbols, given = self.chosen.statement.symbols, self.chosen.statement.hypotheses
        limits, count = self.task.statement.sufficiently, _SEARCHED_POINTS[effort]
        points = far_points(symbols, given, limits, budget.share(0.5), count)
        return self.sampled(chain(points[:2], hints, points[2:]), budget, asking)[1]

    def sampled(
        self,
        points: Iterable[Point],
        budget: Budget,
        asking: int,
        searches: int | None = None,
        wanted: int | None = None,
    ) -> tuple[Samples, Refutation | None]:
        passed = inconclusive = asked = searched = 0
        for point in points:
            if not self.reduction or budget.spent or searched == searches or passed == wanted:
                break
            found = tally(self.reduction, point)
            searched += found is None
            fits, met = self._by_counting(self.reduction, point, found, budget)
            outcome: Refutation | bool | None = fits or None
            if fits is False or (fits is None and (asked := asked + 1) <= asking):
                reason = _reason(self.reduction, point, found, met) if fits is False else ()
                met = [self.reduction.completed(each) for each in met]
                if self.task.statement.sufficiently:
                    met, reason = [], ()
                outcome = self._by_proving(point, budget.share(0.3), met, reason)
            if isinstance(outcome, Refutation):
                return Samples(passed, inconclusive, outcome.witness), outcome
            passed += outcome is not None
            inconclusive += outcome is None
        return Samples(passed, inconclusive), None

    def _by_counting(
        self, reduction: Reduction, point: Point, found: Tally | None, budget: Budget
    ) -> tuple[bool | None, list[Point]]:
        """Whether the statement seems to hold there, and some solutions of `reduction`."""
        high = inf if self.high is None else self.high
        if found is not None:
            least, most = len(found.solutions), len(found.solutions) + found.doubtful
            fails = most < self.low or high < least
            return False if fails else (self.low <= least and most <= high) or None, []
        conditions = [substitute(part, dict(point)) for part in reduction.solutions.conditions]
        wanted, unknowns = (self.high or 0) + 1, reduction.solutions.unknowns
        met = _distinct(admissible_points(unknowns, conditions, budget.at_most(0.2), wanted))
        return (self.high is None, met) if len(met) == wanted else (None, [])

    def _by_proving(
        self, point: Point, budget: Budget, met: list[Point], reason: Prose
    ) -> Refutation | bool | None:
        """True if the statement holds there. A `reason` says how it is seen to fail."""
        if point in self._asked:
            return self._asked[point]
        with suppress(OutOfTime):
            case = special(replace(self.task, budget=budget), point, self.instance)
            self._asked[point] = self._examined(case, met, reason) if case else None
        return self._asked.get(point)

    def _examined(
        self, case: SpecialCase, met: list[Point], reason: Prose
    ) -> Refutation | bool | None:
        draft, values = case.draft, dict(case.example.point)
        offered = mapped(met or self.task.candidates, lambda term: substitute(term, values))
        named = [each for point in offered if (each := without_roots(draft, point))]
        draft.context = tuple(fact for _, facts in named for fact in facts)
        if (census := census_of(draft, [tuple(point.items()) for point, _ in named])) is None:
            return None
        for effort in dict.fromkeys((Effort.QUICK, self.task.effort if reason else Effort.QUICK)):
            draft.prover.effort = effort
            least = None if self.high is None else census.at_least(self.high + 1)
            most = census.at_most(self.low - 1) if self.low and not least else None
            if (least or most) and (last := draft.apply(counted, least, most)):
                shown = (
                    in_words(least.count, "at least")
                    if least
                    else in_words(self.low - 1, "at most")
                )
                return case.refutation(last, reason or (shown,))
        if reason or (self.low and not census.at_least(self.low)):
            return None
        return self.high is None or census.at_most(self.high) is not None or None


def _reason(reduction: Reduction, point: Point, found: Tally | None, met: list[Point]) -> Prose:
    def described(solution: Point) -> Iterator[str]:
        for name, term in sorted(reduction.completed(solution), key=lambda pair: pair[0]):
            value = reading(term, point)
            short = value.exact is not None and len(str(value.exact)) < 20
            yield f"{name} = {value.exact}" if short else f"{name} ≈ {value.decimal}"

    solutions = found.solutions if found else met
    if found and found.doubtful and not solutions:
        return (in_words(found.doubtful, "at most"),)
    size = in_words(len(solutions), "exactly" if found and not found.doubtful else "at least")
    listed = "; ".join(", ".join(described(solution)) for solution in solutions)
    return (f"{size}: {listed}" if solutions else size,)


def _distinct(points: Iterable[Point]) -> list[Point]:
    """Those that surely differ: one number can be written in two ways."""
    kept: list[Point] = []
    for point in points:
        gaps = (any_of(*(ne(v, dict(other)[name]) for name, v in point)) for other in kept)
        kept += [point] * (judge(all_of(*gaps), ()) is Truth.TRUE)
    return kept
