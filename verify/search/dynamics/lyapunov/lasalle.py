"""The order in which the states are fixed on the set where V' vanishes."""

from collections.abc import Mapping
from typing import TypeAlias

from verify.kernel.syntax.terms import ZERO, Sym, Term, eq, ne
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.lyapunov.descent import Descent
from verify.kernel.theorems.lyapunov.lasalle import differentiated, lasalle, vanishing
from verify.kernel.theorems.solutions.facts import Bounded, TendsTo
from verify.logic.rational import factored, simplified
from verify.search.algebra.prover import Assumptions
from verify.search.dynamics.estimates import linear_root
from verify.search.dynamics.lyapunov.frames import Frame
from verify.search.dynamics.lyapunov.functions import space_of

_Turn: TypeAlias = tuple[str, tuple[int, ...]]


def invariance(frame: Frame, descent: Descent, bounded: Bounded | None = None) -> TendsTo | None:
    system, space = frame.system, space_of(frame, descent.candidate, fading=True)
    if not descent.zeros or not system.inputs_are_bounded(*system.rates.values()):
        return None
    turns = _turns(frame, space, descent)
    if turns is None and (further := _differentiated(frame, space, descent)) is not descent:
        descent, turns = further, _turns(frame, space, further)
    if turns is None:
        return None
    say = ("Only the equilibrium stays where V′ vanishes, so every solution tends to it.",)
    return frame.draft.apply(lasalle, descent, turns, bounded, say=say, hard=True)


def _turns(frame: Frame, space: Assumptions, descent: Descent) -> tuple[_Turn, ...] | None:
    fixed, turns = dict[str, Term](), []
    while len(fixed) < len(frame.system.states):
        if (turn := _next_turn(frame, space, descent, fixed)) is None:
            return None
        state = frame.system.state_of(turn[0]) or turn[0]
        fixed[state] = frame.star(state)
        turns.append(turn)
    return tuple(turns)


def _differentiated(frame: Frame, space: Assumptions, descent: Descent) -> Descent:
    """With the derivatives of what vanishes, for where that ties states and fixes none."""
    system, solved = frame.system, dict[str, Term]()
    for _ in system.states:
        plain = [z for z in descent.zeros if {*system.variables_in(z)} <= {*system.states}]
        there = space.given(*(eq(zero, 0) for zero in plain))
        offsets = (frame.offset(x) for x in system.states if x not in solved)
        own = (f for z in plain for f, _ in factored(substitute(z, solved))[1])
        lines = (
            (f, x, root)
            for f in (*offsets, *own)
            for x in system.variables_in(f)
            if (root := linear_root(f, x)) is not None and there.show(eq(f, 0))
        )
        if (found := next(lines, None)) is None:
            break
        term, x, value = found
        solved = {y: substitute(old, {x: value}) for y, old in solved.items()} | {x: value}
        if (rate := simplified(substitute(system.lie_derivative(term), solved))) is not ZERO:
            say = ("Where V′ vanishes for good, so does ", term, ", and hence ", rate, ".")
            descent = frame.draft.apply(differentiated, descent, term, rate, say=say) or descent
    return descent


def _next_turn(
    frame: Frame, space: Assumptions, descent: Descent, fixed: Mapping[str, Term]
) -> _Turn | None:
    system, values = frame.system, frame.system.at_all_times(fixed)
    terms = [substitute(term, values) for term in vanishing(descent, fixed)]
    numbers = {simplified(term): n for n, term in enumerate(terms)}
    numbers.pop(ZERO, None)
    free = [state for state in system.states if state not in fixed]
    away = {v: space.given(ne(Sym(v), frame.star(x))) for x in free for v in system.copies(x)}
    for term in sorted(numbers, key=lambda term: len(system.variables_in(term))):
        for name in (name for name in free_symbols(term) if name in away):
            if away[name].show(ne(terms[numbers[term]], 0)):
                return name, (numbers[term],)
    for state in free:
        rate = substitute(system.rates[state], values)
        own = system.variables_in(simplified(rate)) == (state,)
        if own and away[state].show(frame.offset(state) * rate < 0):
            return state, ()
    inputs = {h.name for h in system.inputs}
    averaged = (n for n, term in enumerate(terms) if inputs.intersection(free_symbols(term)))
    alone = {*averaged}.difference(range(len(descent.zeros)))
    numbers = {term: n for term, n in numbers.items() if n not in alone}
    for name in (name for name in free_symbols(*numbers) if name in away):
        first, *others = (terms[n] for n in numbers.values())
        if away[name].given(*(eq(term, 0) for term in others)).show(ne(first, 0), hard=True):
            return name, tuple(numbers.values())
    return None
