from tests.kernel.tables import pairs, step, suite
from tests.kernel.theorems.bounds.enclosing import (
    CHAIN,
    HUTCHINSON,
    INFLOW,
    bound,
    system,
    uncapped,
)
from tests.kernel.theorems.lyapunov.openings import row


def razumikhin(majorant, level, state="x", known=2, **data):
    return step("razumikhin", known=known, state=state, majorant=majorant, level=level, **data)


def alone(rate, level, majorant=None, **data):
    majorant = majorant or rate.replace("x(t - 1)", "x@lag1")
    return *uncapped(f"x: {rate}"), razumikhin(majorant, level, **data)


def linear(weights, known=2, **data):
    return step("linear_comparison", known=known, weights=pairs(weights), **data)


def conserved(rates, start, weights="x: 1; y: 1", level="1"):
    last = step("conserved_sum", known=2, weights=pairs(weights), state="x", level=level)
    return *uncapped(rates, start=start), last


def then(known, text):
    """What the ceilings of that step, the last so far, say of the points."""
    return step("region", known=known), bound(text, on=known + 1)


FIRST = linear("x: 1", decay="1", level="1")
SECOND = linear("y: 1", 3, decay="1", level="x@cap")
CHAINED = (*uncapped(CHAIN), FIRST)
STEADY = (*uncapped("x: 0; y: x - y"), linear("x: 1"))
SUM = (*uncapped("x: 1 - x - x*y; y: x*y/2 - y"), linear("x: 1; y: 2", decay="1", level="1"))
LAGGED = "x: 1 - x - x*y; y: x(t - 1)*y(t - 1) - y"
EXCHANGE, SHARED = "x: y - x; y: x - y", "x: 1 - y(0)"
DELAYED = "x*(1 - x@lag1)"


def responding(speed="x@cap", most="2", weight="exp(2)", level="exp(2)"):
    """The predator y grows by the prey x of one unit of time before."""
    opening = uncapped("x: 1 - x - x*y; y: y*x(t - 1) - y")
    data = {"decay": "1", "level": level, "growth": [speed, most]}
    return *opening, razumikhin("1 - x", "1"), linear(f"x@lag1: {weight}; y: 1", 3, **data)


