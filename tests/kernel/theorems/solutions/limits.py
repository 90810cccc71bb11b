"""How rows open: step 0 is a model with a small r, and step 1 its limit system."""

from dataclasses import replace

from tests.kernel.tables import granted, pairs, stated, step
from tests.kernel.theorems.lyapunov.openings import region
from verify.kernel.theorems.solutions.facts import Invariant

HUTCHINSON, LOGISTIC = "x: x*(1 - x(t - r))", "x: x*(1 - x)"


def limit(rates=HUTCHINSON, at_zero=LOGISTIC, *, order="small r", small="r", closed="", **keys):
    entries = [entry.split() for entry in order.split(";") if entry]
    data = {"small": small.split(), "rates": pairs(at_zero), "closed": [*closed]}
    statement = stated(rates, sufficiently=entries, positive="r", **keys)
    return statement, step("model"), step("limit_system", source=0, **data)


def of_limit(kind, *fields, foreign=False):
    return granted(lambda facts: kind(replace(facts[1]) if foreign else facts[1], *fields))


def uniform(upper="x: exp(r)", lower="", *, said=None, foreign=""):
    """Steps 2 to 4. The region has the bounds, unless others are `said` of it."""
    above, below = said or (upper, lower)
    last = step(
        "uniform_region", system=1, kept=2, region=3, upper=pairs(above), lower=pairs(below)
    )
    kept = of_limit(Invariant, foreign=foreign == "kept")
    return kept, region(upper, lower, foreign=foreign == "region"), last
