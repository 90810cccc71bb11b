"""Pu and Xie 2017: two competitors with maturation delays, one of them toxic to the other."""

# ruff: noqa: SIM300 (inequalities keep their printed order)

from verify import (
    Eq,
    Paper,
    chain,
    contradiction,
    decimal,
    equivalent,
    exp,
    in_words,
    integral,
    solutions,
)

paper = Paper(
    "Pu and Xie 2017",
    citation="L. Pu and X. Xie, Dynamic behaviours of an autonomous stage-structured competitive "
    "systems with toxic effect, Ann. of Appl. Math. 33 (2017), 400-416.",
)
alpha1, beta1, gamma1, c1, tau1, rho = paper.positive("alpha1 beta1 gamma1 c1 tau1 rho")
alpha2, beta2, gamma2, c2, tau2 = paper.positive("alpha2 beta2 gamma2 c2 tau2")
x1, x2, y1, y2 = paper.positive("x1 x2 y1 y2")
s, t = paper.real("s"), paper.time

# Births that survive to maturity, for each adult.
A1 = alpha1 * exp(-gamma1 * tau1)
A2 = alpha2 * exp(-gamma2 * tau2)

# ----------------------------------------------------------------------------------------------
paper.section("1. The model, and an earlier result")

for number in ["1.1", "1.2", "1.3", "1.4"]:
    paper.definition(number, "A model from earlier work, not used again.")
paper.definition("1.5", "The periodic model of Liu and Li.")
paper.unchecked(
    "theorem-a",
    "Liu and Li: the periodic model (1.5) is permanent under (H0).",
    reason="It is quoted, and no rule covers periodic coefficients. Corollary A is its case of "
    "constant coefficients, so a counterexample to the corollary is one to the theorem.",
)

rates = {
    x1: alpha1 * x2 - gamma1 * x1 - A1 * x2(t - tau1),
    x2: A1 * x2(t - tau1) - beta1 * x2**2 - c1 * x2 * y2 - rho * x2**2 * y2**2,
    y1: alpha2 * y2 - gamma2 * y1 - A2 * y2(t - tau2),
    y2: A2 * y2(t - tau2) - beta2 * y2**2 - c2 * x2 * y2,
}
start = {
    x1: integral(alpha1 * x2(s) * exp(gamma1 * s), s, -tau1, 0),
    y1: integral(alpha2 * y2(s) * exp(gamma2 * s), s, -tau2, 0),
}
model = paper.model(rates, name="1.6", start=start)
paper.definition("1.6", "The model: x1 and y1 are immature, x2 and y2 mature.")
paper.definition("1.7", "Initial data are positive.")
paper.definition("1.8", "The constraint on the initial data. Every result about (1.6) has it.")

H0_prime = paper.let("H0'", (alpha1 * beta2 > c1 * alpha2) & (alpha2 * beta1 > c2 * alpha1))
paper.claim(
    "corollary-a",
    model.permanent(),
    given=H0_prime,
    expect="refuted",
    title="Liu and Li's condition for permanence, disputed by Pu and Xie",
    note="So Pu and Xie's objection is right.",
)
paper.claim(
    "corollary-a/corrected",
    model.permanent(),
    given=[A1 * beta2 > c1 * A2, A2 * beta1 > c2 * A1],
    corrects="corollary-a",
    title="Permanence holds once each birth rate is multiplied by its survival to maturity",
)

example_1_1 = {alpha1: 3, gamma1: 1, beta1: 2, c1: 1, rho: 2, tau1: 2}
example_1_1 |= {alpha2: 2, gamma2: 1, beta2: 1, c2: 1, tau2: 1}
system_1_9 = model.subs(example_1_1)
for state, printed in {
    x1: 3 * x2 - x1 - 3 * exp(-2) * x2(t - 2),
    x2: 3 * exp(-2) * x2(t - 2) - 2 * x2**2 - x2 * y2 - 2 * x2**2 * y2**2,
    y1: 2 * y2 - y1 - 2 * exp(-1) * y2(t - 1),
    y2: 2 * exp(-1) * y2(t - 1) - y2**2 - x2 * y2,
}.items():
    paper.claim(f"1.9/{state}", Eq(system_1_9.rate(state), printed))