ROWS = [
    row("a delayed numerical response", None, *responding()),
    row("growth understated", "<= 0", *responding("0", "0", "1", "1")),
    row("growth beyond its late bound", "x@cap <= 0", *responding(most="0", weight="1", level="1")),
    row("growth in the state itself", "must not depend on y", *responding("x@cap + y")),
    row("a late bound that moves", "must not depend on x", *responding(most="2 + x")),
    row(
        "too little weight on the prey", "<= -(x@lag1 + y) + 1", *responding(weight="1", level="1")
    ),
    row("states with signs", None, *uncapped(CHAIN, nonnegative="y")),
    row("a real state", "y may have either sign", *uncapped("x: -x; y: -1", real="y")),
    row(
        "signs that are not kept",
        "expected Invariant",
        *system("x: -1"),
        step("well_posed", system=0),
        step("no_ceilings", kept=1),
    ),
    row("logistic growth", None, *alone("x*(1 - x)", "1", positive=True)),
    row("delayed births", None, *alone("x(t - 1) - x^2", "1")),
    row("delayed crowding", None, *uncapped(HUTCHINSON), razumikhin(DELAYED, "exp(2)", growth="1")),
    row("a level that is a cap", None, *CHAINED, razumikhin("x@cap - y", "x@cap", "y", 3)),
    row("a level too low", "< 0", *alone("x*(1 - x)", "1/2")),
    row("a rate that only vanishes", "0 < 0", *alone("0", "1")),
    row("no majorant", "<= -1", *alone("x", "1", "-1")),
    row("a majorant with a pole", "!= 0", *alone("x*(1 - x)", "1", "(1 - x)/x")),
    row(
        "a majorant in another state",
        "must not depend on y",
        *uncapped("x: -x*y; y: -y"),
        razumikhin("-x*y", "0"),
    ),
    row("the past is not the present", "< 0", *uncapped(HUTCHINSON), razumikhin(DELAYED, "1")),
    row("growth understated", "<= 0", *uncapped(HUTCHINSON), razumikhin(DELAYED, "1", growth="0")),
    row(
        "growth that overshoots", "< 0", *uncapped(HUTCHINSON), razumikhin(DELAYED, "2", growth="1")
    ),
    row(
        "growth that varies",
        "must not depend on x@lag1",
        *uncapped(HUTCHINSON),
        razumikhin(DELAYED, "2", growth="1 - x@lag1"),
    ),
    row("a level that moves with the state", "must not depend on x", *alone("x", "x")),
    row(
        "a level with no value",
        "> 0",
        *uncapped("x: 0; y: y"),
        linear("x: 1"),
        razumikhin("0", "log(-x@cap)", "y", 3),
    ),
    row(
        "a moving level above a cap",
        "must not depend on y",
        *uncapped("x: 0; y: y"),
        linear("x: 1"),
        razumikhin("0", "y + x@cap", "y", 3),
    ),
    row("a negative level", "-1 >= 0", *alone("-x", "-1")),
    row("a level of zero called positive", "0 > 0", *alone("-x", "0", positive=True)),
    row("a weighted sum", None, *SUM),
    row("a sum that never increases", None, *uncapped("x: -x*y; y: x*y - y"), linear("x: 1; y: 1")),
    row(
        "a sum with a delayed state",
        None,
        *uncapped(LAGGED),
        FIRST,
        linear("x@lag1: 1; y: 1", 3, decay="1", level="1"),
    ),
    row("a sum that increases", "<= 0", *uncapped("x: 1"), linear("x: 1")),
    row(
        "a sum above its level",
        "<= -x + 1/2",
        *uncapped(INFLOW),
        linear("x: 1", decay="1", level="1/2"),
    ),
    row("no decay", "0 > 0", *uncapped("x: 0"), linear("x: 1", decay="0", level="1")),
    row("a negative decay", "-1 > 0", *uncapped("x: x"), linear("x: 1", decay="-1")),
    row(
        "a decay that fades",
        "must not depend on y",
        *uncapped("x: -x*y; y: -y"),
        linear("x: 1", decay="y"),
    ),
    row("a negative weight", "-1 > 0", *uncapped("x: x"), linear("x: -1")),
    row("a weight of zero", "0 > 0", *uncapped("x: -x; y: y"), linear("x: 1; y: 0")),
    row("a weight that varies", "must not depend on y", *uncapped("x: 1; y: 1"), linear("x: 1/y")),
    row(
        "a delayed state before its turn",
        "has no cap",
        *uncapped(LAGGED),
        linear("x@lag1: 1; y: 1", decay="1", level="1"),
    ),
    row(
        "a rate delayed twice",
        "cannot be delayed",
        *uncapped("x: -x*x(t - 1); y: x(t - 1)^2"),
        linear("x: 1"),
        linear("x@lag1: 1; y: 1", 3),
    ),
    row("a cap before its turn", "x@cap", *uncapped("x: x; y: x - y"), SECOND | {"known": 2}),
    row("a conserved sum", None, *conserved(EXCHANGE, SHARED)),
    row("a sum that leaks", "= 0", *conserved("x: -x; y: -y", SHARED)),
    row("a sum at another level", "= 2", *conserved(EXCHANGE, SHARED, level="2")),
    row("a constraint that leaves it free", "= 1", *conserved(EXCHANGE, "x: y(0)")),
    row("a constraint on the past", "function of time", *conserved(EXCHANGE, "x: 1 - y(-1)")),
    row("a sum with no constraint", "not well formed", *conserved(EXCHANGE, "")),
    row("a conserved difference", "-1 > 0", *conserved("x: 1; y: 1", "x: 1 + y(0)", "x: 1; y: -1")),
    row(
        "a conserved sum of the past",
        "must not depend on y@lag1",
        *conserved("x: y(t - 1); y: -y", SHARED, "x: 1; y@lag1: 1"),
    ),
    row(
        "conserved weights that vary",
        "must not depend on y",
        *conserved("x: 0; y: 0", "x: 1/y(0)", "x: y"),
    ),
    row(
        "a conserved level that varies",
        "must not depend on y",
        *conserved("x: 0; y: 0", "x: y(0)", level="2*y"),
    ),
    row("a conserved weight with no value", "0 != 0", *conserved(EXCHANGE, SHARED, "x: 1/0; y: 1")),
    row("a conserved level with no value", "0 != 0", *conserved(EXCHANGE, SHARED, level="1/0")),
    row("all states capped", None, *CHAINED, SECOND, step("region", known=4)),
    row("no state capped", "x may be unbounded", *uncapped("x: x"), step("region", known=2)),
    row(
        "one state capped",
        "y may be unbounded",
        *uncapped("x: 1 - x; y: y"),
        FIRST,
        step("region", known=3),
    ),
    row("a cap passes its bound on", None, *CHAINED, SECOND, *then(4, "y <= 1")),
    row("a cap passes no better bound on", "y <= 1/2", *CHAINED, SECOND, *then(4, "y <= 1/2")),
    row("a cap with no bound passes none on", "y <= 9", *STEADY, SECOND, *then(4, "y <= 9")),
    row("the sum is bounded", None, *SUM, *then(3, "x + 2*y <= 1")),
    row(
        "a light state may exceed the level",
        "x <= 1/2",
        *uncapped(INFLOW),
        linear("x: 1/2", decay="1", level="1/2"),
        *then(3, "x <= 1/2"),
    ),
    row(
        "a conserved sum keeps its level",
        None,
        *conserved(EXCHANGE, SHARED),
        *then(3, "x + y >= 1"),
    ),
    row("a decaying sum has no floor", "x + 2*y >= 1", *SUM, *then(3, "x + 2*y >= 1")),
]

test_row, test_balance, test_deletion = suite("theorems/bounds/comparison.py", ROWS)
