from tests.kernel.tables import accepts, rejects, stated, step, suite

CITE, IMPLIES = step("cite", lemma="L"), step("cite_implication", lemma="L")
ABOVE = {"L": stated(given="x > 1", goal="x^2 > 1")}
SIGNED = {"L": stated(goal="abs(x) = x")}
POLE = {"L": stated(given="1/x > 0", goal="x > 0", real="x")}
REAL = stated(goal="x > 0", real="x")


def with_h(domain, **keys):
    return stated(functions=[{"name": "h", "domain": domain}], **keys)


def far(limits, goal="b*r < 1", **keys):
    return stated(
        goal=goal, sufficiently=[*map(str.split, filter(None, limits.split(";")))], **keys
    )


def then(formula):
    return step("remark", formula=formula, using=[0])


ROWS = [
    accepts("a true remark", REAL, step("remark", formula="x^2 >= 0")),
    rejects("a false remark", "x^2 > 0", REAL, step("remark", formula="x^2 > 0")),
    rejects("a remark does not prove itself", "0 = 1", REAL, step("remark", formula="0 = 1")),
    rejects("a remark on a stranger", "premise z = z", REAL, step("remark", formula="z = z")),
    rejects(
        "an implication is not its goal", "x^2 > 1", REAL, IMPLIES, then("x^2 > 1"), lemmas=ABOVE
    ),
    rejects(
        "an implication keeps the domain",
        "abs(x)",
        REAL,
        IMPLIES,
        then("abs(x) = x"),
        lemmas=SIGNED,
    ),
    rejects("an implication defines nothing", "x != 0", REAL, IMPLIES, then("x != 0"), lemmas=POLE),
    accepts("a lemma's hypotheses hold", stated(given="x > 2", goal="x > 0"), CITE, lemmas=ABOVE),
    rejects("they need not hold", "x > 1", stated(goal="x > 0"), CITE, lemmas=ABOVE),
    rejects("a wider domain", "x > 0", REAL, CITE, lemmas=SIGNED),
    accepts("the same limits", far("large b; small r"), CITE, lemmas={"L": far("small r")}),
    rejects("no limit", "r is not taken small", far(""), CITE, lemmas={"L": far("small r")}),
    rejects(
        "the other limit", "not taken small", far("large r"), CITE, lemmas={"L": far("small r")}
    ),
    rejects(
        "another order", "chosen later", far("small r; large b"), CITE, lemmas={"L": far("small r")}
    ),
    rejects(
        "a bound that depends on a moving symbol",
        "chosen later",
        far("small r", moving=["b"]),
        CITE,
        lemmas={"L": far("small r")},
    ),
    rejects("no such lemma", "there is no lemma L", REAL, CITE),
    rejects(
        "a symbol of the lemma alone", "has no symbol x", stated(goal="y > 0"), CITE, lemmas=ABOVE
    ),
    rejects(
        "a function with another range",
        "the function h differs",
        with_h("real", goal="h(1) > 0"),
        CITE,
        lemmas={"L": with_h("positive", goal="h(1) > 0")},
    ),
    accepts("a lemma as an implication", REAL, IMPLIES, lemmas=ABOVE),
    rejects(
        "a property is no formula",
        "is not about one point",
        REAL,
        IMPLIES,
        lemmas={"L": stated("y: -y")},
    ),
    rejects(
        "a condition that may have no value",
        "it is not known where",
        REAL,
        IMPLIES,
        lemmas={"L": stated(given="integral(1/s, s, x, 1) > 0", goal="x > 0", real="x")},
    ),
]

test_row, test_balance, test_deletion = suite("theorems/statements/lemmas.py", ROWS)
