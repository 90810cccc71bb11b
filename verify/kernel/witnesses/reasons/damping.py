"""Damping can be too weak, or too strong, for solutions to reach the equilibrium.

1. Let V be positive definite, and its Hessian at x* too. Let V' >= G'(t) W, where G >= 0 falls, and
   W is twice differentiable at x* and vanishes there with its gradient. Near x*, W is at most a
   constant times V, so there log V falls by a finite amount in all. Hence no solution that starts
   elsewhere tends to x*. That is so for a damping h = -G' of finite integral.
2. A solution in closed form, in u = 1/(1 + t) and with no delay, tends to its value at u = 0.
"""

from collections.abc import Mapping

from verify.kernel.checker import Checker, Settled, rule
from verify.kernel.errors import require
from verify.kernel.models import Behaviour
from verify.kernel.syntax.calculus import derivative
from verify.kernel.syntax.definedness import defined, instance
from verify.kernel.syntax.matrices import leading_minors
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.terms import TIME, ZERO, Domain, Sym, Term, eq, in_domain
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.lyapunov.functions import Candidate
from verify.kernel.witnesses.reasons.constraints import Free
from verify.kernel.witnesses.reasons.equilibria import ATTRACTION, denied, inputs_at, meant
from verify.kernel.witnesses.reasons.limits import Limit

FADING = Sym(generated("u", "fading"))


@rule("Gronwall's inequality")
def finite_damping(check: Checker, function: Candidate, tail: Term, loss: Term) -> Settled:
    """G is the `tail`, and W the `loss`."""
    view, always = function.view, check.space.over({TIME.name: Domain.NONNEGATIVE})
    system, states, point = view.system, view.system.states, view.equilibrium.point
    meant(check, denied(check, system, Behaviour.LOCALLY_STABLE, *ATTRACTION), view.equilibrium)
    require(not view.pending, "the solutions may leave the domain")
    require(not system.starts, "the initial data are constrained")
    check.mentions([TIME.name], tail)
    check.mentions(states, loss)
    hessian = [[derivative(function.gradient[x], y) for y in states] for x in states]
    flat = [loss, *(derivative(loss, x) for x in states)]
    check.holds(instance(eq(term, 0), point) for term in flat)
    curved = (derivative(term, x) for term in (*flat, *function.gradient.values()) for x in states)
    check.holds(instance(defined(term), point) for term in curved)
    check.holds(instance(minor > 0, point) for minor in leading_minors(hessian))
    check.holds([tail >= 0, (slope := derivative(tail, TIME.name)) <= 0], on=always)
    rate = substitute(function.rate, inputs_at(system, TIME))
    check.holds(rate >= slope * loss, on=system.domain(always))
    return check.settle(holds=False)


@rule()
def explicit_solution(check: Checker, free: Free, curves: Mapping[str, Term]) -> Limit:
    system, always = free.system, check.space.over({TIME.name: Domain.NONNEGATIVE})
    require(not system.has_delay, "the system has a delay")
    check.mentions([FADING.name], *curves.values())
    path = {x: substitute(curves[x], {FADING.name: 1 / (1 + TIME)}) for x in system.states}
    for x, curve in path.items():
        check.holds([in_domain(curve, system.domains[x])], on=always)
        moves = eq(derivative(curve, TIME.name), system.rates[x])
        check.holds(instance(moves, path | inputs_at(system, TIME)), on=always)
        check.holds(instance(defined(curves[x]), {FADING.name: ZERO}))
    return Limit(system, {x: substitute(curves[x], {FADING.name: ZERO}) for x in path})
