"""Dampings that depend on time. The verdicts are model-labelled, from the standard arguments."""

import pytest

from tests.search.dynamics.shorthand import claim_of, result_of
from verify.language.claims import Verdict

PROVED, REFUTED = Verdict.PROVED, Verdict.REFUTED
ORIGIN = "x: 0; y: 0"
PREY = "x: (a + c*h - d*h*x - b*y)*x; y: (d*x - c)*y"


def h(*keys, domain="nonnegative"):
    return f'function.h = {{ domain = "{domain}", {", ".join(keys)} }}'


BOUNDED, WEAKLY = "bounded = true", "weakly_integrally_positive = true"
LASTING = h(BOUNDED, WEAKLY)


def oscillator(damping, function="", force="-x", **keys):
    model = f"x: y; y: {force} - ({damping})*y"
    return claim_of(model, "globally_stable", at=ORIGIN, real=["x", "y"], extra=function, **keys)


def chain(model):
    states = [part.partition(":")[0].strip() for part in model.split(";")]
    at = "; ".join(f"{x}: 0" for x in states)
    return claim_of(model, "globally_stable", at=at, real=states, extra=LASTING)


CASES = {
    "a positive lower bound says enough": (oscillator("h", h(BOUNDED, 'lower = "1/9"')), PROVED),
    "but not without an upper one": (oscillator("h", h('lower = "1"')), REFUTED),
    "a damping that is merely positive": (oscillator("h", h(BOUNDED, domain="positive")), REFUTED),
    "a damping read earlier": (oscillator("h(t - 1)", LASTING), PROVED),
    "a nonlinear spring and damper": (oscillator("h*y^2", LASTING, "-x - x^3"), PROVED),
    "a second equilibrium": (oscillator("h", LASTING, "-sin(x)"), REFUTED),
    "b/(k + t)": (oscillator("b/(k + t)"), PROVED),
    "a wave that fades": (oscillator("sin(t)^2/(1 + t)"), PROVED),
    "a wave that touches zero": (oscillator("1 + sin(w*t)"), PROVED),
    "a power just too high": (oscillator("1/(1 + t)^(3/2)"), REFUTED),
    "an exponential, for every rate": (oscillator("exp(-k*t)", negated=True), PROVED),
    "three states": (chain("x: y; y: z - x; z: -y - h*z"), PROVED),
    "two masses": (chain("x: u; u: -k*x + c*(y - x); y: v; v: c*(x - y) - h*v"), PROVED),
    "a damper between equal masses": (
        chain("x: u; u: -x - h*(u - v); y: v; v: -y + h*(u - v)"),
        REFUTED,
    ),
    "the only equilibrium of prey": (claim_of(PREY, "globally_stable", extra=LASTING), PROVED),
    "overdamped prey": (
        claim_of(PREY, "globally_stable", at="x: c/d; y: a/b", extra=h(WEAKLY)),
        REFUTED,
    ),
    "one state needs no bound": (
        claim_of("x: h*x*(1 - x/K)", "globally_stable", extra=h(WEAKLY)),
        PROVED,
    ),
    "extinction": (claim_of("x: -h*x^2", "extinct", extra=LASTING), PROVED),
}
FALSE = {
    "the square of a damping": oscillator("h^2", LASTING),
    "a damping read ever faster": oscillator("h(t^2)", LASTING),
    "a damping that grows": oscillator("1 + t^2"),
    "a coupling that fades too": chain("x: h*y; y: -h*x - y"),
}


@pytest.mark.parametrize(("claim", "verdict"), CASES.values(), ids=CASES)
def test_the_verdict_is_right(claim, verdict):
    assert result_of(claim).verdict is verdict


@pytest.mark.parametrize("claim", FALSE.values(), ids=FALSE)
def test_a_false_claim_is_not_proved(claim):
    assert result_of(claim, 4).verdict in (REFUTED, Verdict.UNKNOWN)
