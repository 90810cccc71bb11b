"""What holds once a symbol x is large enough, or small enough.

As x grows, exp(c x) x^a log(x)^b tends to 0 if the first of c, a and b that is not zero is
negative. As x falls to 0, the same is so of x^(-a) log(x)^b. Call these *vanishing*.

A term g is continuous wherever it is defined. So if it is positive where some variables are 0, it
is positive once vanishing terms are put for them and x is beyond some bound. That bound depends on
the other symbols of g, so they must all have been chosen before x. With one variable u > 0, it is
enough that the first derivative that is not zero at u = 0 is positive there (Taylor's theorem).

A proof has finitely many such steps, so one bound for each symbol serves them all.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from verify.kernel.errors import Rejected, require
from verify.kernel.premises.proofs import method
from verify.kernel.syntax import terms
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.definedness import defined, instance
from verify.kernel.syntax.obligations import Obligation, Size
from verify.kernel.syntax.terms import ONE, ZERO, Call, Function, Sym, Term, all_of, any_of, eq
from verify.kernel.syntax.trees import free_symbols, is_algebraic, substitute


@method("Continuity")
def in_the_limit(
    claim: Obligation, x: Sym, term: Term, vanishing: Mapping[str, Term], order: int = 0
) -> Iterator[Obligation]:
    """It assumes that the term is positive if its limit is, or its derivative of that `order`; and
    that a large x is positive."""
    size, earlier = dict(claim.regime.limits)[x.name], claim.regime.before(x.name)
    for part, own in [(term, vanishing), *((small, [x.name]) for small in vanishing.values())]:
        allowed = is_algebraic(part) and {*free_symbols(part)} <= {*earlier, *own}
        require(allowed, part, " depends on more than what is chosen before ", x)
    for c, a, b in (growth(small, x, size) for small in vanishing.values()):
        slower = any_of(a < 0, all_of(eq(a, 0), b < 0))
        yield replace(claim, goal=any_of(c < 0, all_of(eq(c, 0), slower)))
    slopes, sides = [term], [small > 0 for small in vanishing.values() if order]
    for _ in range(order):
        require(len(vanishing) == 1, "a derivative needs just one variable")
        slopes.append(derivative(slopes[-1], *vanishing))
    flat = all_of(*(eq(slope, 0) for slope in slopes[:-1]), slopes[-1] > 0)
    limit, goal = instance(flat, dict.fromkeys(vanishing, ZERO)), substitute(term, vanishing) > 0
    needs = all_of(defined(limit), limit, *map(defined, (goal, *sides)), *sides)
    yield claim.assuming(terms.implies(needs, goal), *[x > 0] * (size is Size.LARGE))


def growth(term: Term, x: Sym, size: Size) -> tuple[Term, ...]:
    """c, a and b as above, for a constant times a product of such powers."""

    def sum_of(*powers: tuple[Term, Term]) -> tuple[Term, ...]:
        rows = [[n * entry for entry in growth(base, x, size)] for base, n in powers]
        return tuple(terms.total(*column) for column in zip(*rows, strict=True))

    match term:
        case _ if x.name not in free_symbols(term):
            return ZERO, ZERO, ZERO
        case Sym():
            return ZERO, ONE if size is Size.LARGE else -ONE, ZERO
        case Call(Function.LOG, (Sym(),)):
            return ZERO, ZERO, ONE
        case Call(Function.EXP, (argument,)) if size is Size.LARGE:
            require(x.name not in free_symbols(c := derivative(argument, x.name)), c, " varies")
            return c, ZERO, ZERO
        case terms.Pow(base, n) if x.name not in free_symbols(n):
            return sum_of((base, n))
        case terms.Pow(base, n) if x.name not in free_symbols(base):
            return growth(terms.exp(n * terms.log(base)), x, size)
        case terms.Mul(factors):
            return sum_of(*((factor, ONE) for factor in factors))
        case terms.Div(above, below):
            return sum_of((above, ONE), (below, -ONE))
    raise Rejected(term, " is no product of powers, logarithms and exponentials of ", x)
