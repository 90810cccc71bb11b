"""A term as its leading part times something that has a limit, as one symbol grows or shrinks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias, cast

from verify.kernel.errors import Rejected
from verify.kernel.premises.asymptotics import growth
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import (
    ONE,
    ZERO,
    Call,
    Formula,
    Function,
    Pow,
    Sym,
    Term,
    all_of,
    any_of,
    eq,
    product,
    total,
)
from verify.kernel.syntax.trees import free_symbols, substitute, with_children
from verify.logic.rational import Ring, simplified, to_num

U = Sym(generated("u", "small"))
"""It stands for a small symbol, or for the reciprocal of a large one."""

Show: TypeAlias = Callable[[Formula], bool]
_Powers: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Expansion:
    scaled: Term
    """Far enough out it has the sign of the term, once the `vanishing` terms are put in."""
    vanishing: Mapping[str, Term]
    rest: Term
    """The term without its leading part."""

    def slope(self, order: int) -> Term:
        """The limit, or that of a derivative by `U`."""
        term = self.scaled
        for _ in range(order):
            term = derivative(term, U.name)
        return simplified(substitute(term, dict.fromkeys(self.vanishing, ZERO)))


def is_scale(atom: Term, x: Sym, size: Size) -> bool:
    try:
        growth(atom, x, size)
    except Rejected:
        return False
    return True


def converging(atom: Term, x: Sym, size: Size, show: Show) -> Term | None:
    """The atom in terms of `U`, if it has a value where that is 0."""
    if not isinstance(atom, Call | Pow):
        return None
    arguments = atom.arguments if isinstance(atom, Call) else (atom.base, atom.exponent)
    try:
        value = U if size is Size.SMALL else 1 / U
        parts = (simplified(substitute(part, {x.name: value})) for part in arguments)
        found = with_children(atom, tuple(parts))
    except ZeroDivisionError:
        return None
    assert isinstance(found, Term)
    return found if show(substitute(defined(found), {U.name: ZERO})) else None


def expansion(polynomial: Term, x: Sym, size: Size, show: Show) -> Expansion | None:
    """None unless each atom is a power, a logarithm or an exponential of x, or converges; and one
    product of the first kind outgrows the others."""
    ring = Ring([polynomial, x])
    moving = [atom for atom in ring.generators if x.name in free_symbols(atom)]
    scales = [atom for atom in moving if is_scale(atom, x, size)]
    values = {atom: converging(atom, x, size, show) for atom in moving if atom not in scales}
    if None in values.values():
        return None
    parts: dict[_Powers, list[tuple[Term, Term]]] = {}
    for exponents, number in ring.quotient(polynomial)[0].terms():
        powers = dict(zip(ring.generators, map(int, exponents), strict=True))
        others = [(atom, n) for atom, n in powers.items() if atom not in scales]
        near = (cast(Term, values.get(atom, atom)) for atom, _ in others)
        coefficient = product(
            to_num(number), *(a**n for a, (_, n) in zip(near, others, strict=True))
        )
        whole = product(to_num(number), *(atom**n for atom, n in powers.items()))
        parts.setdefault(tuple(powers[atom] for atom in scales), []).append((coefficient, whole))

    def ratio(own: _Powers, lead: _Powers) -> Term:
        gaps = [(atom, m - n) for atom, m, n in zip(scales, own, lead, strict=True)]
        return product(*(a**n for a, n in gaps if n > 0)) / product(
            *(a**-n for a, n in gaps if n < 0)
        )

    def vanishes(term: Term) -> bool:
        c, a, b = map(simplified, growth(term, x, size))
        return show(any_of(c < 0, all_of(eq(c, 0), any_of(a < 0, all_of(eq(a, 0), b < 0)))))

    leads = (p for p in parts if all(vanishes(ratio(q, p)) for q in parts if q != p))
    if (lead := next(leads, None)) is None:
        return None
    vanishing, summands = {U.name: x if size is Size.SMALL else ONE / x}, []
    for own, pairs in parts.items():
        gaps = {atom: m - n for atom, m, n in zip(scales, own, lead, strict=True) if m != n}
        factor = U ** abs(gaps.get(x, 0))
        if gaps.keys() - {x}:
            factor = Sym(generated("u", len(vanishing)))
            vanishing[factor.name] = ratio(own, lead)
        summands.append(total(*(coefficient for coefficient, _ in pairs)) * factor)
    logs = (
        n
        for a, n in zip(scales, lead, strict=True)
        if isinstance(a, Call) and a.function is Function.LOG
    )
    scaled = (-1 if size is Size.SMALL and sum(logs) % 2 else 1) * total(*summands)
    rest = total(*(whole for own, pairs in parts.items() if own != lead for _, whole in pairs))
    return Expansion(
        scaled, {u: v for u, v in vanishing.items() if u in free_symbols(scaled)}, rest
    )
