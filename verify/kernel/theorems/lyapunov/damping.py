"""LaSalle's principle with fading damping.

A function h >= 0 is *weakly integrally positive* if its integral is infinite over each union of
infinitely many disjoint intervals whose lengths exceed some d > 0, and whose gaps are at most some
D. That is so if h has a positive lower bound.

Let V be positive definite, and V' <= -h W - U, where W and U are functions of the states that are
not negative. Let a solution stay in a compact set.

1. Let the inputs, h among them, be bounded. Then W and U vanish along some limit of the solution's
   late translates, which is all that `lasalle` needs. For otherwise, by compactness, each late
   interval of some length has a time at which W + U >= 2 e. The solution is uniformly continuous,
   so W + U >= e on intervals of a least length with bounded gaps. There V' <= -c h for some c > 0,
   and so V would fall without bound.
2. If W > 0 but at x*, the inputs need no bound. For unless V tends to 0, each late interval as long
   as the delays has a time at which V, without its integrals over the past, is at least 2 e. That
   rises at a bounded rate, so just before, it is at least e and W is not small. Go on as in 1.

Source: Saito, Sugie and Lee, Global asymptotic stability for predator-prey models with
environmental time-variations, for the definition, and for this argument on one planar system.
"""

from collections.abc import Mapping
from dataclasses import replace

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Constant
from verify.kernel.errors import require
from verify.kernel.models import Coefficient
from verify.kernel.syntax.names import generated
from verify.kernel.syntax.terms import ONE, TIME, ZERO, Domain, Sym, Term, any_of, eq, ne
from verify.kernel.syntax.times import fades_slowly
from verify.kernel.syntax.trees import substitute
from verify.kernel.theorems.lyapunov.descent import Descent
from verify.kernel.theorems.lyapunov.stability import LYAPUNOV, Attractor, attractor
from verify.kernel.theorems.lyapunov.views import View
from verify.kernel.theorems.solutions.facts import Bounded
from verify.kernel.theorems.solutions.systems import Role

DAMPING = Sym(generated("h", "damping"))
_FADING = "LaSalle's principle with fading damping"


def _damped(check: Checker, descent: Descent, h: Sym, faded: Term, steady: Term) -> Coefficient:
    system, space = descent.candidate.view.system, descent.candidate.space(check.space)
    (known,) = (each for each in system.inputs if each.name == h.name)
    if not known.weakly_integrally_positive:
        check.holds((ZERO if known.lower is None else known.lower) > 0)
    check.mentions([*filter(system.state_of, system.variables)], faded, steady)
    check.holds([faded >= 0, steady >= 0, descent.rate <= -h * faded - steady], on=space)
    return known


@rule(_FADING)
def fading_damping(
    check: Checker, descent: Descent, h: Sym, faded: Term, steady: Term = ZERO
) -> Descent:
    """W is `faded`, and U is `steady`."""
    require(_damped(check, descent, h, faded, steady).bounded, h, " may be unbounded")
    return replace(descent, zeros=(faded, steady))


@rule(LYAPUNOV, _FADING)
def definite_damping(
    check: Checker, descent: Descent, bounded: Bounded, h: Sym, faded: Term
) -> Attractor:
    view, space = descent.candidate.view, descent.candidate.space(check.space)
    whole = bounded.system is view.original.system and bounded.states >= {*view.original.point}
    require(whole, "the solutions may be unbounded")
    require(not view.region, "V descends on limit sets alone")
    _damped(check, descent, h, faded, ZERO)
    away = any_of(*(ne(Sym(x), value) for x, value in view.equilibrium.point.items()))
    check.holds(faded > 0, on=space.given(away))
    return attractor(view.original)


@rule()
def with_damping(
    check: Checker,
    view: View,
    curve: Term,
    size: Constant,
    rates: Mapping[str, Term],
    wave: Term = ONE,
) -> View:
    """A view whose one input stands for the `curve`, a bounded term in t that `fades_slowly`."""
    old, always = view.system, check.space.over({TIME.name: Domain.NONNEGATIVE})
    require(not view.pending and not view.region, "the solutions may leave the view's set")
    check.mentions([TIME.name], curve)
    check.holds([curve >= 0, curve <= size, *fades_slowly(curve, size, wave)], on=always)
    h = Coefficient(DAMPING.name, Domain.NONNEGATIVE, None, size, True, None, (), True)
    new = replace(old.with_rates({x: rates[x] for x in old.states}, Role.OTHER), inputs=(h,))
    check.mentions(new.variables, *new.rates.values())
    timed = {h.name: old.meanings[h.name] for h in old.inputs}
    same = (
        eq(substitute(old.rates[x], timed), substitute(rates[x], {h.name: curve})) for x in rates
    )
    check.holds(same, on=old.domain(always))
    return View(view.original, replace(view.equilibrium, system=new))
