"""Stress tests of properties: simulations on parameters and initial data that Hypothesis draws.

Work is limited by a count of steps, so the outcome does not depend on the machine.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle, islice

import numpy as np

from verify.kernel.models import Coefficient, Model
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import ONE, TIME, ZERO, At, Domain, Function, Num, Term, call, eq
from verify.kernel.syntax.trees import substitute, subterms
from verify.language.claims import Claim, Property
from verify.language.formulas.derived import at_rest
from verify.logic.budget import Budget
from verify.logic.findings import Prose, Samples, Witness, point_prose
from verify.stress.exact.judging import enclose
from verify.stress.sampling import draw_points
from verify.stress.simulation.compiling import with_functions
from verify.stress.simulation.equilibria import evaluated
from verify.stress.simulation.runs import LOCAL, TIGHT, USUAL, Precision, Trial

_MOST_RUNS = 12
_STEPS_PER_SAMPLE = 20
_FEWEST_STEPS = 4000
_GRID = np.concatenate([np.linspace(0, 50, 500), np.geomspace(50, 1e6, 500)])


@dataclass(frozen=True)
class _Data:
    """Initial data. A local run takes from them only a direction from the equilibrium."""

    start: Mapping[str, float]
    past: Mapping[str, float]


def stress_property(
    claim: Claim, budget: Budget, samples: int, first: Sequence[Point] = (), *, fading: bool = False
) -> Samples:
    """A negated claim passes at parameters where some run goes against the behaviour. The `first`
    points are admissible parameters, and come before those that are drawn. With `fading`, in every
    second run each coefficient that may tend to zero does so."""
    model, statement = _parts(claim)
    runs = min(samples, max(_MOST_RUNS, samples // 16))
    hypotheses = [hypothesis.formula for hypothesis in claim.hypotheses]
    points = draw_points(claim.symbols, hypotheses, budget, runs, moderate=True) if runs else []
    if not points:
        return Samples()
    data = _initial_data(model, budget, runs + 4)
    passed = inconclusive = 0
    steps = max(_FEWEST_STEPS, _STEPS_PER_SAMPLE * samples)
    examples = max((len(h.examples) for h in model.coefficients), default=0)
    for turn, point in enumerate(islice(cycle((*first, *points)), runs)):
        # Some run should be decided, and each example have its turn, before the steps run out.
        if budget.spent or (steps <= 0 and turn >= examples and (passed or turn >= 8)):
            break
        parameters = {name: _float(value) for name, value in point}
        fades = fading and turn % 2 == 1
        functions = {h.name: _function(model, h, turn, fades) for h in model.coefficients}
        trial = _trial(model, statement, parameters, functions)
        if trial is None or (trial.needs_equilibrium and trial.target is None):
            inconclusive += 1
            continue
        tried = [data[(turn + k) % len(data)] for k in range(1 if not statement.negated else 4)]
        if statement.negated and statement.behaviour not in LOCAL:
            tried += _extreme_data(model)
        verdict, used = _over(trial, tried, USUAL)
        if verdict is statement.negated:
            verdict, more = _over(trial, tried, TIGHT)
            used += more
            if verdict is statement.negated:
                suspect = _suspect(trial, point, functions, tried[0])
                return Samples(passed, inconclusive, suspect=suspect)
        passed, inconclusive = passed + (verdict is not None), inconclusive + (verdict is None)
        steps -= used
    return Samples(passed, inconclusive)


def holds_in_run(claim: Claim, parameters: Mapping[str, float]) -> bool | None:
    """Whether a run at these parameters bears the claim out; None if it does not tell."""
    model, statement = _parts(claim)
    trial = _trial(
        model, statement, parameters, {h.name: _function(model, h, 0) for h in model.coefficients}
    )
    if trial is None or (trial.needs_equilibrium and trial.target is None):
        return None
    plain = _Data({state.name: 0.7 + 0.9 * k for k, state in enumerate(model.states)}, {})
    verdict, _ = _over(trial, [plain], USUAL)
    return None if verdict is None else verdict != statement.negated


def _parts(claim: Claim) -> tuple[Model, Property]:
    if claim.model is None or not isinstance(claim.statement, Property):
        raise ValueError("only a property of a model can be simulated")
    return claim.model, claim.statement


def _over(trial: Trial, data: list[_Data], precision: Precision) -> tuple[bool | None, int]:
    """False as soon as one run goes against the behaviour, True if all show it; and the steps."""
    overall: bool | None = True
    steps = 0
    for datum in data:
        verdict, used = trial.outcome(*_placed(trial, datum, precision), precision)
        steps += used
        if verdict is not True:
            overall = verdict
            if verdict is False or steps > 2 * precision.steps[-1]:
                break
    return overall, steps


def _placed(
    trial: Trial, data: _Data, precision: Precision
) -> tuple[Mapping[str, float], Mapping[str, float]]:
    if trial.statement.behaviour not in LOCAL:
        return data.start, data.past
    angles = (7 * data.start.get(name, 1.0) + k for k, name in enumerate(trial.states))
    directions = [math.copysign(0.75, math.sin(a)) + 0.25 * math.cos(a) for a in angles]
    return trial.near_target(directions, precision), {}


def _initial_data(model: Model, budget: Budget, count: int) -> list[_Data]:
    """Every second history is not constant, and every fourth start lies on an axis if it may."""
    free = tuple((state.name, state.domain) for state in model.states if state.start is None)
    drawn = draw_points(free, (), replace(budget, seed=budget.seed + 1), count, moderate=True)
    # The plainest points come first, and are often equilibria, from which a run shows nothing.
    starts = [
        {
            name: _within_reach(_float(value), domain)
            for (name, value), (_, domain) in zip(p, free, strict=True)
        }
        for p in reversed(drawn)
    ] or [{name: 0.5 for name, _ in free}]
    optional = [name for name, domain in free if domain is Domain.NONNEGATIVE]
    for start, name in zip(starts[2::4], cycle(optional), strict=False):
        start[name] = 0.0
    return [_Data(start, starts[k - 1] if k % 2 else {}) for k, start in enumerate(starts)]


def _within_reach(value: float, domain: Domain) -> float:
    """A real state often stands in an exponent."""
    return round(math.asinh(value), 3) if domain is Domain.REAL else value


def _extreme_data(model: Model) -> Iterator[_Data]:
    """Each state in turn nearly absent, or absent if it may be; then all of them large."""
    names = [state.name for state in model.states]
    for state in model.states:
        least = 0.0 if state.domain is Domain.NONNEGATIVE else 1e-6
        yield _Data({name: least if name == state.name else 1.3 for name in names}, {})
    yield _Data({s.name: 5 if s.domain is Domain.REAL else 1e3 for s in model.states}, {})


def _function(model: Model, h: Coefficient, turn: int, fades: bool = False) -> Term | None:
    """One of its examples, or else a wave between its bounds, if those say all about it.

    An example is meant for t >= 0. Where the model may look further back, it has its value at 0.
    """
    if h.examples:
        parts = subterms(*(t for x in model.states for t in (x.rate, x.start) if t is not None))
        late = any(isinstance(p, At) and p.name == h.name and p.time is not TIME for p in parts)
        time = call(Function.MAX, TIME, 0) if late else TIME
        return substitute(h.examples[turn % len(h.examples)], {TIME.name: time})
    if h.condition:
        return None
    low = h.lower
    if low is None:
        low = ZERO if h.domain is not Domain.REAL else -ONE if h.upper is None else h.upper - 2
    high = low + 2 if h.upper is None else h.upper
    if fades and h.lower is None and h.domain is not Domain.REAL:
        return high / (2 + TIME) ** (1 if h.weakly_integrally_positive else 3)
    wave = call(Function.SIN, Fraction(1 + turn % 5, 2) * TIME + turn)
    return low + (high - low) * (1 + Fraction(99, 100) * wave) / 2


def _trial(
    model: Model,
    statement: Property,
    parameters: Mapping[str, float],
    chosen: Mapping[str, Term | None],
) -> Trial | None:
    """None unless each coefficient has a function that keeps to its bounds at these parameters."""
    functions = {name: term for name, term in chosen.items() if term is not None}
    if len(functions) < len(chosen) or not math.isfinite(sum(parameters.values())):
        return None

    def put(term: Term | None) -> Term | None:
        return None if term is None else with_functions(term, functions)

    columns = {name: np.float64(value) for name, value in parameters.items()} | {TIME.name: _GRID}
    for h in model.coefficients:
        own = functions[h.name]
        gaps = [ZERO if h.domain is Domain.REAL else own]
        gaps += [
            side * (own - b) for side, b in ((1, put(h.lower)), (-1, put(h.upper))) if b is not None
        ]
        if not (evaluated(gaps, columns, len(_GRID)) >= -1e-12).all():
            return None
    states = (
        replace(s, rate=with_functions(s.rate, functions), start=put(s.start)) for s in model.states
    )
    explicit = replace(statement, quantity=put(statement.quantity), bound=put(statement.bound))
    return Trial(Model(tuple(states)), explicit, parameters)


def _suspect(
    trial: Trial, point: Point, functions: Mapping[str, Term | None], data: _Data
) -> Witness:
    start, past = (
        tuple((name, Num(Fraction(f"{x:.9g}"))) for name, x in values.items())
        for values in _placed(trial, data, TIGHT)
    )
    reason: Prose = (
        ("Every run there shows the behaviour",)
        if trial.statement.negated
        else ("A run there contradicts the claim",)
    )
    for name, term in functions.items():
        reason += () if term is None else (", with ", eq(At(name, TIME), term))
    if past and any(s.rate != at_rest(s.rate, trial.states) for s in trial.model.states):
        reason += (", with a history that is linear from ", *point_prose(past))
    reason += (", also at a tighter tolerance.",)
    return Witness(point, reason=reason, start=() if trial.statement.negated else start)


def _float(value: Term) -> float:
    ends = enclose(value, ())
    return math.nan if ends is None or abs(ends[0]) > 1e300 else float(ends[0])
