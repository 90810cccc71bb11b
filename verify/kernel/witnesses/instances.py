"""Special cases of a statement.

The steps of an instance start from no symbols and no hypotheses. So the constants that they
introduce exist, and a statement about those has an admissible point. If values in these constants
make an admissible point of the general statement, it fails wherever its special case does.

Each function of time, and each history that a constraint reads, is chosen in one of two ways.

1. It is a *curve*: a term in t, which is continuous since it has a value at all times.
2. It has given *values* at finitely many times, runs straight between them, and is constant beyond.
   It is then bounded, and keeps to any interval in which those values lie.

A function with a condition in words is one of its examples. An example is taken on trust for t >= 0
alone (see `examples.py`), and is read at no other time. Given values can be continued so
that the function is weakly integrally positive, if it may be positive at all.

With `sufficiently`, an instance is a *family*. Each symbol that is to be large or small stays a
positive symbol, or a small one is 0. The functions are chosen first, and so are all other symbols
but the moving ones. The premises then hold beyond some bounds, and so at some points beyond
whatever bounds a claim may have.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Constant, Fact
from verify.kernel.errors import require
from verify.kernel.models import Coefficient
from verify.kernel.statements import Clash, Count, Satisfiable, Statement
from verify.kernel.syntax import terms
from verify.kernel.syntax.definedness import defined, instance
from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import TIME, TRUE, ZERO, At, Domain, Node, Term, eq, in_domain, ne
from verify.kernel.syntax.times import fades_slowly, fitting, has_value
from verify.kernel.syntax.trees import (
    free_symbols,
    is_algebraic,
    mapped,
    rewrite,
    substitute,
    with_children,
)
from verify.kernel.theorems.solutions.initial_data import constraints, reads
from verify.kernel.theorems.solutions.systems import names_in
from verify.kernel.witnesses.examples import vouched_examples

_Node = TypeVar("_Node", Term, terms.Formula)


@dataclass(frozen=True, eq=False)
class Instance(Fact):
    statement: Statement


@dataclass(frozen=True)
class Choice:
    point: Mapping[str, Term]
    curves: Mapping[str, Term]
    values: Mapping[At, Term]

    def put(self, node: _Node, names: Container[str]) -> _Node:
        """At the point, with the functions of these names written out."""

        def tabled(part: Node) -> Node | None:
            if isinstance(part, At) and part.name in names and part.name not in self.curves:
                return self.values.get(part)
            return part if isinstance(part, terms.Integral) else None

        def drawn(part: Node) -> Node | None:
            if not isinstance(part, At) or part.name not in names:
                return None
            require(part.name in self.curves, "there is no value for ", part)
            value = self.at(part.name, time := rewrite(part.time, drawn))
            # A constant curve must not hide that the time has no value.
            return value if has_value(time) is TRUE else terms.Add((value, terms.Mul((ZERO, time))))

        return rewrite(substitute(rewrite(node, tabled), self.point), drawn)

    def met(self, formula: terms.Formula, names: Container[str]) -> terms.Formula:
        """What holds exactly if the formula has a value at the point, and holds there."""
        if is_algebraic(formula):
            return instance(formula, self.point)

        def inside(part: Node) -> Node | None:
            return _as_symbolic(part) if isinstance(part, terms.Integral) else None

        return self.put(rewrite(terms.all_of(defined(formula), formula), inside), names)

    def at(self, name: str, time: Term) -> Term:
        return substitute(self.curves[name], {**self.point, TIME.name: time})


def _as_symbolic(node: Node) -> Node:
    """With 0*pi added to each exponent that is no number, so that no point makes it one."""
    node = with_children(node, tuple(map(_as_symbolic, node.children)))
    if isinstance(node, terms.Pow) and terms.rational_value(node.exponent) is None:
        return terms.Pow(node.base, terms.Add((node.exponent, terms.Mul((ZERO, terms.Pi())))))
    return node


def blank(general: Statement) -> Statement:
    """What the steps of an instance are about."""
    symbols = tuple((x, Domain.POSITIVE) for x, _ in general.sufficiently)
    return Statement(symbols, (), Satisfiable(general), sufficiently=general.sufficiently)


def symbols_and_time(statement: Statement) -> dict[str, Domain]:
    """A function that is a symbol too is read at the time t, which a statement may leave out."""
    symbols = dict(statement.symbols)
    timed = any(h.name in symbols for h in statement.functions)
    return {TIME.name: Domain.NONNEGATIVE} | symbols if timed else symbols


@rule()
def special_case(
    check: Checker,
    point: Mapping[str, Constant],
    curves: Mapping[str, Term] | None = None,
    values: tuple[tuple[At, Constant], ...] = (),
    size: Constant = ZERO,
    example_only: bool = False,
) -> Instance:
    """`values` has terms of the statement and of its `constraints`. `size` bounds each curve that
    must be bounded, and serves for `fades_slowly`. With `example_only` nothing is asserted, and so
    nothing can be refuted; a condition in words is then taken to be met by some function, unless a
    hypothesis reads that."""
    general = check.asserted(Satisfiable).general
    domains = symbols_and_time(general)
    require(point.keys() == domains.keys(), "give a value for each of ", ", ".join(domains))
    check.holds(in_domain(point[x], d) for x, d in domains.items() if d is not Domain.REAL)
    choice, (histories, asked) = Choice(point, curves or {}, dict(values)), constraints(general)
    functions, past = {h.name for h in general.functions}, {x.name for x in histories}
    asserted = (TRUE, None) if example_only else (general.assertion, general.model)
    nodes: list[Term | terms.Formula] = []
    mapped((general.hypotheses, asked, asserted), nodes.append)
    unknowns = general.assertion.unknowns if isinstance(general.assertion, Count) else ()
    if general.sufficiently:
        _is_family(choice, general, functions)
    for h in (*general.functions, *histories):
        vouched = h.condition is not None and (not example_only or h.name in names_in(*nodes))
        if vouched:
            examples = vouched_examples(h, general)
            require(choice.curves.get(h.name) in examples, h.name, " is no example vouched for")
            later = check.space.over(((TIME.name, Domain.NONNEGATIVE), *unknowns))
            reads(check, [substitute(n, point) for n in nodes], {h.name}, 1, later)
        limits = (defined(bound) for bound in (h.lower, h.upper) if bound is not None)
        check.holds(substitute(condition, point) for condition in limits)
        own = mapped(h, lambda bound: substitute(bound, point))
        if h.name in choice.curves:
            _curve_fits(check, choice, own, Domain.NONNEGATIVE if vouched else Domain.REAL, size)
        else:
            _values_fit(check, choice, own, functions)
    reads(check, [substitute(f, point) for f in asked], past, -1, check.space)
    check.holds(choice.met(formula, functions | past) for formula in (*general.hypotheses, *asked))
    # Conditions are not met where they have no value, even if a whole exponent gives them one.
    put = choice.met if isinstance(general.assertion, Clash | Count) else choice.put
    assertion, model = mapped(asserted, lambda node: put(node, functions))
    space = check.space
    return Instance(
        Statement(space.constants, space.known, assertion, model, (), space.regime.limits)
    )


def _is_family(choice: Choice, general: Statement, functions: set[str]) -> None:
    first = {TIME.name, *choice.point} - {x for x, v in choice.point.items() if free_symbols(v)}
    for x, size in general.sufficiently:
        value = choice.point[x]
        require(value is terms.Sym(x) or (value, size) == (ZERO, Size.SMALL), x, " must stay free")
    parts = [p for at, v in choice.values.items() if at.name in functions for p in (at, v)]
    parts += [curve for name, curve in choice.curves.items() if name in functions]
    names = {*general.regime.fixed, *free_symbols(*parts), *functions.intersection(choice.point)}
    for x in sorted(names | ({TIME.name} if functions else set())):
        require(x in first, x, " must be chosen before the large and the small symbols")


def _curve_fits(check: Checker, choice: Choice, h: Coefficient, times: Domain, size: Term) -> None:
    always = check.space.over({TIME.name: times})
    check.mentions([TIME.name], curve := choice.at(h.name, TIME))
    check.holds(fitting(h, curve), on=always)
    if h.bounded and TIME.name in free_symbols(curve):
        check.holds([curve <= size, curve >= -size], on=always)
    if h.weakly_integrally_positive:
        check.holds(fades_slowly(curve, size), on=check.space.over({TIME.name: Domain.NONNEGATIVE}))
    if h.name in choice.point:
        now = choice.point[TIME.name]
        check.holds([in_domain(now, times), eq(choice.point[h.name], choice.at(h.name, now))])


def _values_fit(check: Checker, choice: Choice, h: Coefficient, names: Container[str]) -> None:
    table = [
        (choice.put(at.time, names), v) for at, v in choice.values.items() if at.name == h.name
    ]
    if h.name in choice.point:
        table.append((choice.point[TIME.name], choice.point[h.name]))
    require(table, "choose the function ", h.name)
    check.holds([h.upper > 0] if h.weakly_integrally_positive and h.upper is not None else [])
    check.constant(*(time for time, _ in table))
    check.holds(formula for _, value in table for formula in fitting(h, value))
    check.holds(terms.any_of(eq(u, v), ne(r, s)) for (r, u), (s, v) in combinations(table, 2))
