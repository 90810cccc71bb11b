"""Stability survives small delays, and other small changes of the rates.

Let the rates be analytic in the states near an equilibrium x0 of the limit system, and continuous
in the small parameters. Let x* be an equilibrium of the system itself that tends to x0.

1. If every root at x0 has negative real part, or if one has positive real part, the same is so at
   x* for all small parameters. For the characteristic functions converge on the right half-plane,
   where their roots are bounded, and Rouché's theorem applies.
2. Let x0 be linearly stable, and attract every solution of the limit system. Let the uniform
   enclosure lie in that system's domain. Then x* attracts every solution, for all small parameters.

This is Smith and Waltman's theorem on the perturbation of a globally stable steady state. A proof
of this form of it is in docs/proofs.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from verify.kernel.checker import Checker, rule
from verify.kernel.errors import Rejected, require
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import Domain, Term, eq
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.local.linearisation import LinearlyStable, LinearlyUnstable, analytic
from verify.kernel.theorems.lyapunov.stability import Attractor, attractor
from verify.kernel.theorems.solutions.facts import Equilibrium, TendsTo
from verify.kernel.theorems.solutions.perturbations import LimitSystem, Uniform

_ROUCHE = ("Rouché's theorem", "Principle of linearised stability")


@dataclass(frozen=True, eq=False)
class StillStable(LinearlyStable):
    limit: Equilibrium = field(kw_only=True)
    """The linearly stable equilibrium of the limit system to which it tends."""


def _tends(check: Checker, own: Equilibrium, to: Equilibrium, path: Mapping[str, Term]) -> None:
    """The `path` is x* in the statement's symbols. Without one, x* is the only positive equilibrium
    and x0 is positive: then one near x0 is x*."""
    if not isinstance(system := to.system, LimitSystem) or system.source is not own.system:
        raise Rejected("that is not the limit of the system")
    smooth = (*map(defined, own.system.rates.values()), *analytic(own.system))
    check.holds(substitute(system.limit(condition), to.point) for condition in smooth)
    require(path or (own.only and to.positive == {*to.point}), "the equilibria may be far apart")
    for x in system.states if path else ():
        check.holds([eq(own.point[x], path[x]), eq(to.point[x], system.limit(path[x]))])


@rule(*_ROUCHE)
def still_stable(
    check: Checker, fact: LinearlyStable, equilibrium: Equilibrium, path: Mapping[str, Term]
) -> StillStable:
    """The Jacobian at x0 is regular, so there is an equilibrium near it."""
    _tends(check, equilibrium, fact.equilibrium, path)
    return StillStable(equilibrium, asymptotically=True, limit=fact.equilibrium)


@rule(*_ROUCHE)
def still_unstable(
    check: Checker, fact: LinearlyUnstable, equilibrium: Equilibrium, path: Mapping[str, Term]
) -> LinearlyUnstable:
    _tends(check, equilibrium, fact.equilibrium, path)
    small, rates = cast(LimitSystem, fact.equilibrium.system).small, equilibrium.system.rates
    moving = {*small}.intersection(free_symbols(*rates.values()))
    require(path or not moving, "the equilibrium of the limit system may vanish")
    require(not equilibrium.system.starts, "the initial data are constrained")
    return LinearlyUnstable(equilibrium)


@rule("Smith and Waltman's perturbation theorem")
def still_attracts(
    check: Checker, stable: StillStable, attracts: TendsTo, uniform: Uniform
) -> Attractor:
    system = uniform.system
    require(attracts.system is system is stable.limit.system, "the facts are about two systems")
    for x in system.states:
        require(x in attracts.point, x, " need not converge")
        inside = x in uniform.lower or system.domains[x] is Domain.NONNEGATIVE
        require(inside, x, " may come near zero")
    return attractor(stable.equilibrium)
