"""The linearisation at an equilibrium in a form that provers can use, and its factors."""

from collections.abc import Mapping

from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.matrices import determinant
from verify.kernel.syntax.terms import ONE, ZERO, Call, Function, Node, Sym, Term, eq, exp, product
from verify.kernel.syntax.trees import free_symbols, rewrite, substitute, subterms
from verify.kernel.theorems.local.linearisation import (
    Block,
    Factor,
    Spectrum,
    Z,
    factorisation,
    linearisation,
)
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.logic.findings import Prose
from verify.logic.rational import Ring, coefficients, factored, simplified
from verify.search.algebra.relevance import sorted_out
from verify.search.drafts import Draft

LARGEST_BLOCK = 8
_LAMBDA = Sym("λ")


def definitions(draft: Draft, equilibrium: Equilibrium) -> Mapping[str, Term]:
    """The values of the constants that earlier steps have named."""
    return sorted_out(draft.known(equilibrium).space.known).values


def without_radicals(values: Mapping[str, Term]) -> dict[str, Term]:
    """A name for a radical stays: the equations that it solves are of more use than its value."""

    def is_radical(part: Node) -> bool:
        return isinstance(part, Call) and part.function is Function.SQRT

    return {x: value for x, value in values.items() if not any(map(is_radical, subterms(value)))}


def linearised(
    draft: Draft, equilibrium: Equilibrium, values: Mapping[str, Term], *, per_capita: bool
) -> Spectrum | None:
    """With these `values` written out. Where a positive coordinate is still a symbol, its rate
    `per_capita` is taken off the diagonal: that is zero, and the provers need not find it out."""
    system, slopes = equilibrium.system, dict[str, dict[str, Term]]()
    point = {x: substitute(value, values) for x, value in equilibrium.point.items()}
    for x, rate in system.rates.items():
        row = {name: derivative(rate, name) for name in system.variables_in(rate)}
        named = per_capita and x in equilibrium.positive and isinstance(point[x], Sym)
        if named and (Sym(x), 1) in factored(substitute(rate, system.undelayed))[1]:
            row[x] = row.get(x, ZERO) - rate / Sym(x)
        row = {y: _tidied(substitute(e, system.at_all_times(point))) for y, e in row.items()}
        slopes[x] = {y: entry for y, entry in row.items() if entry is not ZERO}
    return draft.apply(linearisation, equilibrium, slopes, hard=True)


def _tidied(term: Term) -> Term:
    """In lowest terms, with u for exp(log(u))."""

    def undone(node: Node) -> Node | None:
        match node:
            case Call(Function.EXP, (Call(Function.LOG, (inner,)),)):
                return inner
        return None

    return simplified(rewrite(simplified(term), undone))


def factorised(draft: Draft, spectrum: Spectrum, block: Block) -> Spectrum | None:
    """With the block's irreducible factors in its place; None if one has several delays."""
    if len(block.states) > LARGEST_BLOCK:
        return None
    factors = []
    for term, power in factored(determinant(block.matrix(Z, block.waves)))[1]:
        if Z.name in free_symbols(term):
            if (factor := _with_one_delay(term, block.waves)) is None:
                return None
            factors += [factor] * power
    return draft.apply(factorisation, spectrum, spectrum.blocks.index(block), factors, hard=True)


def _with_one_delay(term: Term, waves: Mapping[Term, Sym]) -> Factor | None:
    p = substitute(term, {wave.name: ZERO for wave in waves.values()})
    q = substitute(term, {wave.name: ONE for wave in waves.values()}) - p
    ring = Ring([term, *waves.values()])
    places = [ring.generators.index(wave) for wave in waves.values()]
    powers = {tuple(int(m[k]) for k in places) for m in ring.quotient(term)[0].monoms()}
    delayed = [power for power in powers if any(power)]
    upper, lower = coefficients(p, Z), coefficients(q, Z)
    if len(delayed) > 1 or upper is None or lower is None or len(lower) >= len(upper):
        return None
    lags = (lag for power in delayed for n, lag in zip(power, waves, strict=True) for _ in range(n))
    monic = (tuple(simplified(c / upper[-1]) for c in part) for part in (upper[:-1], lower))
    return Factor(next(monic), next(monic), tuple(lags))


def equation(factor: Factor) -> Prose:
    return (eq(factor.value(_LAMBDA, exp(product(-1, _LAMBDA, factor.lag))), 0),)
