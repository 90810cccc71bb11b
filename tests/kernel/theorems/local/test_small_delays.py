"""The facts that are granted are true, and a row that is rejected has a false conclusion."""

from dataclasses import replace

from tests.kernel.tables import granted, pairs, step, suite
from tests.kernel.theorems.lyapunov.openings import row, terms
from tests.kernel.theorems.solutions.limits import limit, of_limit, uniform
from verify.kernel.theorems.local.linearisation import LinearlyStable, LinearlyUnstable
from verify.kernel.theorems.solutions.facts import Equilibrium, Stable, TendsTo

APART = "may be far apart"
BISTABLE = "x: -x*(x - 1)*(x(t - r) - 2)", "x: -x*(x - 1)*(x - 2)"
EXCLUSION = "x: x*(1 - x(t - r)); y: -y", "x: x*(1 - x); y: -y"
MOVING = "x: x*(exp(-r) - x(t - r))", "x: x*(1 - x)"
CENTRE = "x: y; y: -x(t - r)", "x: y; y: -x"


def rest(system, point, only=False):
    point = terms(point)
    return Equilibrium(system, point, frozenset(x for x in point if str(point[x]) != "0"), only)


def still(own, at_zero=None, path=None, *, kind=LinearlyStable, only=False, system=1, first=2):
    """Three steps: a fact at a point of the limit system, an equilibrium, and the rule."""
    rule = "still_unstable" if kind is LinearlyUnstable else "still_stable"
    return (
        granted(lambda facts: kind(rest(facts[system], at_zero or own))),
        granted(lambda facts: rest(facts[0], own, only)),
        step(rule, fact=first, equilibrium=first + 1, path=pairs(own if path is None else path)),
    )


def unstable(*points, **keys):
    return still(*points, kind=LinearlyUnstable, **keys)


def attracts(point, enclosure, limits=None, *, foreign=False):
    tends = of_limit(TendsTo, terms(limits or point), foreign=foreign)
    last = step("still_attracts", stable=7, attracts=8, uniform=4)
    return *enclosure, *still(point, first=5), tends, last


PERMANENT = uniform(lower="x: exp(-r*exp(r))")
BOUNDARY = "x: 1; y: 0", uniform("x: exp(r); y: 1", "x: exp(-r*exp(r))")

ROWS = [
    row("a small delay", None, *limit(), *still("x: 1")),
    row("an equilibrium that moves", None, *limit(*MOVING), *still("x: exp(-r)", "x: 1")),
    row(
        "the only positive one", None, *limit(*MOVING), *still("x: exp(-r)", "x: 1", "", only=True)
    ),
    row(
        "a centre, which any delay upsets",
        "expected LinearlyStable",
        *limit(*CENTRE, real="x y"),
        *still("x: 0; y: 0", kind=Stable),
    ),
    row("another equilibrium", "2 = 1", *limit(*BISTABLE), *still("x: 1", "x: 2")),
    row("the path of another", "1 = 2", *limit(*BISTABLE), *still("x: 1", "x: 2", "x: 2")),
    row("one of several", APART, *limit(*BISTABLE), *still("x: 1", "x: 2", "")),
    row(
        "the only positive one is not the stable one",
        APART,
        *limit("x: x*(x(t - r) - 1)", "x: x*(x - 1)"),
        *still("x: 1", "x: 0", "", only=True),
    ),
    row("the system itself for its limit", "not the limit", *limit(), *still("x: 1", system=0)),
    row(
        "the limit of another system",
        "not the limit",
        *limit(),
        granted(lambda facts: replace(facts[1], source=replace(facts[0]))),
        *still("x: 1", system=2, first=3),
    ),
    row(
        "a slope that does not converge",
        "!= 0",
        *limit("x: -x + 2*x*r^2/(r^2 + x^2)", "x: -x"),
        *still("x: 0"),
    ),
    row(
        "a rate that is not smooth",
        "> 0",
        *limit("x: -x + r*sqrt(x)", "x: -x"),
        *still("x: 0"),
    ),
    row("a saddle", None, *limit(*BISTABLE), *unstable("x: 1")),
    row("another unstable point", "1 = 2", *limit(*BISTABLE), *unstable("x: 2", "x: 1")),
    row(
        "an unstable point that vanishes",
        "may vanish",
        *limit(
            "x: (1 - x)*((x - 2)^2 + r); y: (y - 1)*(x - 3/2)",
            "x: (1 - x)*(x - 2)^2; y: (y - 1)*(x - 3/2)",
        ),
        *unstable("x: 1; y: 1", "x: 2; y: 1", "", only=True),
    ),
    row(
        "data at the point alone", "constrained", *limit(*BISTABLE, start="x: 1"), *unstable("x: 1")
    ),
    row("global stability", None, *limit(), *attracts("x: 1", PERMANENT)),
    row("on the boundary", None, *limit(*EXCLUSION, closed="y"), *attracts(*BOUNDARY)),
    row(
        "a small loss that makes an Allee effect",
        "may come near zero",
        *limit("x: x*(x - r)*(1 - x)", "x: x^2*(1 - x)"),
        *attracts("x: 1", uniform("x: 1")),
    ),
    row(
        "a state that does not converge",
        "y need not converge",
        *limit(
            "x: 1 - x; y: -y*(y - 1)*(y(t - r) - 2)", "x: 1 - x; y: -y*(y - 1)*(y - 2)", closed="y"
        ),
        *attracts("x: 1; y: 0", uniform("x: 1; y: 3", "x: 1"), "x: 1"),
    ),
    row(
        "attraction in another system",
        "two systems",
        *limit(*BISTABLE, closed="x"),
        *attracts("x: 0", uniform("x: 3"), foreign=True),
    ),
]

test_row, test_balance, test_deletion = suite("theorems/local/small_delays.py", ROWS)
