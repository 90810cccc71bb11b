from dataclasses import replace

from tests.kernel.tables import accepts, granted, pairs, rejects, stated, step, suite
from tests.kernel.theorems.solutions.limits import limit
from verify.kernel.theorems.solutions.systems import Role

PAIR, AT = "x: 1 - x; y: -y", "x: 1; y: 0"
OWN, START = stated(PAIR, "bounded"), (step("model"), step("cite", lemma="L"))


def row(title, because, lemma, *steps, own=OWN):
    """Steps 0 and 1 are the model and the lemma."""
    if because is None:
        return accepts(title, own, *START, *steps, lemmas={"L": lemma})
    return rejects(title, because, own, *START, *steps, lemmas={"L": lemma})


def at(rule, point=AT):
    return step("equilibrium", system=0, point=pairs(point)), step(rule, cited=1, equilibrium=2)


SAME, BOUND = step("cited_verbatim", cited=1), step("cited_bound", cited=1, system=0)
SIGNS = (step("well_posed", system=0), step("cited_positivity", cited=1, posed=2))
GROWTH, ANOTHER = "x: x*(1 - x)", "another model"
SINK = stated(GROWTH, "globally_stable", at="x: 1")
DELAYED, _, LIMIT = limit()
OF_LIMIT = (LIMIT, step("cited_bound", cited=1, system=2))
ABSOLUTE = "x: -x; y: -abs(y) - x"

ROWS = [
    row(
        "a bound in other coordinates",
        "no part of the model",
        OWN,
        granted(lambda facts: replace(facts[0], role=Role.OTHER)),
        step("cited_bound", cited=1, system=2),
    ),
    row("a lemma on the limit system", None, stated(GROWTH), *OF_LIMIT, own=DELAYED),
    row("a lemma on another limit", "=", stated("x: x*(2 - x)"), *OF_LIMIT, own=DELAYED),
    row(
        "a lemma on fewer of its data",
        ANOTHER,
        stated(GROWTH, start="x: 1"),
        *OF_LIMIT,
        own=DELAYED,
    ),
    row(
        "rates that differ where solutions may go",
        "abs(y)",
        stated("x: -x; y: -y - x"),
        LIMIT | {"rates": pairs(ABSOLUTE)},
        OF_LIMIT[1],
        own=limit(ABSOLUTE)[0],
    ),
    row("the same statement", None, OWN, SAME),
    row("another property", "differs", stated(PAIR, "positive"), SAME),
    row("another rate", "differs", stated("x: 2 - x; y: -y", "bounded"), SAME),
    row(
        "the opposite",
        "differs",
        stated(PAIR, "permanent", negated=True),
        SAME,
        own=stated(PAIR, "permanent"),
    ),
    row("positivity", None, stated(PAIR, "positive"), *SIGNS),
    row("boundedness is no positivity", "about bounded", OWN, *SIGNS),
    row(
        "positivity of other data",
        ANOTHER,
        stated(PAIR, "positive"),
        *SIGNS,
        own=stated(PAIR, nonnegative="y"),
    ),
    row("a bound", None, stated(PAIR, "eventually_at_most", quantity="x + y", bound="1"), BOUND),
    row("a formula is no bound", "no property", stated(goal="1 > 0"), BOUND),
    row("a denial", "denies", stated(PAIR, "permanent", negated=True), BOUND),
    row("a bound for constrained data", ANOTHER, stated(PAIR, "bounded", start="x: 1"), BOUND),
    row("a bound on a part", ANOTHER, stated("x: 1 - x", "bounded"), BOUND),
    row(
        "a quantity in time",
        "must not depend on t",
        stated(PAIR, "eventually_at_most", quantity="t*y", bound="0"),
        BOUND,
    ),
    row("attraction", None, stated(PAIR, "globally_attractive", at=AT), *at("cited_attraction")),
    row(
        "local is not global",
        "about locally_stable",
        stated(PAIR, "locally_stable", at=AT),
        *at("cited_attraction"),
    ),
    row("attraction to another point", "0 = 1", SINK, *at("cited_attraction", "x: 0"), own=SINK),
    row("stability", None, stated(PAIR, "locally_stable", at=AT), *at("cited_stability")),
    row(
        "attraction is no stability",
        "about globally_attractive",
        stated(PAIR, "globally_attractive", at=AT),
        *at("cited_stability"),
    ),
    row("stability of another point", "0 = 1", SINK, *at("cited_stability", "x: 0"), own=SINK),
    row(
        "stability of the positive point",
        "0 > 0",
        stated(GROWTH, "globally_stable"),
        *at("cited_stability", "x: 0"),
        own=SINK,
    ),
]

test_row, test_balance, test_deletion = suite("theorems/solutions/citations.py", ROWS)