paper.claim("example-1.1/H0", H0_prime.subs(example_1_1))
paper.claim(
    "example-1.1",
    system_1_9.extinct(x1, x2),
    title="The first species dies out although (H0') holds",
)


def redraw(id, caption, values, histories):
    """Draw a figure, and check its initial values of x1 and y1 against (1.8)."""
    trajectories = []
    for number, history in enumerate(histories, 1):
        initial = dict(zip([x1, x2, y1, y2], history, strict=True))
        constant = {x2(s): initial[x2], y2(s): initial[y2]}
        for state in (x1, y1):
            required = start[state].subs(constant).subs(values)
            paper.claim(f"{id}/{state}-start-{number}", decimal(required, initial[state]))
        trajectories.append(model.trajectory(values, start=initial, label=f"start {number}"))
    paper.figure(id, caption, trajectories, until=40)


redraw(
    "figure-1",
    "System (1.9) from two constant histories. The first species dies out.",
    example_1_1,
    [("0.7782", "0.3", "0.3793", "0.3"), ("0.3891", "0.15", "0.8850", "0.7")],
)

# ----------------------------------------------------------------------------------------------
paper.section("2. Lemmas")

a, b, c, d, e, x = paper.positive("a b c d e x")
delta = paper.nonnegative("delta")

with_deaths = paper.model({x: a * x(t - delta) - b * x - c * x**2}, name="Lemma 2.1")
paper.claim("lemma-2.1/i", with_deaths.globally_attractive({x: (a - b) / c}), given=a > b)
paper.claim("lemma-2.1/ii", with_deaths.extinct(x), given=a <= b)

without_deaths = paper.model({x: d * x(t - delta) - e * x**2}, name="Lemma 2.2")
paper.claim(
    "lemma-2.2",
    without_deaths.globally_attractive({x: d / e}),
    note="The scan has both delta and sigma for the one delay.",
)

paper.unchecked(
    "lemma-2.3",
    "The fluctuation lemma.",
    reason="It is a quoted classical theorem. A proof that rests on it says so.",
)

paper.claim("lemma-2.4", model.positive(), title="Solutions stay positive")
paper.claim(
    "lemma-2.4/without-1.8",
    paper.model(rates, name="1.6, without (1.8)").positive(),
    printed=False,
    expect="refuted",
    title="Positivity from (1.7) alone",
    note="Corollary 3.1, Lemma 4.1 and Theorem 4.1 cite only (1.7); they are checked with (1.8).",
)

# ----------------------------------------------------------------------------------------------
paper.section("3. The equilibrium")


def solves(state, form):
    """The form, put for the state, satisfies that state's equation in (1.6)."""
    return Eq(model.derivative(form), model.rate(state).subs({state: form}))


x1_form = integral(alpha1 * x2(s) * exp(gamma1 * s), s, t - tau1, t) * exp(-gamma1 * t)
paper.claim("integral-form/x1", solves(x1, x1_form), title="The integral for x1 in Section 3")
paper.claim(
    "integral-form/y1",
    solves(y1, integral(alpha1 * y2(s) * exp(gamma2 * s), s, t - tau2, t) * exp(-gamma2 * t)),
    expect="refuted",
    scan=True,
    title="The integral for y1 in Section 3",
)
paper.claim(
    "integral-form/y1-corrected",
    solves(y1, integral(alpha2 * y2(s) * exp(gamma2 * s), s, t - tau2, t) * exp(-gamma2 * t)),
    corrects="integral-form/y1",
    title="With alpha2 for alpha1",
)

adults = paper.model({x2: rates[x2], y2: rates[y2]}, name="3.1")
paper.definition("3.1", "The equations of the mature stages, which form a closed system.")

