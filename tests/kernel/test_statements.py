"""A statement is read in one way, or not at all."""

import pytest

from tests.kernel.tables import stated
from verify.kernel.errors import Rejected, within
from verify.kernel.models import Behaviour
from verify.kernel.statements import read_statement
from verify.kernel.syntax.terms import Domain

GOAL, MODEL = stated(goal="x > 0"), stated("x: -a*x; y: -y")
H = {"name": "h", "domain": "real"}
ROOTS = {"unknowns": {"z": "real"}, "condition": "z^2 = x", "count": 2}
COUNT = stated(solutions=ROOTS)
STABLE = MODEL | {"property": "locally_stable", "at": {"x": "0", "y": "0"}}
BOUND = MODEL | {"property": "eventually_at_most", "quantity": "x", "bound": "a"}

REFUSED = {
    "no assertion": ({"symbols": {}, "given": []}, "give one of"),
    "two assertions": (GOAL | {"contradiction": []}, "give one of"),
    "a key that would be ignored": (GOAL | {"unless": "x = 1"}, "there is no key unless"),
    "a model beside a goal": (GOAL | {"model": {"y": "y"}}, "needs a property"),
    "a negated goal": (GOAL | {"negated": True}, "needs a property"),
    "a generated name": (GOAL | {"symbols": {"x": "real", "x@lag1": "real"}}, "cannot be declared"),
    "a generated name in an integral": (
        GOAL | {"goal": "integral(1, s@1, 0, 1) > 0"},
        "cannot be declared",
    ),
    "a state that is a symbol too": (MODEL | {"symbols": {"a": "real", "x": "real"}}, "twice"),
    "a state called t": (MODEL | {"model": {"t": "1"}, "states": {}}, "twice"),
    "an unknown that is a symbol too": (COUNT | {"symbols": {"x": "real", "z": "real"}}, "twice"),
    "a function declared twice": (GOAL | {"functions": [H, H]}, "twice"),
    "an undeclared function": (GOAL | {"goal": "h(1) > 0"}, r"h\(1\) is not declared"),
    "a function's bound in time": (
        MODEL | {"functions": [H | {"upper": "t"}]},
        "t is not declared",
    ),
    "a hypothesis on a state": (MODEL | {"given": ["x > 1"]}, "x is not declared"),
    "a hypothesis on an unknown": (COUNT | {"given": ["z > 1"]}, "z is not declared"),
    "a negative count": (COUNT | {"solutions": ROOTS | {"count": -1}}, "negative"),
    "a count that is a truth value": (
        COUNT | {"solutions": ROOTS | {"count": True}},
        "expected int",
    ),
    "a species without a rate": (MODEL | {"species": ["z"]}, "has no rate"),
    "a point without a state": (STABLE | {"at": {"x": "0"}}, "not well formed"),
    "a point with a stranger": (STABLE | {"at": {"x": "0", "y": "0", "z": "0"}}, "do not fit"),
    "a point in the states": (STABLE | {"at": {"x": "y", "y": "0"}}, "y is not declared"),
    "a point for boundedness": (STABLE | {"property": "bounded"}, "do not fit"),
    "species for stability": (STABLE | {"species": ["x"]}, "do not fit"),
    "a quantity without a bound": (BOUND | {"bound": None}, "do not fit"),
    "a bound that moves": (BOUND | {"bound": "t"}, "t is not declared"),
    "a limit named twice": (GOAL | {"sufficiently": [["large", "x"], ["small", "x"]]}, "repeated"),
    "a limit that is no symbol": (MODEL | {"sufficiently": [["large", "x"]]}, "not well formed"),
    "a small symbol of either sign": (
        GOAL | {"symbols": {"x": "real"}, "sufficiently": [["small", "x"]]},
        "has no sign",
    ),
    "a damping of either sign": (
        GOAL | {"functions": [H | {"weakly_integrally_positive": True}]},
        "may be negative",
    ),
    "an unknown property": (MODEL | {"property": "chaotic"}, "chaotic"),
}


@pytest.mark.parametrize(("data", "because"), REFUSED.values(), ids=REFUSED)
def test_refuses(data, because):
    with pytest.raises(Rejected, match=because), within("statement"):
        read_statement(data)


@pytest.mark.parametrize("data", [GOAL, MODEL, COUNT, STABLE, BOUND])
def test_reads_the_statements_that_the_refused_ones_differ_from(data):
    assert dict(read_statement(data).symbols).keys() == data["symbols"].keys()


def test_a_state_is_positive_unless_it_is_declared_otherwise():
    found = read_statement(MODEL | {"states": {"y": "real"}})
    assert [state.domain for state in found.model.states] == [Domain.POSITIVE, Domain.REAL]
    assert found.assertion.behaviour is Behaviour.BOUNDED
