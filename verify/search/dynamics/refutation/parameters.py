"""Parameters at which the equilibria of a model seem to contradict a claim.

Admissible points of many scales are scored in floating point. The best then breed, which follows a
thin region of failure much further than sampling would.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from verify.kernel.models import Behaviour
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import FALSE, And, Domain
from verify.kernel.theorems.solutions.systems import System
from verify.kernel.witnesses.reasons.equilibria import ATTRACTION, STABILITY
from verify.search.dynamics.refutation.cases import Family
from verify.search.dynamics.refutation.constraints import free_states
from verify.search.dynamics.refutation.exclusion import failure_at_limit
from verify.stress.points.admissible import plan_for
from verify.stress.points.batches import Batch, scattered, settler
from verify.stress.points.elimination import Plan
from verify.stress.points.screening import Array, Screen
from verify.stress.simulation.equilibria import (
    characteristic_roots,
    evaluated,
    find_equilibria,
    instability,
    invariant_faces,
)
from verify.stress.simulation.linearisation import Linearisation, linearise

_CLEAR = 1e-5
"""A score above this suggests a failure."""
_HOPELESS = -2.0
_PLANS, _GENERATIONS = 3, 10


@dataclass(frozen=True)
class Lead:
    point: Point
    barren: bool
    """Whether the only sign of failure is that no positive equilibrium was found."""
    simpler: Callable[[], Point | None]
    """A point with plainer numbers that seems to fail in the same way."""


def leads(family: Family, thorough: bool) -> Iterator[Lead]:
    statement, budget = family.statement, family.task.budget
    linear = linearise(statement.model) if statement.symbols and statement.model else None
    if linear is None or family.system is None:
        return
    if not (scorer := _Scorer(family, family.system, linear)).applies:
        return
    for attempt in range(_PLANS if thorough else 1):
        if (
            budget.spent
            or (plan := plan_for(statement.symbols, statement.hypotheses, attempt)) is None
        ):
            continue
        search = _Search(scorer, plan, np.random.default_rng((abs(budget.seed), attempt)))
        size = 400 if thorough else 100
        batch = search.admissible(scattered(statement.symbols, search.random, 8 * size), size)
        records: list[float] = []
        for generation in range(_GENERATIONS):
            if budget.spent or not batch.values.shape[1]:
                break
            scores, barren = scorer.scores(batch)
            yield from search.plainest(batch, scores > _CLEAR, barren=False)
            if generation == 0:
                # At extreme scales Newton's method misses equilibria that are there.
                moderate = (abs(np.log10(abs(batch.values) + (batch.values == 0))) < 3).all(axis=0)
                yield from search.plainest(batch, barren & (moderate | thorough), barren=True)
            scores = np.where(scores > _CLEAR, _HOPELESS, scores)
            records.append(float(scores.max()))
            stalled = generation >= 2 and records[-1] < records[-3] + 1e-3
            if stalled or not thorough:
                break
            batch = search.offspring(batch, scores)


class _Scorer:
    def __init__(self, family: Family, system: System, linear: Linearisation) -> None:
        self.statement, self._wanted, self._linear = family.statement, family.wanted, linear
        wanted, behaviour = family.wanted, family.wanted.behaviour
        self._domains = [system.domains[x] for x in system.states]
        failure = failure_at_limit(wanted, system.states, free_states(system))
        self._failure = None if wanted.negated or failure is FALSE else failure
        faces = invariant_faces(linear, self._domains)
        self._faces = faces if self._failure is not None else faces[:, :1]
        self._unnamed = behaviour.is_of_an_equilibrium and wanted.at is None
        self._ties_fail = behaviour is Behaviour.PERMANENT or self._unnamed
        """Whether the failure is that a state is at most zero, which holds with equality."""
        self._side = 0
        """1 if an unstable root is a failure, -1 if the lack of one is."""
        if behaviour in STABILITY or (behaviour in ATTRACTION and not linear.lags):
            self._side = 1
        elif behaviour is Behaviour.UNSTABLE:
            self._side = -1
        self._side *= -1 if wanted.negated else 1
        self.applies = bool(self._side) or self._unnamed or self._failure is not None

    def scores(self, batch: Batch) -> tuple[Array, Array]:
        """For each point, how near it comes to failing, and whether it seems barren."""
        wanted, linear, count = self._wanted, self._linear, batch.values.shape[1]
        parameters = dict(zip(dict(self.statement.symbols), batch.values, strict=True))
        scores, barren = np.full(count, _HOPELESS), np.zeros(count, bool)

        def columns(owners: Array, values: Array) -> dict[str, Array]:
            own = {name: row[owners] for name, row in parameters.items()}
            return own | dict(zip(linear.states, values, strict=True))

        def growth(owners: Array, values: Array) -> Array:
            return instability(
                characteristic_roots(linear, columns(owners, values), len(owners), 4)
            )

        def credit(owners: Array, score: Array) -> None:
            np.fmax.at(scores, owners, score)

        named = dict(wanted.at or ())
        if self._side and set(named) == set(linear.states):
            everyone = np.arange(count)
            target = evaluated([named[name] for name in linear.states], parameters, count)
            credit(everyone, self._side * growth(everyone, target))
        if not self._unnamed and self._failure is None:
            return scores, barren
        owners, values = find_equilibria(linear, self._domains, self._faces, parameters, count, 4)
        positive = (values > 0).all(axis=0)
        found = np.bincount(owners[positive], minlength=count)
        if self._unnamed and self._side:
            credit(owners[positive], self._side * growth(owners[positive], values[:, positive]))
        if wanted.negated:
            return scores, barren
        if self._unnamed:
            scores[found > 1] = 1
        if self._unnamed or wanted.behaviour is Behaviour.PERMANENT:
            barren = found == 0
        if self._failure is not None:
            with np.errstate(all="ignore"):
                margin = Screen(columns(owners, values)).margin(self._failure) + 0 * owners
            margin = np.where((margin > 0) & self._ties_fail, 1, margin)
            needs = np.array([[domain is Domain.POSITIVE] for domain in self._domains])
            edge = (needs & (values <= 0)).any(axis=0)
            ask = edge & (margin > _CLEAR)
            margin[ask] = np.minimum(margin[ask], -growth(owners[ask], values[:, ask]))
            # The claimed equilibrium itself is always just short of failing, and is no guide.
            telling = abs(margin) > 1e-9
            credit(owners[telling], margin[telling])
        return scores, barren


class _Search:
    def __init__(self, scorer: _Scorer, plan: Plan, random: np.random.Generator) -> None:
        self._scorer, self._plan, self._settle, self.random = scorer, plan, settler(plan), random

    def admissible(self, wishes: Batch, most: int) -> Batch:
        statement = self._scorer.statement
        with np.errstate(all="ignore"):
            batch = self._settle(wishes)
            margins = batch.screen(statement.symbols).margin(And(statement.hypotheses))
            moderate = (abs(batch.values) < 1e15).all(axis=0)
        return _columns(batch, np.flatnonzero((margins > 0) & moderate)[:most])

    def offspring(self, batch: Batch, scores: Array) -> Batch:
        """Many scores are alike, and then chance picks the parents."""
        order = np.argsort(-scores - 1e-3 * self.random.random(len(scores)), kind="stable")
        parents = order[(min(len(order), 40) * self.random.random(1500) ** 2).astype(int)]
        here = batch.values[:, parents]
        moved = self.random.random(here.shape) < self.random.uniform(0.1, 0.8, len(parents))
        lengths = 10 ** self.random.uniform(-1.3, 0.6, here.shape)
        values = here * np.exp(self.random.standard_normal(here.shape) * lengths * moved)
        odds = 10 ** self.random.standard_normal(here.shape)
        return self.admissible(Batch(values, odds, np.zeros(here.shape, bool)), 200)

    def plainest(self, batch: Batch, failing: Array, barren: bool) -> Iterator[Lead]:
        chosen = np.flatnonzero(failing)
        for column in chosen[np.argsort(_height(batch.values[:, chosen]), kind="stable")][:3]:
            one = _columns(batch, np.array([column]))
            if (point := one.exact(self._plan, 0)) is not None:
                yield Lead(point, barren, partial(self._simplified, one, barren))

    def _simplified(self, best: Batch, barren: bool) -> Point | None:
        for _ in range(30):
            values = _neighbours(best.values, self.random)
            wishes = Batch(values, np.ones(values.shape), np.zeros(values.shape, bool))
            batch = self.admissible(wishes, values.shape[1])
            batch = _columns(batch, _height(batch.values) < _height(best.values) - 1e-9)
            if not batch.values.shape[1]:
                break
            scores, empty = self._scorer.scores(batch)
            if not (batch := _columns(batch, empty if barren else scores > _CLEAR)).values.size:
                break
            best = _columns(batch, np.array([np.argmin(_height(batch.values))]))
        return best.exact(self._plan, 0)


def _columns(batch: Batch, which: Array) -> Batch:
    return Batch(batch.values[:, which], batch.odds[:, which], batch.edges[:, which])


def _neighbours(column: Array, random: np.random.Generator) -> Array:
    """The point with one value made plainer, with all rounded, or in other units."""
    here = column[:, 0].tolist()
    moves = [(row, new) for row, old in enumerate(here) for new in _plainer(old)]
    values = np.repeat(column, len(moves), axis=1)
    for place, (row, new) in enumerate(moves):
        values[row, place] = new
    rounded = [[float(f"{old:.{digits}g}") for digits in (1, 2)] for old in here]
    # A change of units multiplies some values by a factor, and divides others by it.
    factors = random.choice([10.0, 100.0, *(abs(old) for old in here if old)], 60)
    powers = random.integers(-1, 2, (len(here), 60)) * (column != 1)
    scaled = np.vectorize(lambda x: float(f"{x:.3g}"))(column * factors**powers)
    return np.hstack([values, rounded, scaled])


def _plainer(value: float) -> list[float]:
    if value == 0:
        return []
    decade = 10.0 ** np.floor(np.log10(abs(value))) * np.sign(value)
    rounded = [float(f"{value:.{digits}g}") for digits in (1, 2, 3, 5)]
    nearer = [float(f"{x:.1g}") for x in (decade, 10 * decade, value * 10, value / 10, value / 2)]
    return list(dict.fromkeys((1.0, 2.0, 0.5, 3.0, *nearer, *rounded)))


def _height(values: Array) -> Array:
    """For each column, how awkward its numbers are: their digits, and their distance from 1."""
    sizes = np.where(values == 0, 1, abs(values))
    leading = sizes / 10 ** np.floor(np.log10(sizes))
    digits = sum(abs(np.round(leading, n) - leading) > 1e-12 for n in (0, 1, 2, 4))
    return (digits + 0.3 * (leading != 1) + 0.4 * abs(np.log10(sizes))).sum(axis=0)