# (H1) and (H2) each have two parts, which the proofs use apart.
rho_bound = 3 * beta2 * (beta1 * beta2 - c1 * c2) * exp(2 * gamma2 * tau2) / alpha2**2
H1a = paper.let("H1a", (c1 / beta2 < A1 / A2) & (A1 / A2 < beta1 / c2))
H1b = paper.let("H1b", rho < rho_bound)
H2a = paper.let("H2a", A1 / A2 <= c1 / beta2)
H2b = paper.let("H2b", A1 / A2 < beta1 / c2)
H1, H2 = [H1a, H1b], [H2a, H2b]
paper.definition("H1", "Its two parts are called (H1a) and (H1b) here; (H1b) is the bound on rho.")
paper.definition("H2", "Its two inequalities are called (H2a) and (H2b) here.")

paper.claim(
    "lemma-3.1",
    solutions(adults.at_equilibrium, [x2, y2], count=1),
    given=H1,
    title="System (3.1) has exactly one positive equilibrium",
    steps=[
        *["3.2", "3.3", "3.4/signs", "3.4/derivative", "3.4/discriminant", "3.4/increasing"],
        *["3.4/left-end", "3.4/right-end", "3.3/unique-root"],
    ],
)
paper.claim(
    "3.2",
    equivalent(
        adults.at_equilibrium,
        Eq(A1 * x2 - beta1 * x2**2 - c1 * x2 * y2 - rho * x2**2 * y2**2, 0)
        & Eq(A2 * y2 - beta2 * y2**2 - c2 * x2 * y2, 0),
    ),
)

z = paper.real("z")
cubic = beta2 * rho * z**3 - A2 * rho * z**2 + (beta1 * beta2 - c1 * c2) * z + A1 * c2 - A2 * beta1
paper.claim(
    "3.3",
    equivalent(
        adults.at_equilibrium,
        Eq(x2, (A2 - beta2 * y2) / c2) & Eq(cubic.subs({z: y2}), 0),
    ),
    title="The cubic for y2 at a positive equilibrium",
)

# The coefficients a, b, c and d of (3.4). Lemmas 2.1 and 2.2 have taken the bare letters.
fa, fb, fc, fd = beta2 * rho, -A2 * rho, beta1 * beta2 - c1 * c2, A1 * c2 - A2 * beta1
end = A2 / beta2
inside = (z > 0) & (z < end)

paper.claim("3.4", Eq(cubic, fa * z**3 + fb * z**2 + fc * z + fd))
paper.claim("3.4/signs", (fa > 0) & (fb < 0) & (fc > 0) & (fd < 0), given=H1)
paper.claim("3.4/derivative", Eq(cubic.diff(z), 3 * fa * z**2 + 2 * fb * z + fc))
paper.claim(
    "3.4/discriminant",
    chain(
        4 * fb**2 - 12 * fa * fc,
        "=",
        4 * alpha2**2 * exp(-2 * gamma2 * tau2) * rho**2
        - 12 * beta2 * rho * (beta1 * beta2 - c1 * c2),
        "<",
        0,
    ),
    given=H1,
)
paper.claim("3.4/increasing", cubic.diff(z) > 0, given=[*H1, inside])
paper.claim("3.4/left-end", chain(cubic.subs({z: 0}), "=", fd, "<", 0), given=H1)
paper.claim(
    "3.4/right-end",
    chain(cubic.subs({z: end}), "=", A2 * beta1 - c1 * c2 * end + A1 * c2 - A2 * beta1, ">", 0),
    given=H1,
)
paper.claim(
    "3.3/unique-root",
    solutions(inside & Eq(cubic, 0), [z], count=1),
    given=H1,
    title="The cubic has exactly one root in the interval",
)
paper.claim(
    "lemma-3.2",
    solutions(model.at_equilibrium, [x1, x2, y1, y2], count=1),
    given=H1,
    title="System (1.6) has exactly one positive equilibrium",
    steps=["lemma-3.1"],
)

# ----------------------------------------------------------------------------------------------
paper.section("3. Global attraction")

