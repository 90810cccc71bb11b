from tests.kernel.tables import method, pairs, stated, suite
from tests.kernel.theorems.lyapunov.openings import row


def far(goal, limits="large b", given="", **keys):
    return stated(goal=goal, given=given, sufficiently=[*map(str.split, limits.split(";"))], **keys)


def limit(term, vanishing="u@1: 1/b", x="b", **data):
    return method("in_the_limit", x=x, term=term, vanishing=pairs(vanishing), **data)


def small(term, vanishing="u@1: r", **data):
    return limit(term, vanishing, "r", **data)


LATER, NO_SCALE = "more than what is chosen before", "no product of powers"
H = [{"name": "h", "domain": "positive"}]

ROWS = [
    row("a leading coefficient", None, far("a*b^2 > b + c"), limit("a - u@1 - c*u@1^2")),
    row("a large symbol is positive", None, far("b > 0", real="b"), limit("1", "")),
    row("large, then small", None, far("b*r < 1", "large b; small r"), small("1 - b*u@1")),
    row("an exponential", None, far("exp(a*b) > b^3"), limit("1 - u@1", "u@1: b^3/exp(a*b)")),
    row("a power", None, far("q^b < c", given="q < 1"), limit("c - u@1", "u@1: q^b")),
    row("a logarithm", None, far("-r*log(r) < c", "small r"), small("c + u@1", "u@1: r*log(r)")),
    row(
        "a slope", None, far("exp(r) < 1 + 2*r", "small r"), small("1 + 2*u@1 - exp(u@1)", order=1)
    ),
    row("no limit is stated", "not well formed", stated(goal="b > 1"), limit("1 - u@1")),
    row(
        "a symbol that is no limit",
        "not well formed",
        far("a > 1/b"),
        limit("1 - u@1", "u@1: 1/a", "a"),
    ),
    row("small, then large", LATER, far("b*r < 1", "small r; large b"), small("1 - b*u@1")),
    row(
        "the same in a scale",
        LATER,
        far("b*r < 1", "small r; large b"),
        small("1 - u@1", "u@1: b*r"),
    ),
    row("the symbol in its own limit", LATER, far("b < 2"), limit("2 - b^2*u@1")),
    row("a moving symbol", LATER, far("b > x", moving=["x"]), limit("1 - x*u@1")),
    row(
        "the value of a function",
        LATER,
        far("b > h", functions=H, positive="h"),
        limit("1 - h*u@1"),
    ),
    row("a function of time", LATER, far("b > h(1)", functions=H), limit("1 - h(1)*u@1")),
    row(
        "a coefficient that may vanish",
        "a*b > 1",
        far("a*b > 1", nonnegative="a"),
        limit("a - u@1"),
    ),
    row("a limit of zero", "1/b < 0", far("1/b < 0"), limit("-u@1")),
    row("a term that grows", "1 < 0", far("b < 1"), limit("1 - u@1", "u@1: b")),
    row("a reciprocal that grows", "1 < 0", far("r > 1", "small r"), small("1 - u@1", "u@1: 1/r")),
    row("a constant", "0 < 0", far("a < b/b"), limit("1 - u@1", "u@1: a")),
    row(
        "a rate of either sign",
        "a < 0",
        far("exp(a*b) < 1", real="a"),
        limit("1 - u@1", "u@1: exp(a*b)"),
    ),
    row("a base above 1", "log(q) < 0", far("q^b < 1"), limit("1 - u@1", "u@1: q^b")),
    row(
        "an exponent that settles",
        "varies",
        far("exp(-1/b) < 1/2"),
        limit("1/2 - u@1", "u@1: exp(-1/b)"),
    ),
    row(
        "exp near zero",
        NO_SCALE,
        far("exp(-r) < 1/2", "small r"),
        small("1/2 - u@1", "u@1: exp(-r)"),
    ),
    row("a wave", NO_SCALE, far("sin(b) < 1/2"), limit("1/2 - u@1", "u@1: sin(b)")),
    row("a limit with no value", "b < 0", far("b < 0"), limit("1 + 0/u@1")),
    row(
        "a slope at r = 0", "r > 0", far("r > 0", "small r", nonnegative="r"), small("u@1", order=1)
    ),
    row("a slope below a lower term", "r > 1", far("r > 1", "small r"), small("u@1 - 1", order=1)),
    row(
        "a slope in one of two variables",
        "just one variable",
        far("r^2 > r", "small r"),
        small("u@1 - u@2", "u@1: r^2; u@2: r", order=1),
    ),
]

test_row, test_balance, test_deletion = suite("premises/asymptotics.py", ROWS)
