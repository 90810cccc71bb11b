"""Functions of time and integrals in a term.

`h(u)` has a value where u has one. An integral has a value where its limits have, and its body has
one at each point between them, ends included; the body is then continuous there.
"""

from verify.kernel.errors import Rejected
from verify.kernel.models import Coefficient
from verify.kernel.syntax import terms
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import TRUE, Formula, Integral, Term, all_of, any_of, eq, in_domain
from verify.kernel.syntax.trees import free_symbols, is_algebraic, subterms


def has_value(term: Term) -> Formula:
    """Unlike `defined`, it also speaks of the bodies of integrals."""
    return TRUE if all(defined(part) is TRUE for part in subterms(term)) else eq(term, term)


def between(s: Term, integral: Integral) -> Formula:
    low, high = integral.low, integral.high
    return any_of(all_of(s >= low, s <= high), all_of(s >= high, s <= low))


def fitting(h: Coefficient, value: Term) -> list[Formula]:
    """That the function may take the value."""
    lower = [] if h.lower is None else [value >= h.lower]
    upper = [] if h.upper is None else [value <= h.upper]
    return [in_domain(value, h.domain), *lower, *upper]


def fades_slowly(curve: Term, size: Term, wave: Term = terms.ONE) -> list[Formula]:
    """If these hold for t >= 0, a curve that is not negative is weakly integrally positive. For
    1/(1 + t) is, and so is its product with the square of a sine or a cosine of a linear term."""
    above = size * (1 + terms.TIME) * curve >= wave**2
    match wave:
        case terms.Call(terms.Function.SIN | terms.Function.COS, (phase,)) if is_algebraic(phase):
            if terms.TIME.name not in free_symbols(speed := derivative(phase, terms.TIME.name)):
                return [above, terms.ne(speed, 0)]
        case terms.ONE:
            return [above]
    raise Rejected(wave, " is no wave")
