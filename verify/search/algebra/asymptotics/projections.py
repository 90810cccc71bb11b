"""Terms in the parameters alone, whose signs may settle a premise that has other variables too."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import TypeAlias

from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import (
    ONE,
    Call,
    Formula,
    Function,
    Rel,
    Relation,
    Sym,
    Term,
    exp,
    log,
)
from verify.kernel.syntax.trees import free_symbols, rewrite, substitute, subterms
from verify.logic.rational import Ring, coefficients, factored, simplified

Tame: TypeAlias = Callable[[Term], bool]
"""Whether an atom has a leading term, or a limit, in the parameters alone."""

_MOST_TERMS, _DEPTH = 40, 3


def compared(formulas: Iterable[Formula], *, only: Relation | None = None) -> list[Term]:
    """The differences of the sides of each relation, and of those that give it a value."""
    whole = (each for formula in formulas for each in (defined(formula), formula)[bool(only) :])
    relations = (p for p in subterms(*whole) if isinstance(p, Rel) and only in (None, p.relation))
    return list(dict.fromkeys(part.left - part.right for part in relations))


def factors(term: Term) -> list[Term]:
    try:
        return [factor for factor, _ in factored(term)[1]]
    except ZeroDivisionError:
        return []


def projected(terms: Iterable[Term], tame: Tame) -> list[Term]:
    """Irreducible polynomials in tame atoms: the coefficients by the other atoms."""
    found = (part for term in terms for f in factors(term) for part in _projected(f, tame, _DEPTH))
    return list(dict.fromkeys(found))


def _projected(polynomial: Term, tame: Tame, depth: int) -> Iterator[Term]:
    ring = Ring([polynomial])
    wild = [atom for atom in ring.generators if not tame(atom)]
    if not wild:
        yield polynomial
    for atom in wild if depth else ():
        if simpler := list(_without(polynomial, atom)):
            parts = (factor for term in simpler for factor in factors(term))
            yield from (each for part in parts for each in _projected(part, tame, depth - 1))
            break
    groups: dict[tuple[int, ...], dict[tuple[int, ...], object]] = {}
    for powers, number in ring.quotient(polynomial)[0].terms() if wild else ():
        marked = [(n, atom in wild) for n, atom in zip(powers, ring.generators, strict=True)]
        own = tuple(0 if apart else n for n, apart in marked)
        groups.setdefault(tuple(n for n, apart in marked if apart), {})[own] = number
    for group in groups.values():
        yield from factors(ring.term(ring.context.from_dict(group)))


def _without(polynomial: Term, atom: Term) -> Iterator[Term]:
    """Terms without the atom, whose signs bear on that of the polynomial."""

    def at(value: Term) -> Term:
        return rewrite(polynomial, lambda node: value if node is atom else None)

    parts = coefficients(at(Sym("@atom")), Sym("@atom")) or []
    match atom:
        case Call(Function.ABS, (inside,)):
            yield from (inside, at(inside), at(-inside))
        case Call(Function.MIN | Function.MAX, options):
            yield from (first - second for first, second in combinations(options, 2))
            yield from map(at, options)
        case Call(Function.SIN | Function.COS, _):
            yield from (at(ONE), at(-ONE))
        case Call(Function.LOG | Function.EXP as function, (inside,)) if len(parts) == 2:
            inverse = exp if function is Function.LOG else log
            yield from (*parts, inside - inverse(simplified(-parts[0] / parts[1])))
        case Call(Function.SQRT, (square,)):
            even, odd = (
                sum((c * square**n for n, c in enumerate(parts[k::2])), 0 * ONE) for k in (0, 1)
            )
            yield from (square, even, odd, even**2 - odd**2 * square)


def eliminated(
    terms: Sequence[Term], by: Sequence[Term], inner: Callable[[str], bool]
) -> list[Term]:
    """What is left when inner variables are removed by some of the hypotheses `by`, each time by
    solving one of the two for a variable in which it is linear."""
    found, latest = list[Term](), [factor for term in terms for factor in factors(term)]
    known = [factor for term in by for factor in factors(term) if not isinstance(factor, Sym)]
    for _ in range(_DEPTH):
        pairs = ((term, other) for term in latest for other in known)
        left = (f for pair in pairs for each in _resultants(*pair, inner) for f in factors(each))
        latest = [term for term in dict.fromkeys(islice(left, _MOST_TERMS)) if term not in found]
        found += latest
    return found


def _resultants(term: Term, other: Term, inner: Callable[[str], bool]) -> Iterator[Term]:
    """No variable is traded for one that the term did not have."""
    names, theirs = ([*filter(inner, free_symbols(each))] for each in (term, other))
    for name in (x for x in names if x in theirs and (len(theirs) <= 2 or {*theirs} <= {*names})):
        for solved, left in ((other, term), (term, other)):
            if len(line := coefficients(solved, Sym(name)) or []) == 2:
                yield substitute(left, {name: -line[0] / line[1]})
                break
