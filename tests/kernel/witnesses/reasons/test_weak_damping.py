"""Where a row is rejected, the property holds, or the step's claim on a solution is false."""

from dataclasses import replace

from tests.kernel.tables import granted, pairs, stated, step, suite
from tests.kernel.theorems.lyapunov.openings import DOMAIN, ORIGIN, function, model, row
from tests.kernel.witnesses.reasons.common_steps import FREE


def line(rate, *, at="0", V="x^2/2", opening=DOMAIN, real="x", **keys):
    """The equilibrium is 0, whatever point the property names."""
    keys = {"property": "globally_attractive"} | keys
    statement = stated(f"x: {rate}", at=f"x: {at}", real=real, **keys)
    return statement, *model("x: 0", "x: 0")[1:], *opening, function(V)


def finite(tail="1/(1 + t)", loss="x^2"):
    return step("finite_damping", function=4, tail=tail, loss=loss)


def solves(rates, curves, **keys):
    return stated(rates, **keys), *FREE, step("explicit_solution", free=1, curves=pairs(curves))


def pinched(power, V="x^2/2"):
    """With z = (1 + t) x^power, z' has the sign of z - 1. So small solutions tend to 0, although
    at each fixed x the damping has a finite integral."""
    rate = f"-2*x/(({power})*(1 + t)*(1 + (1 + t)*x^({power})))"
    return line(rate, V=V, real="", property="locally_stable")


WEAK, SLOW = "-x/(1 + t)^2", "-x/(1 + t)"
ROUND = function("(x^2 + y^2)/2")
PLANE = model("x: y; y: -x - exp(-t)*y", ORIGIN, real="x y")
HALF_PLANE = model("x: y - min(x, 0); y: -x", ORIGIN, real="y")
OVERDAMPED = "x: y; y: -x - ((1 + t)^2 + 1 + t + 2/(1 + t))*y"
U = "u@fading"


def stable(statement, *steps):
    return statement | {"property": "globally_stable", "at": pairs(ORIGIN)}, *steps


ROWS = [
    row("a finite integral", None, *line(WEAK), finite()),
    row("an oscillator", None, *stable(*PLANE), *DOMAIN, ROUND, finite("exp(-t)", "y^2")),
    row("an infinite integral", ">=", *line(SLOW), finite()),
    row("a tail without a lower bound", ">= 0", *line(SLOW), finite("-log(1 + t)")),
    row("a tail that rises", "<= 0", *line("-x"), finite("t", "-x^2")),
    row("a tail in the state", "must not depend on x", *pinched(2), finite("1/(x^2*(1 + t))")),
    row(
        "a loss that grows in time", "must not depend on t", *line(SLOW), finite(loss="(1 + t)*x^2")
    ),
    row("a loss that is not small", "1 = 0", *pinched(2), finite(loss="1")),
    row("a loss with a slope", "2 = 0", *pinched(1), finite(loss="2*x")),
    row("a loss with no curvature", "> 0", *pinched("1/2"), finite(loss="4*x^(3/2)")),
    row("V that is flat", "> 0", *pinched(2, "x^4/4"), finite()),
    row(
        "stability is not denied",
        "does not contradict",
        *line(WEAK, property="uniformly_stable"),
        finite(),
    ),
    row("another point", "0 = 1", *line(WEAK, at="1"), finite()),
    row("data at the equilibrium alone", "are constrained", *line(WEAK, start="x: 0"), finite()),
    row(
        "damping that acts only outside the domain",
        "may leave the domain",
        *stable(*HALF_PLANE),
        *DOMAIN,
        ROUND,
        granted(lambda facts: replace(facts[4], view=replace(facts[3], pending=("x",)))),
        finite() | {"function": 5},
    ),
    row(
        "a solution in closed form", None, *solves(OVERDAMPED, f"x: 1 + {U}; y: -{U}^2", real="x y")
    ),
    row("no solution", "=", *solves("x: -x", f"x: 1 + {U}")),
    row("outside the domain", "> 0", *solves("x: -x/(1 + t)", f"x: -{U}")),
    row("no limit", "0 != 0", *solves("x: 1", f"x: 1/{U}")),
    row("a curve in the time", "must not depend on t", *solves("x: 1", "x: 1 + t")),
    row("a delayed rate", "has a delay", *solves("x: x(t - 1) - x", "x: 1")),
]

test_row, test_balance, test_deletion = suite("witnesses/reasons/damping.py", ROWS)
