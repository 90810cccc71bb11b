"""Ways to show that V does not increase along solutions."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product as choices
from typing import TypeAlias, TypeVar

from verify.kernel.syntax.terms import ZERO, Term, total
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.lyapunov.descent import Descent, descends_as_form, descends_by_parts
from verify.kernel.theorems.lyapunov.functions import Candidate
from verify.logic.findings import Prose
from verify.logic.rational import simplified
from verify.search.dynamics.lyapunov.frames import Frame
from verify.search.dynamics.lyapunov.functions import space_of
from verify.search.dynamics.lyapunov.means import by_means
from verify.search.dynamics.lyapunov.proposals import Proposal, Way

_Found = TypeVar("_Found")
Rows: TypeAlias = tuple[tuple[Term, ...], ...]
"""The lower triangle of a symmetric matrix."""


def descent(frame: Frame, function: Candidate, proposal: Proposal) -> Descent | None:
    for way in proposal.ways:
        try:
            match way:
                case Way.PARTS:
                    found = by_parts(frame, function, proposal.parts)
                case Way.MEANS:
                    found = by_means(frame, function, space_of(frame, function))
                case Way.FORM:
                    found = _as_form(frame, function)
                case Way.WHOLE:
                    found = by_parts(frame, function, [simplified(function.rate)], hard=True)
        except ZeroDivisionError:
            continue
        if found is not None:
            return found
    return None


def by_parts(
    frame: Frame, function: Candidate, parts: Sequence[Term], *, hard: bool = False
) -> Descent | None:
    own = tuple(part for part in parts if part is not ZERO)
    say = ("Along solutions V′ = ", total(*own), ", which is not positive.")
    return frame.draft.apply(descends_by_parts, function, own, say=say, hard=hard)


def _as_form(frame: Frame, function: Candidate) -> Descent | None:
    def step(rows: Rows, dominant: bool, say: Prose, hard: bool) -> Descent | None:
        tries = (
            frame.draft.apply(descends_as_form, function, rows, dominant, fades, say=say, hard=hard)
            for fades in ([False] if frame.system.autonomous else [False, True])
        )
        return next(filter(None, tries), None)

    return with_form(frame, function, step)


def with_form(
    frame: Frame, function: Candidate, step: Callable[[Rows, bool, Prose, bool], _Found | None]
) -> _Found | None:
    """The first success of `step(rows, dominant, say, hard)` on a guess at V' as a form."""
    guesses = [] if frame.system.has_delay else list(dict.fromkeys(_forms(frame, function)))
    d = list(map(frame.offset, frame.system.states))
    for hard, rows, dominant in choices((False, True), guesses, (True, False)):
        squares = (-row[i] * d[i] ** 2 for i, row in enumerate(rows))
        mixed = (-2 * row[j] * d[j] * d[i] for i, row in enumerate(rows) for j in range(i))
        say = ("Along solutions V′ = ", total(*squares, *mixed), ", a negative definite form.")
        if not (hard and dominant) and (found := step(rows, dominant, say, hard)) is not None:
            return found
    return None


def _forms(frame: Frame, function: Candidate) -> Iterator[Rows]:
    """Each factor of each term of V' is expanded in divided differences."""
    states, left, right = frame.system.states, [], []
    for state in states:
        scale, rate = frame.split(state)
        others = [other for other in states if other != state]
        left.append(_differences(frame, simplified(function.gradient[state] * scale), states))
        right.append([_differences(frame, rate, o) for o in ([state, *others], [*others, state])])
    for rows in choices(*right) if len(states) == 2 else zip(*right, strict=True):
        pairs = list(zip(left, rows, strict=True))
        yield tuple(
            tuple(
                simplified(-total(*(u[a] * v[b] + u[b] * v[a] for u, v in pairs)) / 2)
                for b in states[: i + 1]
            )
            for i, a in enumerate(states)
        )


def _differences(frame: Frame, term: Term, order: Sequence[str]) -> dict[str, Term]:
    slopes = {}
    for state in order:
        moved = substitute(term, {state: frame.star(state)})
        slopes[state], term = simplified((term - moved) / frame.offset(state)), moved
    return slopes
