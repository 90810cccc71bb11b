import pytest

from tests.kernel import tables
from tests.kernel.tables import stated, step, suite
from verify.kernel.derivations import Derivation
from verify.kernel.statements import read_statement
from verify.kernel.witnesses.instances import blank

FADING = {"condition": "h tends to 0", "examples": ["1/(1 + t)"]}
LASTING = {"domain": "nonnegative", "weakly_integrally_positive": True}
STATE = {"positive": "h", "nonnegative": "t"}
"""The function is a symbol too."""


def accepts(title, statement, point=None, **data):
    return tables.accepts(title, statement, case(point, **data), instance=True)


def rejects(title, because, statement, point=None, **data):
    return tables.rejects(title, because, statement, case(point, **data), instance=True)


def case(point, **data):
    return step("special_case", point=point or {}, **data)


def function(**description):
    return [{"name": "h", "domain": "positive"} | description]


def driven(rate="h(t) - x", **description):
    return stated(f"x: {rate}", functions=function(**description))


def about(goal, given="", symbols=(), **description):
    return stated(goal=goal, given=given, functions=function(**description), **dict(symbols))


def far(given, size="large", **keys):
    return stated(goal="b = 1", given=given, sufficiently=[[size, "b"]], **keys)


def starting(start):
    return stated("x: -x; y: -y", start=start)


def h(curve):
    return {"h": curve}