paper.claim(
    "theorem-3.1",
    adults.globally_attractive(),
    given=H1,
    title="The positive equilibrium of (3.1) attracts every positive solution",
    uses=["lemma-3.1"],
    steps=[
        *["lemma-2.1/i", "lemma-2.2", "lemma-3.1"],
        *[f"3.{number}" for number in range(5, 27)],
        *[f"3.{number}/{bound}" for number in (27, 30) for bound in ("M2", "M4", "m2", "m4")],
        *["3.28/small-epsilon", "3.28/x2-outer", "3.28/y2-outer", "3.28/x2", "3.28/y2", "3.31"],
        *["theorem-3.1/limit-equations", "theorem-3.1/limits-agree"],
    ],
)

epsilon = paper.positive("epsilon")
dx2, dy2 = adults.rate(x2), adults.rate(y2)
recruits_x, recruits_y = A1 * x2(t - tau1), A2 * y2(t - tau2)


def level_x(y):
    """Where x2 would settle if y2 stayed at y."""
    return (A1 - c1 * y) / (beta1 + rho * y**2)


def level_y(x):
    """Where y2 would settle if x2 stayed at x."""
    return (A2 - c2 * x) / beta2


# M2_1 is the paper's M_2^(1), and so on.
M2_1 = paper.let("M2_sup1", A1 / beta1 + epsilon)
M4_1 = paper.let("M4_sup1", A2 / beta2 + epsilon)
m2_1 = paper.let("m2_sup1", level_x(M4_1) - epsilon)
m4_1 = paper.let("m4_sup1", level_y(M2_1) - epsilon)
M2_2 = paper.let("M2_sup2", level_x(m4_1) + epsilon / 2)
M4_2 = paper.let("M4_sup2", level_y(m2_1) + epsilon / 2)
m2_2 = paper.let("m2_sup2", level_x(M4_2) - epsilon / 2)
m4_2 = paper.let("m4_sup2", level_y(M2_2) - epsilon / 2)

# What "epsilon is small" has to mean, by (3.28).
small = paper.let("small", (m2_1 > 0) & (m4_1 > 0))

paper.claim("3.5", dx2 <= recruits_x - beta1 * x2**2)
paper.claim("3.6", adults.eventually_at_most(x2, M2_1))
paper.claim("3.7", dy2 <= recruits_y - beta2 * y2**2)
paper.claim("3.8", adults.eventually_at_most(y2, M4_1))

paper.claim(
    "3.9",
    dx2 >= recruits_x - c1 * M4_1 * x2 - (beta1 + rho * M4_1**2) * x2**2,
    given=y2 <= M4_1,
)
paper.claim("3.10", adults.eventually_at_least(x2, m2_1), given=A1 > c1 * M4_1)
paper.claim("3.11", A1 > c1 * M4_1, given=H1a, sufficiently="small epsilon")
paper.claim(
    "3.11/every-epsilon",
    A1 > c1 * M4_1,
    given=H1a,
    printed=False,
    expect="refuted",
    title="For every epsilon",
    note="The paper needs it only for small epsilon, where it is proved.",
)

paper.claim(
    "3.12",
    dy2 >= recruits_y - beta2 * x2**2 - c2 * M2_1 * y2,
    given=x2 <= M2_1,
    expect="refuted",
    scan=True,
)
paper.claim(
    "3.12/corrected",
    dy2 >= recruits_y - beta2 * y2**2 - c2 * M2_1 * y2,
    given=x2 <= M2_1,
    corrects="3.12",
    title="With y2 squared for x2 squared",
)
paper.claim("3.13", adults.eventually_at_least(y2, m4_1), given=A2 > c2 * M2_1)
paper.claim("3.14", A2 > c2 * M2_1, given=H1a, sufficiently="small epsilon")

paper.claim(
    "3.15",
    dx2 <= recruits_x - c1 * m4_1 * x2 - (beta1 + rho * m4_1**2) * x2**2,
    given=[m4_1 > 0, y2 >= m4_1],
)
paper.claim("3.16", adults.eventually_at_most(x2, M2_2), given=small, uses=["3.13"])
paper.claim("3.17", A1 > c1 * m4_1, given=H1a)

