"""From a point far out to a family of points, along which the large and small symbols move on."""

from collections.abc import Collection, Iterator, Mapping
from itertools import islice

from verify.kernel.models import Property
from verify.kernel.statements import Statement
from verify.kernel.syntax.obligations import Point, Size
from verify.kernel.syntax.terms import ONE, ZERO, Formula, Relation, Sym, Term
from verify.kernel.syntax.trees import free_symbols, is_algebraic, substitute
from verify.language.assembly import nodes_in
from verify.logic.budget import Budget
from verify.logic.findings import Prose
from verify.logic.rational import coefficients, simplified
from verify.search.algebra.asymptotics.projections import compared, factors
from verify.search.statements.counts.guesses import quadratic_roots
from verify.stress.exact.judging import admits
from verify.stress.points.far import far_points, far_values

_MOST_GUESSES = 40


def parameters(statement: Statement, own: Statement, budget: Budget, count: int) -> list[Point]:
    """Points that `families` may extend. `own` is the statement with its functions chosen."""
    fixed = tuple(pair for pair in own.symbols if pair[0] not in statement.moving)
    given = [h for h in own.hypotheses if dict(fixed).keys() >= {*free_symbols(h)}]
    return far_points(fixed, given, statement.sufficiently, budget, count)


def families(statement: Statement, point: Point, *, refuting: bool) -> Iterator[Point]:
    """Only 0 is below every positive bound: any other value stands for a whole family.

    A moving symbol keeps its value if it can. In a refutation it must, so that the claim fails
    whether or not a bound may depend on it; unless equations fix it as the equilibrium.
    """
    limits, values = dict(statement.sufficiently), dict(point)
    values |= {
        x: Sym(x) for x, size in limits.items() if values[x] is not ZERO or size is Size.LARGE
    }
    yield tuple(values.items())
    names = statement.moving
    if names and refuting:
        at = statement.assertion.at if isinstance(statement.assertion, Property) else None
        solved = free_symbols(*compared(statement.hypotheses, only=Relation.EQ))
        named = {*free_symbols(*nodes_in(at))}.difference(free_symbols(*nodes_in(statement.model)))
        names = tuple(x for x in names if x in named and x in solved)
    if not names or not all(map(is_algebraic, statement.hypotheses)):
        return
    fixed = {x: value for x, value in values.items() if x not in names}
    given = [substitute(h, fixed) for h in statement.hypotheses]
    far = far_values(statement.sufficiently, statement)
    for guess in islice(_following(given, names), _MOST_GUESSES):
        whole = values | guess
        there = tuple((x, substitute(whole[x], far)) for x, _ in statement.symbols)
        if admits(statement.symbols, statement.hypotheses, there):
            yield tuple(whole.items())


def _following(given: list[Formula], names: Collection[str]) -> Iterator[dict[str, Term]]:
    """Solutions of the equations, and points on either side of where an inequality turns."""
    if not names:
        yield {}
        return
    options = [*_roots(compared(given, only=Relation.EQ), names)]
    if not options:
        first, turns = [*names][:1], compared(given)
        options = [(x, k * v) for x, v in _roots(turns, first) for k in (ONE / 2, 2 * ONE, ONE)]
        options.insert(0, (first[0], ONE))
    for name, value in options:
        rest = [substitute(formula, {name: value}) for formula in given]
        for others in _following(rest, [x for x in names if x != name]):
            yield {**others, name: substitute(value, others)}


def _roots(terms: list[Term], names: Collection[str]) -> list[tuple[str, Term]]:
    """Those of linear factors come first."""
    linear, quadratic = list[tuple[str, Term]](), list[tuple[str, Term]]()
    for factor in (f for term in terms for f in factors(term) if not isinstance(f, Sym)):
        for name in (x for x in names if x in free_symbols(factor)):
            match coefficients(factor, Sym(name)):
                case [c, b]:
                    linear.append((name, simplified(-c / b)))
                case [c, b, a]:
                    quadratic += [(name, root) for root in reversed(quadratic_roots(c, b, a))]
    return linear or quadratic


def told(statement: Statement, values: Mapping[str, Term]) -> Prose:
    """Of a family at which the claim fails."""
    limits = [(x, size) for x, size in statement.sufficiently if values[x] is not ZERO]
    parts = [p for x, size in limits for p in (", and then ", Sym(x), f" is {size.value} enough")]
    return ("It fails there whenever ", *parts[1:], ". ") if limits else ()
