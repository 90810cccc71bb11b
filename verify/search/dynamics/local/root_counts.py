"""Characteristic roots at exact parameters. Floating point proposes, and the kernel counts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.obligations import Space
from verify.kernel.syntax.terms import Domain, Formula, Num, Rel, Sym, Term, eq
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.local.linearisation import (
    Block,
    LinearlyUnstable,
    Spectrum,
    same_equilibrium,
)
from verify.kernel.theorems.local.winding import no_root_on_the_right, root_on_the_right
from verify.kernel.theorems.solutions.facts import Equilibrium
from verify.kernel.witnesses.reasons.krawczyk import enclosed_equilibrium
from verify.search.algebra.arguments import Answer, by
from verify.search.algebra.probes import with_roots
from verify.search.algebra.reductions import by_arithmetic
from verify.search.algebra.relevance import sorted_out
from verify.search.drafts import Draft
from verify.stress.simulation.equilibria import characteristic_roots, evaluated
from verify.stress.simulation.linearisation import Linearisation

_RADIUS, _NARROW = 1e-11, Fraction(1, 10**6)
"""Relative sizes: of a box that is made here, and of the widest that stands for a number."""
_BITS = 160
_CHAIN = 24


@dataclass(frozen=True)
class NumericBlock:
    block: Block
    box: Mapping[str, tuple[Term, Term]]
    root: complex
    """The one nearest in angle to the positive axis: slow roots are those approximated well."""

    def stable(self, draft: Draft, spectrum: Spectrum) -> Spectrum | None:
        if not self.root.real < 0:
            return None
        say = ("No characteristic root lies on or right of the imaginary axis.",)
        number = spectrum.blocks.index(self.block)
        return draft.apply(no_root_on_the_right, spectrum, number, self.box, say=say, hard=True)

    def unstable(self, draft: Draft, spectrum: Spectrum) -> LinearlyUnstable | None:
        real, imaginary = self.root.real, abs(self.root.imag)
        if not 0 < real < math.inf:
            return None
        shown = f"{real:.3g}" + (f" ± {imaginary:.3g}i" if imaginary else "")
        say = (
            f"A square about {shown}, right of the imaginary axis, holds a characteristic root.",
        )
        centre = map(_decimal, (real, imaginary))
        data = (spectrum, spectrum.blocks.index(self.block), self.box, *centre)
        return draft.apply(root_on_the_right, *data, say=say, hard=True)


def numeric(draft: Draft, spectrum: Spectrum, block: Block) -> NumericBlock | None:
    """None if the block mentions a constant whose value is not known."""
    entries = (entry for matrix in block.jacobians.values() for row in matrix for entry in row)
    names = free_symbols(*block.jacobians, *entries)
    ends = _enclosures(draft, spectrum) if names else {}
    if not ends.keys() >= set(names):
        return None
    columns = {name: np.float64(sum(ends[name]) / 2) for name in names}
    roots = characteristic_roots(
        Linearisation(block.states, (), block.jacobians, ()), columns, 1, _CHAIN
    )[0]
    root = complex(roots[np.argmin(abs(np.angle(np.where(roots == 0, 1j, roots))))])
    return NumericBlock(block, {x: (Num(ends[x][0]), Num(ends[x][1])) for x in names}, root)


def _enclosures(draft: Draft, spectrum: Spectrum) -> dict[str, tuple[Fraction, Fraction]]:
    """A little wider than the hypotheses have them, to allow for rounding."""
    ends: dict[tuple[str, int], Fraction] = {}
    for formula in sorted_out(draft.known(spectrum).space.known).learnt:
        match formula:
            case Rel(relation, Sym(name), Num(value)):
                ends.update({(name, side): value for side in {1, -1} - relation.signs})
    boxed = {x: (ends[x, -1], ends[x, 1]) for x, side in ends if (x, -side) in ends}
    return {x: (2 * a - b, 2 * b - a) for x, (a, b) in boxed.items() if b - a < _NARROW * abs(a)}


def enclosed(draft: Draft, only: Equilibrium) -> Equilibrium | None:
    """The only positive equilibrium, which is known by its equations, as one in a small box."""
    system, states = only.system, only.system.states
    rates = [substitute(rate, system.undelayed) for rate in system.rates.values()]
    unknowns = tuple((x, Domain.POSITIVE) for x in states)
    for guess in with_roots(({},), unknowns, [eq(rate, 0) for rate in rates]):
        slopes = evaluated([derivative(rate, x) for rate in rates for x in states], guess, 1)
        if not np.isfinite(slopes).all():
            return None
        rows = np.linalg.pinv(slopes.reshape(len(states), -1))
        centre = {x: _decimal(guess[x]) for x in states}
        radii = {x: _decimal(guess[x] * _RADIUS) for x in states}
        inverse = {
            x: dict(zip(states, map(_decimal, row), strict=True))
            for x, row in zip(states, rows, strict=True)
        }
        say = ("Krawczyk's test encloses that equilibrium in a small box.",)
        data = (system, centre, radii, inverse)
        if found := draft.apply(enclosed_equilibrium, *data, say=say, ask=_on_box):
            return draft.apply(same_equilibrium, only, found)
    return None


def _on_box(space: Space, goal: Formula) -> Answer:
    claim = space.obligation(goal)
    return by_arithmetic(claim) or by(claim, "intervals", (), bits=_BITS)


def _decimal(value: float) -> Num:
    return Num(Fraction(f"{value:.15g}"))