paper.claim(
    "3.18",
    dy2 <= recruits_y - beta2 * y2**2 - c1 * m2_1 * x2,
    given=[m2_1 > 0, x2 >= m2_1],
    expect="refuted",
    scan=True,
)
paper.claim(
    "3.18/corrected",
    dy2 <= recruits_y - beta2 * y2**2 - c2 * m2_1 * y2,
    given=[m2_1 > 0, x2 >= m2_1],
    corrects="3.18",
    title="With c2 and y2 for c1 and x2 in the last term",
)
paper.claim("3.19", adults.eventually_at_most(y2, M4_2), given=small, uses=["3.10"])
paper.claim("3.20", A2 > c2 * m2_1, given=H1a)

paper.claim(
    "3.21",
    dx2 >= recruits_x - c1 * M4_2 * x2 - (beta1 + rho * M4_2**2) * x2**2,
    given=y2 <= M4_2,
)
paper.claim("3.22", adults.eventually_at_least(x2, m2_2), given=small, uses=["3.19"])
paper.claim("3.23", A1 > c1 * M4_2, given=[H1a, small])

paper.claim(
    "3.24",
    dy2 >= recruits_y - beta2 * x2**2 - c2 * M2_2 * y2,
    given=x2 <= M2_2,
    expect="refuted",
    scan=True,
)
paper.claim(
    "3.24/corrected",
    dy2 >= recruits_y - beta2 * y2**2 - c2 * M2_2 * y2,
    given=x2 <= M2_2,
    corrects="3.24",
    title="With y2 squared for x2 squared",
)
paper.claim("3.25", adults.eventually_at_least(y2, m4_2), given=small, uses=["3.16"])
paper.claim("3.26", A2 > c2 * M2_2, given=[H1a, small])

paper.claim("3.27/M2", M2_2 < M2_1, given=small)
paper.claim("3.27/M4", M4_2 < M4_1, given=small)
paper.claim("3.27/m2", m2_2 > m2_1, given=small, uses=["3.27/M4"])
paper.claim("3.27/m4", m4_2 > m4_1, given=small, uses=["3.27/M2"])

paper.claim(
    "3.28/small-epsilon",
    small,
    given=H1a,
    sufficiently="small epsilon",
    title="The first lower bounds are positive for small epsilon",
)
paper.claim("3.28/x2-outer", m2_1 < M2_2, given=small)
paper.claim("3.28/y2-outer", m4_1 < M4_2, given=small)
paper.claim("3.28/x2", m2_2 < M2_2, given=small, uses=["3.23", "3.28/y2-outer"])
paper.claim("3.28/y2", m4_2 < M4_2, given=small, uses=["3.28/x2-outer"])
paper.definition("3.29", "The four sequences of bounds.")

# Each line of the induction step takes one sequence from an old to a new value.
n, old, new = paper.positive("n old new")
rising, falling = new > old, new < old
step_M2 = level_x(new) + epsilon / (n + 1) < level_x(old) + epsilon / n
paper.claim("3.30/M2", step_M2, given=[rising, A1 > c1 * new])
paper.claim("3.30/M4", level_y(new) + epsilon / (n + 1) < level_y(old) + epsilon / n, given=rising)
paper.claim(
    "3.30/m2",
    level_x(new) - epsilon / (n + 1) > level_x(old) - epsilon / n,
    given=[falling, A1 > c1 * old],
)
paper.claim("3.30/m4", level_y(new) - epsilon / (n + 1) > level_y(old) - epsilon / n, given=falling)
paper.claim(
    "3.30/any-numerator",
    step_M2,
    given=[*H1, rising],
    printed=False,
    expect="refuted",
    title="The induction step from its stated hypothesis alone",
    note="The step also needs positive numerators, as in (3.11) and (3.17). Here “old” and "
    "“new” are successive lower bounds for y2.",
)
paper.claim(
    "3.31",
    in_words(
        "For every n the bounds are nested and hold from some time on, so they converge.",
        reason="The first two rounds and the induction step are checked; the induction is not.",
    ),
)

