from tests.kernel.tables import pairs, step, suite
from tests.kernel.theorems.bounds.enclosing import (
    FADING,
    INFLOW,
    LASTING,
    LOGISTIC,
    bottom,
    bound,
    enclosed,
    face,
    moved,
    top,
)
from tests.kernel.theorems.lyapunov.openings import row
from tests.kernel.theorems.solutions.limits import limit, uniform

REPELLED = step("repelled", growth=2)
BOTH = "x: 9; y: 9"
CYCLE = [["x", "y"], ["y", "x"]]


def invades(links=(), known=(), **entries):
    entries = {x: pairs(text) for x, text in entries.items()}
    return step("invades", face=2, entries=entries, links=list(links), known=list(known))


def single(rate, entries, **keys):
    return *enclosed(f"x: {rate}", **keys), face(), invades(x=entries)


def stages(births, links=CYCLE, **entries):
    """Juveniles x and adults y. They persist if there is more than one birth."""
    entries = {"x": f"x: -1; y: {births}", "y": "x: 1; y: -1 - y"} | entries
    opening = enclosed(f"x: {births}*y - x; y: x - y - y^2", BOTH)
    return *opening, face("xy"), invades(links, **entries)


def predator(deaths, *known):
    """Without the predator x, the prey y tends to 1."""
    opening = enclosed(f"x: x*(y - {deaths}); y: 1 - y - x*y", BOTH)
    prey = bottom("1 - y - x*y", "y", on=2), moved(3)
    return *opening, face(), *prey, invades(known=known, x=f"x: y - {deaths}")


def small(entry, rate, at_zero):
    last = step("invades", face=5, entries={"x": {"x": entry}})
    return *limit(f"x: {rate}", f"x: {at_zero}"), *uniform(), face(on=4), last


ROWS = [
    row("an inflow", None, *enclosed(INFLOW), bottom("1 - x"), REPELLED),
    row("growth when rare", None, *enclosed(LOGISTIC), bottom("1 - x", per_capita=True), REPELLED),
    row("no inflow", "> 0", *enclosed("x: -x"), bottom("-x"), REPELLED),
    row(
        "no growth when rare", "> 0", *enclosed("x: -x^2"), bottom("-x", per_capita=True), REPELLED
    ),
    row(
        "an inflow that fades",
        "> 0",
        *enclosed("x: h(t) - x", h=FADING),
        bottom("h@1 - x"),
        REPELLED,
    ),
    row("a majorant", "is greatest", *enclosed("x: -x"), top("1"), REPELLED),
    row(
        "losses with no common bound",
        "no common upper",
        *enclosed("x: 1 - x*y; y: 0", ""),
        bottom("1 - x*y"),
        REPELLED,
    ),
    row("a face", None, *enclosed(LOGISTIC), face()),
    row("a face with no common bound", "no common upper", *enclosed("x: 0", ""), face()),
    row("a face of a fixed state", "of free states", *enclosed(INFLOW, limits="x: 1"), face()),
    row("a face of no state", "of free states", *enclosed(INFLOW), face("z")),
    row(
        "only the group is absent",
        "y <= 0",
        *enclosed("x: -x; y: 1 - y", BOTH),
        face(),
        bound("y <= 0", on=2),
    ),
    row("delayed births", None, *single("2*x(t - 1) - x - x^2", "x: -1 - x; x@lag1: 2")),
    row("growth that varies in time", None, *single("x*(h(t) - x)", "x: h@1 - x", h=LASTING)),
    row("two stages", None, *stages("2")),
    row("a predator that finds enough prey", None, *predator("1/2", 4)),
    row("a predator at its threshold", "< 0", *predator("1", 4)),
    row("prey of which nothing is known", "< 0", *predator("1/2")),
    row("too few births", "< 0", *single("x(t - 1) - x - x^2", "x: -1 - x; x@lag1: 1")),
    row("growth that fades", "< 0", *single("x*(h(t) - x)", "x: h@1 - x", h=FADING)),
    row("growth overstated", ">= x", *single("-x", "x: 1")),
    row("an entry with a pole", "x != 0", *single("1 - x", "x: 1/x - 1")),
    row(
        "an invader that starts at zero",
        "may start at zero",
        *single("x*(1 - x)", "x: 1 - x", nonnegative="x"),
    ),
    row(
        "a delayed loss",
        ">= 0",
        *single("2*x - x(t - 1)*x/(1 + x) - x^2", "x: 2 - x; x@lag1: -x/(1 + x)", upper="x: 9"),
    ),
    row(
        "a loss through an outsider",
        "outside the group",
        *enclosed("x: x*(1 - x - 2*y); y: 1 - y", BOTH),
        face(),
        invades(x="x: 1 - x; y: -2*x"),
    ),
    row("two stages at the threshold", "< 0", *stages("1")),
    row("a group's rates only bounded", "3*y - x =", *stages("3", x="x: -1; y: 2")),
    row(
        "a link one way",
        "do not connect",
        *enclosed("x: x*(1 - x) + y; y: -y", BOTH),
        face("xy"),
        invades(CYCLE[:1], x="x: 1 - x; y: 1", y="y: -1"),
    ),
    row(
        "a link of zero",
        "0 > 0",
        *enclosed("x: x*(1 - x) + y; y: -y", BOTH),
        face("xy"),
        invades(CYCLE, x="x: 1 - x; y: 1", y="x: 0; y: -1"),
    ),
    row(
        "a matrix that varies",
        "varies on the face",
        *enclosed("x: 4*h(t)*y - x; y: x - y - y^2", "x: 12; y: 3", h=LASTING),
        face("xy"),
        invades(CYCLE, x="x: -1; y: 4*h@1", y="x: 1; y: -1 - y"),
    ),
    row(
        "growth when rare, for all small delays",
        None,
        *small("1 - x@lag1", "x*(1 - x(t - r))", "x*(1 - x)"),
    ),
    row("growth that fades with the delay", "< 0", *small("r - x", "x*(r - x)", "-x^2")),
    row(
        "growth of the limit system alone",
        ">= (1 - x)",
        *small("1 - x", "x*(1 - r - x)", "x*(1 - x)"),
    ),
    row(
        "an entry that has no limit",
        "!= 0",
        *small("(x - r)/(x + r) - 2*x", "x*(1 - x)", "x*(1 - x)"),
    ),
    row("an empty group", "do not connect", *enclosed(INFLOW), face(""), invades()),
]

test_row, test_balance, test_deletion = suite("theorems/bounds/persistence.py", ROWS)
