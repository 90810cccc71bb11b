"""The steps that the search could take in a state, most promising first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from verify.kernel.algebra.signs import ANY, NEGATIVE, POSITIVE, ZERO, Signs
from verify.logic.rational import powers_of
from verify.search.algebra.signs.derivations import Fact, Polynomial
from verify.search.algebra.signs.eliminations import (
    by_coefficients,
    compare_bounds,
    oriented,
    put_slack,
    substitute,
    take_discriminant,
)
from verify.search.algebra.signs.states import NONNEGATIVE, NONPOSITIVE, NONZERO, State


@dataclass(frozen=True)
class Move:
    """A change of the state, or else a split on the sign of a polynomial."""

    rank: tuple[float, ...]
    change: Callable[[State], None] | None = None
    split: Polynomial | None = None
    cost: int = 0
    """Positive for a move that could be repeated for ever."""
    exact: bool = True
    """Whether the state has a solution if the new one has."""


# The kinds of move, in the order in which they are tried.
_EQUATION, _BOUNDS, _CLEAN, _QUADRATIC, _NONZERO, _COEFFICIENT, _UNCLEAN, _SIGN, _ORDER = range(9)


def drop_idle_facts(state: State) -> None:
    """Drop each inequality that a variable of its own satisfies by being large."""
    while True:
        for fact in state.facts:
            if fact.signs not in (ZERO, NONZERO) and (n := _own_variable(state, fact)) is not None:
                state.free(n, fact)
                break
        else:
            return


def _own_variable(state: State, fact: Fact) -> int | None:
    others = {v for other in state.facts if other is not fact for v in other.degrees}
    value = oriented(fact)[1]
    for number, degree in fact.degrees.items():
        if number not in others:
            parts, domain = powers_of(value, number), state.domains[number].signs
            lead = state.evident(parts[-1])
            if (lead == POSITIVE and 1 in domain) or (
                lead == NEGATIVE and -1 in domain and degree % 2
            ):
                return number
            if state.evident(parts[0]) == POSITIVE:
                return number
    return None


def forced(state: State) -> Move | None:
    """A move that loses nothing, and that every proof would have to make."""
    for number in dict.fromkeys(v for fact in state.facts + state.products for v in fact.degrees):
        domain = state.domains[number]
        if domain.signs == ZERO:
            return Move((), partial(substitute, equation=domain, number=number))
        if domain.signs in (NEGATIVE, NONPOSITIVE):
            return Move((), partial(put_slack, fact=domain, number=number))
    for fact in state.facts:
        for number, n in fact.degrees.items() if fact.signs == ZERO else ():
            if n == 1 and number in state.problem.atoms and _is_monic(fact.polynomial, number):
                return Move((), partial(substitute, equation=fact, number=number))
        if fact.signs == ZERO and state.evident(fact.polynomial, fact.degrees) != ANY:
            number = next(v for v in fact.degrees if 0 in state.domains[v].signs)
            return Move((), split=state.problem.variables[number])
    if state.products:
        factors = (f for f, _ in state.products[0].factors or () if len(state.signs(f)) > 1)
        return Move((), split=min(factors, key=len))
    return None


def _is_monic(polynomial: Polynomial, number: int) -> bool:
    return bool(polynomial.derivative(number).is_constant())


def moves(state: State, *, slack_first: bool) -> list[Move]:
    """Comparing bounds keeps problems small; slack variables prove more by signs alone."""
    found: list[Move] = []
    for number in dict.fromkeys(v for fact in state.facts for v in fact.degrees):
        found.extend(_moves_on(state, number, slack_first))
    found.extend(_splits(state))
    found.sort(key=lambda move: move.rank)
    distinct: list[Move] = []
    for move in found:
        twins = () if move.split is None else (move.split, -move.split)
        if not any(other.split is not None and other.split in twins for other in distinct):
            distinct.append(move)
    return distinct


def first_equation(state: State) -> Callable[[State], None] | None:
    """The best way to solve an equation for a variable."""
    best = moves(state, slack_first=False)[:1]
    return best[0].change if best and best[0].rank[0] == _EQUATION else None


def _moves_on(state: State, number: int, slack_first: bool) -> Iterator[Move]:
    facts = [fact for fact in state.facts if number in fact.degrees]
    domain = state.domains[number].signs
    lower = [state.domains[number]] if -1 not in domain else []
    upper: list[Fact] = []
    comparable = True
    for fact in facts:
        if fact.signs == NONZERO:
            continue
        parts = powers_of(oriented(fact)[1], number)
        lead = state.signs(parts[-1])
        if len(parts) > 2 or fact.signs == ZERO or lead not in (POSITIVE, NEGATIVE):
            comparable = False
        else:
            (lower if lead == POSITIVE else upper).append(fact)
        if len(parts) == 2:
            yield from _linear(state, fact, number, parts, lead, facts)
        else:
            yield from _nonlinear(state, fact, number, parts, lead, facts)
    inequalities = [fact for fact in lower + upper if fact in facts]
    if comparable and inequalities:
        if (
            lower
            and lower[0] not in facts
            and any(_implies_domain(state, f, number) for f in lower[1:])
        ):
            lower = lower[1:]
        sizes = [
            len(p.polynomial) * len(q.polynomial.derivative(number))
            + len(q.polynomial) * len(p.polynomial.derivative(number))
            for p in lower
            for q in upper
        ]
        growth = sum(sizes) - sum(len(fact.polynomial) for fact in inequalities)
        kind = _CLEAN if slack_first else _BOUNDS
        if len(sizes) > len(inequalities) + (not slack_first):
            kind = _COEFFICIENT
        change = partial(compare_bounds, number=number, lower=lower, upper=upper)
        yield Move((kind, growth), change, exact=len(inequalities) == len(facts))


def _implies_domain(state: State, lower: Fact, number: int) -> bool:
    _, value, signs = oriented(lower)
    rest = state.evident(value.subs({number: 0}))
    return rest == NEGATIVE or (rest == NONPOSITIVE and signs <= state.domains[number].signs)


def _growth(facts: list[Fact], pivot: Fact, number: int, top: int, bottom: int) -> float:
    """About how many terms a substitution adds to the other facts."""
    return sum(
        len(fact.polynomial) * (((top + bottom) / 2) ** min(fact.degrees[number], 50) - 0.9)
        + 3 * (fact.degrees[number] - 1)
        for fact in facts
        if fact is not pivot
    )


def _linear(
    state: State, fact: Fact, number: int, parts: list[Polynomial], lead: Signs, facts: list[Fact]
) -> Iterator[Move]:
    b, a = parts
    domain, rest = state.domains[number].signs, state.signs(b)
    if lead == ZERO:
        return
    if fact.signs == ZERO:
        growth = _growth(facts, fact, number, len(b), len(a))
        if 0 in lead:
            yield Move((_COEFFICIENT, len(a) + growth), split=a)
        else:
            clean = domain == ANY or rest != ANY
            change = partial(substitute, equation=fact, number=number)
            rank = (_EQUATION, number in state.problem.paired, not clean, growth)
            yield Move(rank, change)
        return
    if len(lead) > 1:
        yield Move((_COEFFICIENT, len(a) + 20 * (len(facts) - 1)), split=a)
        return
    growth = _growth(facts, fact, number, len(b) + 1, len(a))
    slack = partial(put_slack, fact=fact, number=number)
    if -1 in domain:
        yield Move((_CLEAN, growth - len(fact.polynomial)), slack, cost=int(domain != ANY))
    elif lead == POSITIVE and -1 not in rest:
        if 0 not in rest or 0 in fact.signs or domain == POSITIVE:
            yield Move((-1,), lambda state: state.facts.remove(fact))
        else:
            yield Move((_SIGN, 0), split=b)
    elif lead == POSITIVE and 1 not in rest:
        keep = 0 in rest and 0 in fact.signs
        yield Move((_CLEAN, growth - len(fact.polynomial)), partial(slack, keep_sign=keep))
    elif lead == POSITIVE:
        yield Move((_COEFFICIENT, len(b) + growth), split=b)
        yield Move((_UNCLEAN, growth), slack, cost=1)
    elif domain == POSITIVE:
        growth = _growth(facts, fact, number, len(b), 2 * len(a))
        change = partial(slack, relative=True, keep_sign=False)
        left = growth + 3 + (0 if rest == POSITIVE else 2 * len(b) + 5)
        yield Move((_CLEAN, growth - len(fact.polynomial) + left), change)
    else:
        yield Move((_QUADRATIC, growth), split=state.problem.variables[number])


def _nonlinear(
    state: State, fact: Fact, number: int, parts: list[Polynomial], lead: Signs, facts: list[Fact]
) -> Iterator[Move]:
    alone, domain = len(facts) == 1, state.domains[number].signs
    size = len(fact.polynomial)
    if fact.signs == ZERO:
        others = [f for f in facts if f is not fact and f.degrees[number] >= len(parts) - 1]
        if others and 0 not in lead:
            yield Move((_QUADRATIC, 0), partial(substitute, equation=fact, number=number), cost=1)
        if len(parts) == 3:
            change = partial(take_discriminant, fact=fact, number=number)
            yield Move((_UNCLEAN, size), change, exact=False)
        return
    crowd = 0 if alone else 50
    signs = [state.signs(part) for part in parts]
    if alone and ((lead == POSITIVE and 1 in domain) or signs[0] == POSITIVE):
        yield Move((-1,), lambda state: state.free(number, fact))
    if -1 not in domain and all(1 not in own for own in signs):
        yield Move((-1,), partial(by_coefficients, fact=fact, number=number), cost=1)
    if len(parts) == 3 and lead == NEGATIVE:
        exact = alone and (domain == ANY or (signs[1] == POSITIVE and 1 not in signs[0]))
        change = partial(take_discriminant, fact=fact, number=number)
        kind = _QUADRATIC if exact else _COEFFICIENT
        yield Move((kind, size + crowd), change, exact=exact)
    ends = (len(parts) - 1, 0, *range(1, len(parts) - 1)) if -1 not in domain else (-1,)
    unknown = [parts[n] for n in ends if signs[n] in (ANY, NONZERO)]
    unknown = unknown or [
        parts[n] for n in ends if signs[n] == NONNEGATIVE and n in (-1, 0, len(parts) - 1)
    ]
    if unknown or (len(parts) == 3 and lead == NONPOSITIVE):
        kind = _QUADRATIC if alone and len(parts) == 3 and -1 in domain else _COEFFICIENT
        subject = unknown[0] if unknown else parts[-1]
        yield Move((kind, len(subject) + 5 * len(parts) + crowd), split=subject)


def _splits(state: State) -> Iterator[Move]:
    variables = state.problem.variables
    numbers = list(dict.fromkeys(v for fact in state.facts for v in fact.degrees))
    for number in numbers:
        if len(signs := state.domains[number].signs) > 1:
            yield Move((_SIGN, -len(signs)), split=variables[number])
    for fact in state.facts:
        if fact.signs == NONZERO:
            yield Move((_NONZERO, len(fact.polynomial)), split=fact.polynomial)
    positive = [variables[n] for n in numbers if -1 not in state.domains[n].signs]
    if len(positive) <= 4:
        curved = all(
            n > 2 for fact in state.facts for n in fact.degrees.values() if len(fact.polynomial) > 2
        )
        for first, second in combinations([*positive, state.problem.one], 2):
            if len(state.signs(first - second)) == 3:
                yield Move(
                    (_NONZERO if curved else _ORDER, second.is_one()), split=first - second, cost=1
                )
