from tests.kernel.tables import step, suite
from tests.kernel.theorems.lyapunov.openings import (
    DOMAIN,
    ORIGIN,
    fact,
    function,
    limit_sets,
    model,
    parts,
    row,
)
from verify.kernel.theorems.solutions.facts import Bounded

FADING = {"domain": "positive", "upper": "1"}
LASTING = {"domain": "positive", "lower": "1/2", "upper": "1"}
OSCILLATOR = "x: y; y: -x - y"
SWITCHED = "x: -h(t)*y - (1 - h(t)^2)*z; y: h(t)*x - y; z: (1 - h(t)^2)*x - z"
"""If h jumps ever faster between 1 and -1, then x stalls."""


def lasalle(*turns, bounded=6):
    return step("lasalle", descent=5, turns=[[x, list(n)] for x, *n in turns], bounded=bounded)


def plane(rates, *own, bounded="xy", foreign=False, **keys):
    opening = (*model(rates, ORIGIN, real="x y", **keys), *DOMAIN, function("(x^2 + y^2)/2"))
    return *opening, parts(*own), fact(Bounded, frozenset(bounded), foreign=foreign)


def line(rate, part, **keys):
    opening = (*model(f"x: {rate}", "x: 0", real="x", **keys), *DOMAIN, function("x^2/2"))
    return *opening, parts(part), fact(Bounded, frozenset("x"))


def logistic(lower):
    opening = (*model("x: x*(1 - x)", "x: 1"), *limit_sets("x: 1", lower), function("-x"))
    return *opening, parts("-x*(1 - x)"), lasalle(("x", 0), bounded=None)


def further(term, rate):
    return step("differentiated", descent=5, term=term, rate=rate)


IN_TURN = lasalle(("y", 0), ("x", 1))

ROWS = [
    row("a damped oscillator", None, *plane(OSCILLATOR, "-y^2"), IN_TURN),
    row(
        "a rate that points inwards",
        None,
        *plane("x: -x; y: -y", "-y^2", "-x^2"),
        lasalle(("y", 0), ("x",)),
    ),
    row("damping that lasts", None, *line("-h(t)*x", "-h@1*x^2", h=LASTING), lasalle(("x", 0))),
    row("limit sets away from zero", None, *logistic("x: 1/2")),
    row("limit sets that may hold zero", "!= 0", *logistic("")),
    row(
        "no bound",
        "may be unbounded",
        *plane(OSCILLATOR, "-y^2"),
        lasalle(("y", 0), ("x", 1), bounded=None),
    ),
    row("one state bounded", "may be unbounded", *plane(OSCILLATOR, "-y^2", bounded="y"), IN_TURN),
    row(
        "another system's bound",
        "may be unbounded",
        *plane(OSCILLATOR, "-y^2", foreign=True),
        IN_TURN,
    ),
    row("a centre", "0 != 0", *plane("x: y; y: -x", "0"), IN_TURN),
    row("a line of equilibria", "!= 0", *plane("x: 0; y: -y", "-y^2"), IN_TURN),
    row(
        "a state at rest anywhere",
        "0 < 0",
        *plane("x: 0; y: -y", "-y^2"),
        lasalle(("y", 0), ("x",)),
    ),
    row("a state left over", "not fixed", *plane("x: 0; y: -y", "-y^2"), lasalle(("y", 0))),
    row("damping that fades", "!= 0", *line("-h(t)*x", "-h@1*x^2", h=FADING), lasalle(("x", 0))),
    row("a rate that fades", "< 0", *line("-h(t)*x", "-h@1*x^2", h=FADING), lasalle(("x",))),
    row(
        "a function of h that fades with it",
        "h@1/2 > 0",
        *line("h(t)*log(h(t)/2)*x", "h@1*log(h@1/2)*x^2", h=FADING),
        lasalle(("x", 0)),
    ),
    row(
        "damping with a finite integral",
        "input is unbounded",
        *line("-x/(1 + t^2)", "-x^2/(1 + t@1^2)"),
        lasalle(("x", 0)),
    ),
    row(
        "a rate need not vanish if it depends on time",
        "!= 0",
        *plane("x: sin(t)*y; y: -sin(t)*x - y", "-y^2"),
        IN_TURN,
    ),
    row(
        "a rate that one sign keeps from vanishing",
        None,
        *plane("x: h(t)*y; y: -h(t)*x - y", "-y^2", h=LASTING),
        IN_TURN,
    ),
    row(
        "rates that vanish only on average",
        "joined with other terms",
        *model(SWITCHED, "x: 0; y: 0; z: 0", h={"domain": "real", "bounded": True}, real="x y z"),
        *DOMAIN,
        function("(x^2 + y^2 + z^2)/2"),
        parts("-y^2", "-z^2"),
        fact(Bounded, frozenset("xyz")),
        lasalle(("y", 0), ("z", 1), ("x", 2, 3)),
    ),
    row("a derivative", None, *plane(OSCILLATOR, "-y^2"), further("y", "-x")),
    row(
        "a term that need not vanish", "x = 0", *plane("x: -y; y: x - y", "-y^2"), further("x", "0")
    ),
    row("another derivative", "= x + 1", *plane(OSCILLATOR, "-y^2"), further("y", "x + 1")),
    row(
        "a zero that an input may cause",
        "y = 0",
        *plane("x: y; y: -x - h(t)*y", "-h@1*y^2", h=FADING),
        further("y", "-x"),
    ),
    row(
        "a derivative that vanishes only on average",
        "must not depend on",
        *plane("x: sin(t^2)*y; y: -sin(t^2)*x - y", "-y^2"),
        further("y", "-sin@1*x"),
    ),
    row(
        "a term without values nearby",
        "-y^2 >= 0",
        *plane(OSCILLATOR, "-y^2"),
        further("y + 0*sqrt(-y^2)", "-x"),
    ),
]

test_row, test_balance, test_deletion = suite("theorems/lyapunov/lasalle.py", ROWS)
