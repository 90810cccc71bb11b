from tests.kernel.tables import suite
from tests.kernel.theorems.lyapunov.openings import row
from tests.kernel.theorems.solutions.limits import limit, uniform

NOT_LAST, NO_LIMIT = "not chosen last", "may have no limit"
FAST = "x: b*x*(1 - x(t - r))", "x: b*x*(1 - x)"
H = [{"name": "h", "domain": "positive"}]

ROWS = [
    row("a small delay", None, *limit()),
    row("large, then small", None, *limit(*FAST, order="large b; small r")),
    row(
        "two small delays",
        None,
        *limit("x: x(t - s) - x*x(t - r)", "x: x - x^2", order="small s; small r", small="s r"),
    ),
    row("any delay", NOT_LAST, *limit(order="")),
    row("nothing small", NOT_LAST, *limit(order="", small="")),
    row("a long delay", NOT_LAST, *limit(order="large r")),
    row("a rate that is chosen later", NOT_LAST, *limit(*FAST, order="small r; large b")),
    row("a rate that moves with the delay", NO_LIMIT, *limit(*FAST, moving=["b"])),
    row("a delay that stays", "= 0", *limit("x: x*(1 - x(t - r - 2))")),
    row("a rate with a pole", "/0", *limit("x: x*(1 - x(t - r))/r")),
    row("a power that jumps", "small exponent", *limit("x: x^r - x", "x: 1 - x")),
    row("an input", NO_LIMIT, *limit("x: h(t)*x*(1 - x(t - r))", functions=H)),
    row("other rates", "=", *limit(at_zero="x: x*(2 - x)")),
    row("a delay left in", "must not depend on x@lag1", *limit(at_zero="x: x*(1 - x@lag1)")),
    row("a uniform bound", None, *limit(), *uniform()),
    row("uniform permanence", None, *limit(), *uniform(lower="x: exp(-r*exp(r))")),
    row("a bound that grows as r falls", "1/0", *limit("x: 1 - r*x", "x: 1"), *uniform("x: 1/r")),
    row(
        "a lower bound that fades with r",
        "0 > 0",
        *limit("x: r - x", "x: -x"),
        *uniform("x: 1", "x: r"),
    ),
    row("a bound understated", "exp(r) <= 1/2", *limit(), *uniform(said=("x: 1/2", ""))),
    row(
        "a lower bound overstated",
        "1/2 >= 2",
        *limit(),
        *uniform("x: 3", "x: 1/2", said=("x: 3", "x: 2")),
    ),
    row("no lower bound", "not well formed", *limit(), *uniform(said=("x: exp(r)", "x: 1"))),
    row("another system's region", "other systems", *limit(), *uniform(foreign="region")),
    row("another system's domain", "other systems", *limit(), *uniform(foreign="kept")),
    row(
        "a rate with no limit at zero",
        "!= 0",
        *limit("x: x/(r + x) - x", "x: 1 - x"),
        *uniform("x: 1"),
    ),
    row(
        "a rate that is not Lipschitz",
        "> 0",
        *limit("x: sqrt(x) - x", "x: sqrt(x) - x"),
        *uniform("x: 1"),
    ),
    row(
        "a rate that is unbounded beside the present",
        "!= 0",
        *limit("x: x/(x(t - r) + (1 - x + x(t - r))^2) - x^2", "x: x/(x + 1) - x^2"),
        *uniform("x: 1"),
    ),
]

test_row, test_balance, test_deletion = suite("theorems/solutions/perturbations.py", ROWS)