x_bar, x_under, y_bar, y_under = paper.positive("x_bar x_under y_bar y_under")
limits = [
    Eq(x_bar, level_x(y_under)),
    Eq(y_bar, level_y(x_under)),
    Eq(x_under, level_x(y_bar)),
    Eq(y_under, level_y(x_bar)),
]
paper.claim(
    "theorem-3.1/limit-equations",
    adults.at_equilibrium.subs({x2: x_bar, y2: y_under})
    & adults.at_equilibrium.subs({x2: x_under, y2: y_bar}),
    given=limits,
    title="The limits of (3.29) pair off into two equilibria",
)
paper.claim("theorem-3.1/limits-agree", Eq(x_bar, x_under) & Eq(y_bar, y_under), given=H1 + limits)

paper.claim(
    "corollary-3.1",
    model.globally_attractive(),
    given=H1,
    title="The positive equilibrium of (1.6) attracts every positive solution",
    uses=["lemma-3.2", "theorem-3.1"],
    steps=["lemma-3.2", "theorem-3.1", "integral-form/x1", "integral-form/y1"],
)

# ----------------------------------------------------------------------------------------------
paper.section("4. Extinction")

paper.claim(
    "lemma-4.1",
    model.permanent(y2),
    given=H2,
    title="y2 stays away from zero",
    note="A positive lower limit and Lemma 2.4 give the printed bound for all t.",
    steps=[
        *["lemma-4.1/epsilon", "lemma-4.1/bound", "lemma-4.1/comparison", "lemma-4.1/margin"],
        *["lemma-4.1/lower-limit", "lemma-2.4"],
    ],
)
epsilon1 = paper.let("epsilon1", (A2 / c2 - A1 / beta1) / 2)
B = paper.let("B", (A2 + c2 * A1 / beta1) / 2)
paper.claim("lemma-4.1/epsilon", epsilon1 > 0, given=H2)
paper.claim("lemma-4.1/bound", Eq(A1 / beta1 + epsilon1, (A2 / c2 + A1 / beta1) / 2))
paper.claim(
    "lemma-4.1/comparison",
    dy2 >= recruits_y - B * y2 - beta2 * y2**2,
    given=x2 <= A1 / beta1 + epsilon1,
)
paper.claim("lemma-4.1/margin", chain(A2 - B, "=", (A2 - c2 * A1 / beta1) / 2, ">", 0), given=H2)
paper.claim("lemma-4.1/lower-limit", adults.eventually_at_least(y2, (A2 - B) / beta2), given=H2)

H0 = paper.let("H0", (alpha1 * beta2 > c1 * alpha2) & (alpha2 * beta1 > c2 * alpha1))
paper.claim(
    "theorem-4.1",
    model.extinct(x1, x2),
    given=[H0, *H2],
    title="The first species dies out",
    note="(H0) is read with constant coefficients, as (H0').",
    steps=[
        *["lemma-2.4", "lemma-4.1", "theorem-4.1/fluctuation"],
        *[f"4.{number}" for number in range(1, 7)],
        *["theorem-4.1/contradiction", "4.7", "4.8/integral", "4.8"],
    ],
)
paper.claim(
    "theorem-4.1/fluctuation",
    in_words(
        "Along the sequences of the fluctuation lemma, the inequalities for the rates pass to the "
        "upper limit of x2 and the lower limit of y2. The results are the hypotheses of (4.1) and "
        "(4.2).",
        reason="A passage to the limit along sequences is not algebra.",
    ),
)

