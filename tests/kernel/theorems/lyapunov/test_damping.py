"""In each row that is rejected, some solution does not tend to the origin, or the step's claim on
the rates is false."""

from dataclasses import replace

from tests.kernel.tables import granted, pairs, step, suite
from tests.kernel.theorems.lyapunov.openings import (
    DOMAIN,
    ORIGIN,
    UNSIGNED,
    fact,
    function,
    limit_sets,
    model,
    parts,
    row,
)
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.solutions.facts import Bounded

ANY = {"domain": "nonnegative", "bounded": True}
UNBOUNDED = {"domain": "nonnegative", "weakly_integrally_positive": True}
LASTING = ANY | UNBOUNDED
OSCILLATOR = "x: y; y: -x - h(t)*y"


def plane(rates=OSCILLATOR, part="-h@1*y^2", h=LASTING, **keys):
    """Step 5 is the descent, and 6 says that solutions are bounded."""
    opening = (*model(rates, ORIGIN, h=h, real="x y", **keys), *DOMAIN, function("(x^2 + y^2)/2"))
    return *opening, parts(part), fact(Bounded, frozenset("xy"))


def line(rate="-h(t)*x", part="-h@1*x^2", h=UNBOUNDED):
    opening = (*model(f"x: {rate}", "x: 0", h=h, real="x"), *DOMAIN, function("x^2/2"))
    return *opening, parts(part), fact(Bounded, frozenset("x"))


def fading(faded="y^2", h="h@1", **data):
    return step("fading_damping", descent=5, h=h, faded=faded, **data)


def definite(faded="x^2"):
    return step("definite_damping", descent=5, bounded=6, h="h@1", faded=faded)


def explicit(curve, size="1", rate="-h@damping*x", opening=DOMAIN, real="x", own=None, **data):
    damped = step("with_damping", view=3, curve=curve, size=size, rates=pairs(f"x: {rate}"), **data)
    return *model(f"x: {own or f'-({curve})*x'}", "x: 0", real=real), *opening, damped


def attracts(*turns):
    return step("lasalle", descent=7, turns=[[x, [n]] for x, n in turns], bounded=6)


def escaping(bounded, foreign=False):
    """V is bounded in x, and some solutions escape."""
    rates = "x: h(t)*(2*y - 6*x/(1 + x^2)^2); y: -2*h(t)*(x + y)/(1 + x^2)^2"
    opening = (*model(rates, ORIGIN, h=UNBOUNDED, real="x y"), *DOMAIN)
    falls = function("x^2/(1 + x^2) + y^2"), parts(f"-h@1*({ESCAPING})")
    return *opening, *falls, fact(Bounded, frozenset(bounded), foreign=foreign)


ESCAPING = "12*x^2/(1 + x^2)^4 + 4*y^2/(1 + x^2)^2"
CENTRE = plane("x: h(t)*y; y: -h(t)*x", "0")

ROWS = [
    row("an oscillator", None, *plane(), fading()),
    row("it comes to rest", None, *plane(), fading(), attracts(("y", 0), ("x", 2))),
    row("a positive lower bound", None, *plane(h=ANY | {"lower": "1/9"}), fading()),
    row("h = 0", "0 > 0", *plane(h=ANY), fading()),
    row("h = exp(-t)", "0 > 0", *plane(h=ANY | {"domain": "positive"}), fading()),
    row("a lower bound of zero", "0 > 0", *plane(h=ANY | {"lower": "0"}), fading()),
    row("h(0) = 0", "0 > 0", *plane("x: y; y: -x - h(0*t)*y"), fading()),
    row("h = 1/(1 + t) read at t^2", "0 > 0", *plane("x: y; y: -x - h(t^2)*y"), fading()),
    row("h = 2 + exp(t)", "may be unbounded", *plane(h=UNBOUNDED), fading()),
    row(
        "the square of h = 1/(1 + t)",
        "<=",
        *plane("x: y; y: -x - h(t)^2*y", "-h@1^2*y^2"),
        fading(),
    ),
    row(
        "the same, hidden in W",
        "must not depend on h@1",
        *plane("x: y; y: -x - h(t)^2*y", "-h@1^2*y^2"),
        fading("h@1*y^2"),
    ),
    row("W that the damping does not pay for", "<=", *CENTRE, fading("x^2 + y^2")),
    row("a negative W", ">= 0", *CENTRE, fading("-x^2 - y^2")),
    row("a negative U", ">= 0", *CENTRE, fading("0", steady="-x^2 - y^2")),
    row("a state for h", "not well formed", *plane(), fading(h="x")),
    row(
        "other solutions stay where W = 0",
        "!= 0",
        *plane("x: 0; y: -h(t)*y"),
        fading(),
        attracts(("y", 0), ("x", 2)),
    ),
    row("decay at any speed", None, *line(), definite()),
    row("decay that may stop", "0 > 0", *line(h={"domain": "positive"}), definite()),
    row("W that is only semidefinite", "y^2 > 0", *plane(h=UNBOUNDED), definite("y^2")),
    row("V that is not proper", "may be unbounded", *escaping(""), definite(ESCAPING)),
    row("another system's bound", "may be unbounded", *escaping("xy", True), definite(ESCAPING)),
    row(
        "V on limit sets alone",
        "limit sets alone",
        *line(),
        granted(lambda facts: replace(facts[3], region=Region(facts[0], (), {}, {}, {}))),
        granted(lambda facts: replace(facts[5], candidate=replace(facts[4], view=facts[7]))),
        definite() | {"descent": 8},
    ),
    row("1/(1 + t)", None, *explicit("1/(1 + t)")),
    row("a wave that fades", None, *explicit("sin(t)^2/(1 + t)", wave="sin(t)")),
    row("a finite integral", ">= 1", *explicit("1/(1 + t)^2", "1000")),
    row("a curve without bound", "<= 1000", *explicit("1 + t", "1000")),
    row("a negative curve", ">= 0", *explicit("-1", "-1")),
    row("a size that moves", "must not depend on t", *explicit("1/(1 + t)^2", "1 + t")),
    row("a curve in the state", "must not depend on x", *explicit("x^2")),
    row("a wave that fades itself", "is no wave", *explicit("exp(-t)^2", wave="exp(-t)")),
    row("a wave that slows down", "is no wave", *explicit("sin(exp(-t))^2", wave="sin(exp(-t))")),
    row("a wave that stands still", "0 != 0", *explicit("0", wave="sin(0)")),
    row("other rates", "=", *explicit("1/(1 + t)", own="-x/(1 + t)^2")),
    row(
        "time left in the rates",
        "must not depend on t",
        *explicit("1/(1 + t)", rate="-h@damping*x/(1 + t)", own="-x/(1 + t)^2"),
    ),
    row("solutions that may leave", "may leave", *explicit("1", opening=UNSIGNED, real="")),
    row("limit sets", "may leave", *explicit("1", opening=limit_sets("x: 1"), real="")),
]

test_row, test_balance, test_deletion = suite("theorems/lyapunov/damping.py", ROWS)