SIMPLE, EXAMPLE = stated(goal="a > 2", given="a > 1"), h("1/(1 + t)")
ROWS = [
    accepts("numbers", SIMPLE, {"a": "2"}),
    rejects("a value is missing", "give a value", stated(goal="a > 2", real="a")),
    rejects("outside the domain", "0 > 0", stated(goal="a > 2"), {"a": "0"}),
    rejects("a hypothesis fails", "1 > 1", SIMPLE, {"a": "1"}),
    rejects("a value has none", "0 != 0", stated(goal="a > 2", real="a"), {"a": "1/0"}),
    rejects(
        "a power without a value",
        "-2 > 0",
        stated(goal="p > 0", given="p^n = 4", real="p"),
        {"n": "2", "p": "-2"},
    ),
    # Curves
    accepts("a wave", driven(lower="1", upper="3"), curves=h("2 + sin(t)")),
    accepts("a bounded curve", driven(bounded=True), curves=h("1/(1 + t^2)"), size="1"),
    rejects("no function", "choose the function", about("1 > 2", lower="2", upper="1")),
    rejects("negative in the past", "1 + t > 0", driven(), curves=h("1 + t")),
    rejects("above its bound in the past", "<= 1", driven(upper="1"), curves=h("exp(-t)")),
    rejects("below its bound", "1 >= 2", driven(lower="2"), curves=h("1")),
    rejects("a pole", "1/t = 1/t", driven(domain="real"), curves=h("1/t")),
    rejects("a state in the curve", "depend on x", driven(), curves=h("1 + x^2")),
    rejects("a function in the curve", "function of time", driven(), curves=h("1 + x(t)^2")),
    rejects("unbounded", "<= 9", driven(bounded=True), curves=h("1 + t^2"), size="9"),
    rejects(
        "unbounded below", ">= -9", driven(domain="real", bounded=True), curves=h("-t^2"), size="9"
    ),
    rejects(
        "a bound that grows",
        "depend on t",
        driven(bounded=True),
        curves=h("1 + t^2"),
        size="1 + t^2",
    ),
    rejects(
        "a symbol that is off its curve",
        "2 = 1",
        about("h(t) = h", symbols=STATE),
        {"h": "2", "t": "0"},
        curves=h("1"),
    ),
    rejects(
        "a hypothesis reads a time that has no value",
        "0 != 0",
        about("p > 0", "h(1/p) > 0", {"real": "p"}),
        {"p": "0"},
        curves=h("1"),
    ),
    # Values
    accepts("two values", about("h(0) = h(1)"), values=[["h(0)", "1"], ["h(1)", "2"]]),
    rejects("outside the bounds", "3 <= 2", about("h(0) <= 2", upper="2"), values=[["h(0)", "3"]]),
    rejects(
        "two values at one time",
        "1 = 2",
        about("h(a) = h(1)"),
        {"a": "1"},
        values=[["h(a)", "1"], ["h(1)", "2"]],
    ),
    rejects(
        "another value than its symbol",
        "1 = 2",
        about("h(t) = h", symbols=STATE),
        {"h": "2", "t": "0"},
        values=[["h(t)", "1"]],
    ),
    rejects("a value for all times", "depend on t", driven(), values=[["h(t)", "1"]]),
    rejects("a value that varies", "depend on t", driven("h(0) - x"), values=[["h(0)", "1 + t^2"]]),
    rejects("one is missing", "no value for h(1)", about("h(0) = h(1)"), values=[["h(0)", "1"]]),
    rejects(
        "a value under an integral",
        "no value for h(s)",
        about("integral(h(s), s, 0, 1) = h(s)", symbols={"real": "s"}),
        {"s": "0"},
        values=[["h(s)", "1"]],
    ),
    # Conditions in words
    accepts("an example", driven(**FADING), curves=EXAMPLE),
    accepts(
        "any curve, if nothing is asserted", driven(**FADING), curves=h("1"), example_only=True
    ),
    rejects("no example", "no example", driven(**FADING), curves=h("1")),
    rejects("values", "no example", about("h(0) < 1", **FADING), values=[["h(0)", "1"]]),
    rejects(
        "a hypothesis needs an example",
        "no example",
        about("1 > 0", "h(0) > 1", **FADING),
        curves=h("2"),
        example_only=True,
    ),
    rejects("an example in the past", "t - 1 >= 0", driven("h(t - 1)", **FADING), curves=EXAMPLE),
    rejects(
        "an integral over the past",
        "s@in >= 0",
        about("integral(h(s), s, -1/2, 0) > 9", **FADING),
        curves=EXAMPLE,
    ),
    rejects("an example beyond its bound", "<= 1/2", driven(upper="1/2", **FADING), curves=EXAMPLE),
    rejects(
        "an example without the parameter of its condition",
        "no example",
        driven("h(t) - a*x", condition="h tends to a", examples=["1"]),
        {"a": "2"},
        curves=h("1"),
    ),
    rejects(
        "a bound that has a value only if its exponent is read as whole",
        "-1 > 0",
        stated(goal="a > 0", real="a", positive="n", functions=function(upper="a^n")),
        {"a": "-1", "n": "2"},
        curves=h("1"),
    ),
    tables.rejects(
        "such a power under an integral",
        "0*pi",
        stated(goal="a >= 0", given="integral(a^n, s, 0, 1) > 0", real="a"),
        case({"a": "-1", "n": "2"}),
        instance=True,
        unprovable=True,
    ),
    # Initial data
    accepts("a total", starting("y: 3 - x"), values=[["x(0)", "1"]]),
    accepts("a history", starting("y: integral(x(s), s, -1, 0)"), curves={"x": "1"}),
    rejects(
        "a value outside the domain", "3 - 3 > 0", starting("y: 3 - x"), values=[["x(0)", "3"]]
    ),
    accepts("a constant damping", driven(**LASTING), curves=h("1"), size="1"),
    rejects("no damping", ">= 1", driven(**LASTING), curves=h("0"), size="9"),
    rejects("a finite integral", ">= 1", driven(**LASTING), curves=h("1/(1 + t^2)"), size="9"),
    rejects(
        "values of a function that is zero",
        "0 > 0",
        about("h(1) > 0", upper="0", **LASTING),
        values=[["h(1)", "0"]],
    ),
    accepts("a family", far("b > a"), {"a": "2", "b": "b"}),
    accepts("a symbol that moves along", far("a*b = 1", moving=["a"]), {"a": "1/b", "b": "b"}),
    accepts("a small symbol at zero", far("", "small", nonnegative="b"), {"b": "0"}),
    rejects("one large value", "must stay free", far(""), {"b": "1000"}),
    rejects("a large symbol at zero", "must stay free", far("", nonnegative="b"), {"b": "0"}),
    rejects("a parameter that follows", "chosen before", far("a > b"), {"a": "2*b", "b": "b"}),
    rejects("hypotheses that hold only nearby", "b < 9", far("b < 9"), {"b": "b"}),
    rejects(
        "a curve that follows",
        "chosen before",
        far("h(1) > 0", functions=function()),
        {"b": "b"},
        curves=h("b"),
    ),
    rejects(
        "a value at a time that moves",
        "chosen before",
        far("h(b) > 2*h(0)", "small", functions=function()),
        {"b": "b"},
        values=[["h(b)", "3"], ["h(0)", "1"]],
    ),
    rejects("a negative history", "-1 > 0", starting("y: -x"), curves={"x": "-1"}),
    rejects("no history", "choose the function x", starting("y: -x")),
    rejects("parameters that allow no data", "1 - 2 > 0", starting("y: 1 - a"), {"a": "2"}),
    rejects("the future", "1 <= 0", starting("y: x(1)"), curves={"x": "1"}),
    rejects(
        "a constraint that is not met",
        "1 = 1 + 1",
        starting("x: 1 + y; y: x"),
        values=[["x(0)", "1"], ["y(0)", "1"]],
    ),
]

test_row, test_balance, test_deletion = suite("witnesses/instances.py", ROWS)


def special(statement, **data):
    return Derivation(blank(read_statement(statement)), {}).derive(case(None, **data))[1].statement


def test_a_chosen_history_leaves_the_model_and_its_constraints_as_they_are():
    general = stated("x: -x(t - 1); y: -y", start="y: 3 - x(0)")
    assert special(general, values=[["x(0)", "1"]]).model == read_statement(general).model


def test_a_constant_curve_does_not_give_a_time_a_value():
    assert "1/0" in str(special(about("h(1/0) > 0"), curves=h("1")).assertion)


@pytest.mark.parametrize("statement", [driven(**FADING), about("h(0) < 0", **FADING)])
def test_a_mere_example_asserts_nothing(statement):
    found = special(statement, curves=h("1"), example_only=True)
    assert (str(found.assertion), found.model) == ("0 = 0", None)