extremes = {x2: x_bar, x2(t - tau1): x_bar, y2: y_under, y2(t - tau2): y_under}
R = A1 / A2
eq_4_1 = A1 * x_bar >= beta1 * x_bar**2 + c1 * x_bar * y_under
eq_4_2 = A2 * y_under <= beta2 * y_under**2 + c2 * x_bar * y_under
eq_4_3 = -A1 * x_bar * y_under >= -beta2 * R * x_bar * y_under**2 - c2 * R * x_bar**2 * y_under
eq_4_4 = (c2 * R - beta1) * x_bar >= (c1 - beta2 * R) * y_under
eq_4_5 = (c2 * R - beta1) * x_bar >= 0
eq_4_6 = c2 * R - beta1 < 0

paper.claim(
    "4.1",
    eq_4_1,
    given=dx2.subs(extremes) >= 0,
    note="The scan lacks the bar under y2, which the line before it has.",
)
paper.claim("4.2", eq_4_2, given=dy2.subs(extremes) <= 0)
paper.claim("4.3", eq_4_3, given=eq_4_2)
paper.claim("4.4", eq_4_4, given=[eq_4_1, eq_4_3])
paper.claim("4.5", eq_4_5, given=[H2a, eq_4_4])
paper.claim("4.6", eq_4_6, given=H2b)
paper.claim("theorem-4.1/contradiction", contradiction(eq_4_5, eq_4_6))
paper.claim("4.7", model.extinct(x2), given=[H0, *H2])
paper.claim(
    "4.8/integral",
    Eq(x1_form.subs({x2(s): epsilon}), alpha1 * epsilon / gamma1 * (1 - exp(-gamma1 * tau1))),
    title="The integral for x1 with x2 at its bound epsilon",
)
paper.claim("4.8", model.extinct(x1), given=[H0, *H2], uses=["4.7"])

# ----------------------------------------------------------------------------------------------
paper.section("5. Examples")

example_5_1 = example_1_1 | {beta1: 5, beta2: 4, c2: 2}
system_5_1 = model.subs(example_5_1)
for state, printed in {
    x1: 3 * x2 - x1 - 3 * exp(-2) * x2(t - 2),
    x2: 3 * exp(-2) * x2(t - 2) - 5 * x2**2 - x2 * y2 - 2 * x2**2 * y2**2,
    y1: 2 * y2 - y1 - 2 * exp(-1) * y2(t - 1),
    y2: 2 * exp(-1) * y2(t - 1) - 4 * y2**2 - 2 * x2 * y2,
}.items():
    paper.claim(f"5.1/{state}", Eq(system_5_1.rate(state), printed))

paper.claim("example-5.1/ratio", decimal(R.subs(example_5_1), "0.5518"))
paper.claim("example-5.1/bound-on-rho", decimal(rho_bound.subs(example_5_1), "399.0090"))
paper.claim("example-5.1/H1", (H1a & H1b).subs(example_5_1))
paper.claim(
    "example-5.1",
    system_5_1.globally_attractive(),
    title="Both species settle at the positive equilibrium",
    steps=["example-5.1/H1", "corollary-3.1"],
)
redraw(
    "figure-2",
    "System (5.1) from three constant histories. All tend to one positive equilibrium.",
    example_5_1,
    [
        ("0.5188", "0.2", "0.0126", "0.01"),
        ("0.2594", "0.1", "0.3793", "0.3"),
        ("0.3891", "0.15", "0.1770", "0.14"),
    ],
)

paper.claim("example-1.1/ratio", decimal(R.subs(example_1_1), "0.5518"))
paper.claim("example-1.1/H2", (H2a & H2b).subs(example_1_1))
paper.claim(
    "example-1.1/not-permanent",
    ~system_1_9.permanent(),
    title="The example contradicts Corollary A",
    steps=["example-1.1/H0", "example-1.1/H2", "theorem-4.1"],
)

# ----------------------------------------------------------------------------------------------
paper.section("6. The open question")

paper.claim(
    "section-6/strong-toxin",
    solutions(adults.at_equilibrium, [x2, y2], count=1),
    given=[H1a, rho > rho_bound],
    printed=False,
    expect="refuted",
    title="The positive equilibrium stays unique when rho is above its bound",
    note="Where there are several, none attracts every solution, so Theorem 3.1 does not extend "
    "to the whole range that the paper leaves open.",
)
