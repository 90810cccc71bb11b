"""LaSalle's invariance principle, and Barbalat's lemma.

Let a solution stay in a compact set on which the rates are continuous, let the inputs be bounded,
and let V' <= 0. Its derivative is bounded, so its late translates have limits (Arzelà and Ascoli),
which exist for all real times. V' has a finite integral, so each late interval holds a time at
which it is small. Hence along a limit the zeros of V' vanish at every time, for some limit of the
inputs. The solution tends to x* if each limit is x*. That is so if the states are *fixed* in turn:

1. If the terms known to vanish force x = x*, now or at some lag, then x = x* at all times. The
   rate of x is then one more such term. With inputs it vanishes only on average over their values,
   which form a connected set. That is enough if it fixes a state on its own.
2. If the rate of x points towards x*, then x = x*: otherwise x would be unbounded in the past.

A positive definite V keeps a bounded solution away from its barriers, and so in such a set. And
then it is enough that some limit is x*, as with a damping that fades: V comes near 0, and stays so.

In a view of limit sets, V' <= 0 is known only along the solutions within one. By the above each of
those tends to x* in the past and in the future. So V is constant along it, and it is x*. The
system is then autonomous, so any input in a premise may be taken for a positive constant.
"""

from collections.abc import Collection
from dataclasses import replace

from verify.kernel.checker import Checker, rule
from verify.kernel.errors import require
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import Sym, Term, eq, ne
from verify.kernel.syntax.trees import free_symbols, substitute
from verify.kernel.theorems.lyapunov.descent import Descent
from verify.kernel.theorems.lyapunov.stability import LYAPUNOV, attractor
from verify.kernel.theorems.solutions.facts import Bounded, TendsTo


def vanishing(descent: Descent, fixed: Collection[str]) -> list[Term]:
    """The terms that are known to vanish once these states are fixed."""
    system = descent.candidate.view.system
    return [*descent.zeros, *(system.rates[x] for x in fixed)]


@rule()
def differentiated(check: Checker, descent: Descent, term: Term, rate: Term) -> Descent:
    """A term that vanishes at all times has a `rate` that does. Neither may rest on an input."""
    system, space = descent.candidate.view.system, descent.candidate.space(check.space, fading=True)
    plain = [z for z in descent.zeros if all(map(system.state_of, system.variables_in(z)))]
    check.mentions(system.states, term, rate)
    check.holds(defined(term), on=space)
    there = space.given(*(eq(zero, 0) for zero in plain))
    check.holds([eq(term, 0), eq(system.lie_derivative(term), rate)], on=there)
    return replace(descent, zeros=(*descent.zeros, rate))


@rule(LYAPUNOV, "LaSalle's invariance principle")
def lasalle(
    check: Checker,
    descent: Descent,
    turns: tuple[tuple[str, tuple[int, ...]], ...],
    bounded: Bounded | None = None,
) -> TendsTo:
    """Each turn has a variable, and the numbers of the vanishing terms that fix it. With none, it
    is a state whose rate points towards the equilibrium."""
    view, space = descent.candidate.view, descent.candidate.space(check.space, fading=True)
    system, point, whole = view.system, view.equilibrium.point, view.original
    known = bounded.states if bounded and bounded.system is whole.system else frozenset()
    require(view.region or known.issuperset(whole.point), "the solutions may be unbounded")
    continuous = (*system.rates.values(), *descent.zeros)
    require(system.inputs_are_bounded(*continuous), "an input is unbounded")
    check.holds(map(defined, continuous), on=space)
    fixed: dict[str, Term] = {}
    for variable, numbers in turns:
        x, values = system.state_of(variable) or variable, system.at_all_times(fixed)
        terms = [substitute(vanishing(descent, fixed)[n], values) for n in numbers]
        rates = (
            t for t, n in zip(terms, numbers, strict=True) if n not in range(len(descent.zeros))
        )
        averaged = {h.name for h in system.inputs}.intersection(free_symbols(*rates))
        require(len(terms) == 1 or not averaged, "a rate with an input is joined with other terms")
        if terms:
            away = space.given(ne(Sym(variable), point[x]), *(eq(term, 0) for term in terms[1:]))
            check.holds(ne(terms[0], 0), on=away)
        else:
            inward = (Sym(x) - point[x]) * substitute(system.rates[x], values) < 0
            check.holds(inward, on=space.given(ne(Sym(x), point[x])))
        fixed[x] = point[x]
    require(fixed.keys() == point.keys(), "some state is not fixed")
    return TendsTo(whole.system, whole.point) if view.region else attractor(whole)
