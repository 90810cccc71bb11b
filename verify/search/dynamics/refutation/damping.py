"""Dampings under which solutions stop short of the equilibrium: too weak, or too strong."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from typing import cast

from verify.kernel.checker import Settled
from verify.kernel.models import Behaviour, Coefficient, Property
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.obligations import Point
from verify.kernel.syntax.terms import (
    ONE,
    TIME,
    ZERO,
    Call,
    Domain,
    Function,
    Node,
    Sym,
    Term,
    call,
    exp,
    log,
    sqrt,
)
from verify.kernel.syntax.trees import free_symbols, is_algebraic, rewrite, substitute, subterms
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.kernel.theorems.solutions.systems import System, model
from verify.kernel.witnesses.reasons.damping import FADING, explicit_solution, finite_damping
from verify.kernel.witnesses.reasons.equilibria import ATTRACTION, inputs_at
from verify.kernel.witnesses.reasons.limits import contrary_limit
from verify.logic.findings import Prose, point_prose
from verify.logic.rational import simplified
from verify.search.algebra.arguments import ASSUMED
from verify.search.drafts import Draft
from verify.search.dynamics.estimates import linear_root, separated
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.local.equilibria import equilibrium_at
from verify.search.dynamics.lyapunov.damping import ample
from verify.search.dynamics.lyapunov.frames import Frame, domain_frame
from verify.search.dynamics.lyapunov.functions import accepted, increases
from verify.search.dynamics.lyapunov.proposals import Proposal, named_proposal, proposals
from verify.search.dynamics.refutation.cases import Case, Family
from verify.search.statements.instances import chosen
from verify.search.tasks import Refutation, Task
from verify.stress.points.far import far_points

_SPAN = call(Function.ABS, TIME)
"""For t in a function, which must have a value at negative times too."""


def by_damping(task: Task) -> Iterator[Callable[[], Refutation | None]]:
    """Attempts with functions of time that fade or grow."""
    statement, wanted = task.statement, cast(Property, task.statement.assertion)
    if wanted.negated or wanted.behaviour not in (Behaviour.LOCALLY_STABLE, *ATTRACTION):
        return
    if (system := Draft(task).apply(model, ask=lambda *_: ASSUMED)) is None or system.autonomous:
        return
    budget, limits = task.budget.share(0.2), statement.sufficiently
    points = far_points(statement.symbols, statement.hypotheses, limits, budget, 2)
    options = {h.name: own for h in statement.functions if (own := [*_extreme_curves(h)])}
    for point, turn in product(points, range(max(map(len, options.values()), default=1))):
        curves = {name: own[turn % len(own)] for name, own in options.items()}
        yield partial(_by_weakness, task, curves, point)
    for point in points if len(statement.functions) == 1 and wanted.at else ():
        rates = {x: substitute(rate, dict(point)) for x, rate in system.rates.items()}
        at = {x: substitute(value, dict(point)) for x, value in wanted.at or ()}
        for curve, solution in _creeping(replace(system, rates=rates), at):
            yield partial(_by_solution, task, {statement.functions[0].name: curve}, point, solution)


def _case(task: Task, curves: Mapping[str, Term], point: Point) -> Case | None:
    instance = chosen(task.statement, curves)
    return None if instance is None else Family(task, instance).at(point)


def _by_weakness(task: Task, curves: Mapping[str, Term], point: Point) -> Refutation | None:
    if (case := _case(task, curves, point)) is None:
        return None
    own = equilibrium_at(case.flow, case.wanted.at)
    return case.refutation(too_weak(case.flow, own)) if isinstance(own, Equilibrium) else None


def _by_solution(
    task: Task, curves: Mapping[str, Term], point: Point, solution: dict[str, Term]
) -> Refutation | None:
    if (case := _case(task, curves, point)) is None or case.free is None:
        return None
    timed = tuple(
        (x, simplified(substitute(v, {FADING.name: 1 / (1 + TIME)}))) for x, v in solution.items()
    )
    say = (*point_prose(timed), " is a solution, and has another limit.")
    limit = case.draft.apply(explicit_solution, case.free, solution, hard=True)
    return case.refutation(case.draft.apply(contrary_limit, limit, say=say) if limit else None)


def _extreme_curves(h: Coefficient) -> Iterator[Term]:
    """Functions that the description may allow, and that tend to one of its ends."""
    if h.condition is not None:
        return
    if h.lower is None and not h.weakly_integrally_positive:
        size = ONE if h.upper is None else h.upper
        yield from (size / (1 + TIME**2), size * exp(-_SPAN))
    if h.upper is None and not h.bounded:
        yield (ONE if h.lower is None else h.lower) + _SPAN


def too_weak(flow: Flow, equilibrium: Equilibrium, named: Term | None = None) -> Settled | None:
    system = flow.system
    if system.autonomous or system.has_delay or not (frame := domain_frame(flow, equilibrium)):
        return None
    for proposal in _proposals(frame, named):
        rate = sum((p * system.rates[x] for x, p in proposal.gradient.items()), ZERO)
        rate = rewrite(substitute(rate, inputs_at(system, TIME)), _at_late_times)
        if not is_algebraic(rate):
            return None
        gain, fading = separated(rate, [TIME.name])
        if system.variables_in(fading) or not (function := accepted(frame, proposal)):
            continue
        size = ample(frame.known, fading)
        say: Prose = ("Along solutions V′ = ", gain * fading, ", and the integral of ", fading)
        say += (" is finite. So V keeps away from its least value: no other solution converges.",)
        for tail, loss in [(size * g, -s * gain) for s in (1, -1) for g in _tails(s * fading)]:
            if found := flow.draft.apply(finite_damping, function, tail, loss, say=say):
                return found
    return None


def _proposals(frame: Frame, named: Term | None) -> Iterator[Proposal]:
    yield from [] if named is None else [named_proposal(frame.system, named)]
    if len(frame.system.states) == 1:
        yield Proposal({x: frame.offset(x) for x in frame.system.states}, ())
    yield from (p for p in proposals(frame) if not increases(frame, p, frame.known))


def _at_late_times(node: Node) -> Node | None:
    return TIME if node is _SPAN else None


def _tails(fading: Term) -> Iterator[Term]:
    """Up to a constant, guesses at a bound for its integral from t on."""
    yield from (1 / (1 + TIME), fading, (1 + TIME) * fading, 1 / sqrt(1 + TIME))
    rates = (
        p.arguments[0]
        for p in subterms(fading)
        if isinstance(p, Call) and p.function is Function.EXP
    )
    yield from ((2 + TIME) * exp(sign * rate) for rate in rates for sign in (-1, 1))


def _creeping(system: System, point: Mapping[str, Term]) -> Iterator[tuple[Term, dict[str, Term]]]:
    """For two states, of which one has no input: that one is made to creep to a limit beside the
    point. Its equation then gives the other state, and the other equation the input."""
    if len(system.states) != 2 or len(system.inputs) != 1 or system.has_delay:
        return
    h, now = Sym(system.inputs[0].name), 1 / (1 + _SPAN)

    def speed(curve: Term) -> Term:
        return -(FADING**2) * derivative(curve, FADING.name)

    for (x, y), side in product((system.states, system.states[::-1]), (1, -1)):
        scale = point[x] if system.domains[x] is Domain.POSITIVE else ONE
        slow = simplified(point[x] + side * scale * (4 + FADING) / 16)
        if h.name in free_symbols(system.rates[x]):
            continue
        fast = _solved(substitute(system.rates[x], {x: slow}) - speed(slow), Sym(y))
        if fast is not None:
            curves = {x: slow, y: fast}
            if (value := _solved(substitute(system.rates[y], curves) - speed(fast), h)) is not None:
                yield simplified(substitute(value, {FADING.name: now})), curves


def _solved(term: Term, unknown: Sym) -> Term | None:
    """Where it is linear in the unknown, or in its exponential."""
    if (root := linear_root(term, unknown.name)) is not None:
        return root
    for sign in (1, -1):
        plain = rewrite(term, dict[Node, Node]({exp(sign * unknown): unknown}).get)
        if plain is not term and (root := linear_root(plain, unknown.name)) is not None:
            return sign * log(root)
    return None
