"""Saito, Sugie and Lee: Lotka-Volterra with a time-varying term in the predator's equation."""

# ruff: noqa: SIM300 (inequalities keep their printed order)

from verify import Eq, Ne, Paper, chain, equivalent, exp, in_words, integral, log, sin, solutions

paper = Paper(
    "Saito, Sugie and Lee",
    citation="Y. Saito, J. Sugie and Y.-H. Lee, Global asymptotic stability for predator-prey "
    "models with environmental time-variations.",
)
a, b, c, d, N, P = paper.positive("a b c d N P")
x, y = paper.real("x y")
t = paper.time

# Two coefficients: any non-negative one, and one that meets the hypotheses of Theorem 1.
h = paper.function("h", domain="nonnegative")
h_w = paper.function(
    "h_w",
    domain="nonnegative",
    bounded=True,
    weakly_integrally_positive=True,
    examples=[1 / (1 + t), sin(t) ** 2, sin(t) ** 2 / (1 + t)],
)

# ----------------------------------------------------------------------------------------------
paper.section("1. The model and the theorem")


def system_E(h, name):
    return paper.model({N: (a - b * P) * N, P: (-c + a * h - b * h * P + d * N) * P}, name=name)


lotka_volterra = paper.model({N: (a - b * P) * N, P: (-c + d * N) * P}, name="LV")
model = system_E(h, "E")
interior = {N: c / d, P: a / b}
at_interior = Eq(N, c / d) & Eq(P, a / b)

paper.definition("LV", "The Lotka-Volterra model.")
paper.claim("LV/equilibrium", equivalent(lotka_volterra.at_equilibrium, at_interior))
paper.claim("LV/stable", lotka_volterra.uniformly_stable(interior))

paper.definition("E", "The model, with any continuous non-negative h.")
paper.claim(
    "E/equilibrium",
    equivalent(model.at_equilibrium, at_interior),
    title="Whatever h is, the positive equilibrium is that of (LV)",
)
paper.unchecked(
    "weakly-integrally-positive",
    "The three examples of h are weakly integrally positive.",
    reason="A claim can assume this of a function, but cannot assert it.",
)

# The V of Section 2, in the original variables.
energy = a * (b * P / a - log(b * P / a) - 1) + c * (d * N / c - log(d * N / c) - 1)
paper.claim(
    "theorem-1",
    system_E(h_w, "E, h as in Theorem 1").globally_stable(interior, lyapunov=energy),
    title="Global stability for a bounded, weakly integrally positive h",
    steps=["1/x", "1/y", "proposition-2", "proposition-3"],
)

# ----------------------------------------------------------------------------------------------
paper.section("2. The Lyapunov function")


def system_1(h, name):
    rates = {x: c * (1 - exp(-y)) - a * h * (1 - exp(-x)), y: -a * (1 - exp(-x))}
    return paper.model(rates, name=name)


centred = system_1(h, "1")
origin = {x: 0, y: 0}

# The paper's x = -log(bP/a) and y = -log(dN/c), solved for P and N.
derived = model.change_variables({P: a / b * exp(-x), N: c / d * exp(-y)}, to=[x, y])
paper.claim("1/x", Eq(derived.rate(x), centred.rate(x)))
paper.claim("1/y", Eq(derived.rate(y), centred.rate(y)))


def f(z):
    return exp(-z) + z - 1


def g(z):
    return abs(1 - exp(-z))


z, z1, z2 = paper.real("z z1 z2")
alpha = paper.positive("alpha")

paper.claim("f/zero", Eq(f(z).subs({z: 0}), 0), title="f(0) = 0")
paper.claim("g/zero", Eq(g(z).subs({z: 0}), 0), title="g(0) = 0")
paper.claim("g/derivative-of-f", Eq(abs(f(z).diff(z)), g(z)))
for name, function in [("f", f), ("g", g)]:
    paper.claim(f"{name}/larger-on-the-left", function(-z) > function(z), given=z > 0)
    paper.claim(f"{name}/increasing", function(z1) < function(z2), given=[z1 >= 0, z1 < z2])
    paper.claim(f"{name}/decreasing", function(z1) > function(z2), given=[z1 < z2, z2 <= 0])
paper.claim("g/right-limit", (g(z) > 1 - 1 / z) & (g(z) < 1), given=z > 0, title="g tends to 1")
paper.claim("g/left-limit", g(z) > -z, given=z < 0, title="g tends to infinity")

# The inverse of f sgn has no formula, so p and -q stand for its positive and negative values.
p, q = paper.positive("p q")

paper.claim("2", (f(z) >= 0) & (f(z) <= f(-alpha)), given=abs(z) <= alpha)
paper.claim(
    "3",
    q < p,
    given=f(-q) <= f(p),
    note="With f(-q) = f(p) = w, this is the printed inequality for the inverse function.",
)
paper.claim("4", (g(z) >= g(alpha)) & (g(alpha) > 0), given=abs(z) >= alpha)
paper.claim("5", (g(z) >= 0) & (g(z) <= g(-alpha)), given=abs(z) <= alpha)

V = paper.let("V", a * f(x) + c * f(y))
paper.claim("V/zero", Eq(V.subs(origin), 0))
paper.claim("V/positive-definite", V > 0, given=Ne(x, 0) | Ne(y, 0))
paper.claim("V/derivative", chain(centred.derivative(V), "=", -(a**2) * h * g(x) ** 2, "<=", 0))
paper.claim(
    "V/conserved",
    Eq(centred.subs({h: 0}).derivative(V), 0),
    title="V is constant along solutions if h = 0",
)
paper.claim(
    "proposition-2",
    centred.uniformly_stable(origin, lyapunov=V),
    title="The origin is uniformly stable for every non-negative h",
    steps=["V/zero", "V/positive-definite", "V/derivative"],
)

# ----------------------------------------------------------------------------------------------
paper.section("3. Global attraction")

v0, v, epsilon, h_bar, mu = paper.positive("v0 v epsilon h_bar mu")
dx = centred.rate(x)

paper.definition("6", "v(t) is V along a solution. It falls to a limit v0.")
room = solutions((v > v0) & (v <= 2 * v0), [v])
paper.claim("7", room, title="There is room between v0 and 2 v0, if v0 is positive")
paper.claim(
    "7/any-limit",
    room,
    nonnegative="v0",
    printed=False,
    expect="refuted",
    title="With a limit v0 that may be zero",
    note="Off the origin v(t) is positive, so (7) needs v0 > 0. The paper states (7) before it "
    "supposes that, but uses it only afterwards.",
)

paper.claim(
    "proposition-3",
    system_1(h_w, "1, h as in Theorem 1").globally_attractive(origin, lyapunov=V),
    title="Every solution tends to the origin",
    steps=[
        *["V/derivative", "7", "lemma-4", "9", "proposition-3/decay", "proposition-3/lower-limit"],
        *["10", "11", "11/small-epsilon", "proposition-3/intervals", "15", "16"],
        *["17/y", "17", "17/x", "17/speed"],
    ],
)
paper.claim(
    "lemma-4",
    in_words(
        "For bounded h, no solution has both v0 > 0 and x(t) tending to zero.",
        reason="No rule covers an argument about the limit of one solution. Its estimates are "
        "checked.",
    ),
    steps=[
        "lemma-4/f-of-y",
        "lemma-4/case-a",
        "lemma-4/case-b",
        "lemma-4/small-epsilon",
        "lemma-4/escape",
    ],
)

paper.definition("8", "The supposition to be contradicted: |x| < epsilon from some time on.")
near_axis = abs(x) < epsilon
paper.claim("lemma-4/f-of-y", c * f(y) >= v0 - a * f(-epsilon), given=[V >= v0, near_axis])

lambda1 = paper.let("lambda1", c * (1 - exp(-p)) - a * h_bar * g(-epsilon))
lambda2 = paper.let("lambda2", c * (exp(q) - 1) - a * h_bar * g(-epsilon))
paper.claim(
    "lemma-4/case-a",
    chain(dx, ">=", c * (1 - exp(-y)) - a * h_bar * g(x), ">=", lambda1),
    given=[h <= h_bar, near_axis, y >= p],
)
paper.claim(
    "lemma-4/case-b",
    chain(dx, "<=", c * (1 - exp(-y)) + a * h_bar * g(x), "<=", -lambda2),
    given=[h <= h_bar, near_axis, y <= -q],
)

paper.claim(
    "lemma-4/small-epsilon",
    (v0 - a * f(-epsilon) > 0) & (lambda1 > 0) & (lambda2 > 0),
    sufficiently="small epsilon",
    title="For small epsilon, u0, lambda1 and lambda2 are positive",
    note="Here p and q may stay fixed, since they grow as epsilon falls.",
)

s, pace, T = paper.real("s"), *paper.positive("pace T")
speed = paper.function("speed", domain="positive", lower=pace)
paper.claim(
    "lemma-4/escape",
    abs(x + integral(speed(s), s, 0, T)) >= epsilon,
    given=[near_axis, pace * T >= 2 * epsilon],
    title="At a speed with a positive lower bound, x leaves the band |x| < epsilon",
)

paper.claim("9", abs(x) <= p, given=[V <= 2 * v0, Eq(f(p), 2 * v0 / a)])

gamma = paper.positive("gamma")
paper.claim(
    "proposition-3/decay",
    centred.derivative(V) <= -(a**2) * g(gamma) ** 2 * h,
    given=abs(x) > gamma,
)
paper.claim(
    "proposition-3/lower-limit",
    in_words(
        "The lower limit of |x| is zero, for otherwise v would fall without bound.",
        reason="It rests on the divergence of the integral of h.",
    ),
)

paper.claim(
    "10",
    equivalent(a * h_bar / c * g(-epsilon) < 1 - exp(-p), lambda1 > 0),
    title="(10) makes lambda1 positive",
)
paper.claim(
    "11",
    equivalent(a * h_bar / c * g(-epsilon) < exp(q) - 1, lambda2 > 0),
    title="(11) makes lambda2 positive",
)
paper.claim(
    "11/small-epsilon",
    (epsilon < mu / 2) & (lambda1 > 0) & (lambda2 > 0),
    sufficiently="small epsilon",
    title="A small epsilon meets (10) and (11)",
)
paper.definition("12", "The intervals on which |x| is above epsilon.")
paper.definition("13", "The gaps between them, on which |x| is below epsilon.")
paper.definition("14", "The subintervals on which |x| rises from mu/2 to 3 mu/4.")

sequences = "No rule covers an argument on sequences of intervals."
for id, text in [
    (
        "proposition-3/intervals",
        "The intervals (12) to (14) exist, and the gaps between them are of bounded length.",
    ),
    ("15", "The integrals of h over the intervals (12) have a finite sum."),
    ("16", "The lengths of the intervals (14) have the lower limit zero."),
]:
    paper.claim(id, in_words(text, reason=sequences))

eq_17 = g(y) <= g(-p)
paper.claim("17/y", abs(y) <= p, given=[V <= 2 * v0, Eq(f(p), 2 * v0 / c)])
paper.claim("17", eq_17, given=abs(y) <= p)

lam = paper.positive("lambda")
rising = (abs(x) >= mu / 2) & (abs(x) <= 3 * mu / 4)
paper.claim(
    "17/x",
    g(x) <= g(-3 * lam / 4),
    given=rising,
    expect="refuted",
    scan=True,
    title="The bound for g(x) that follows (17)",
    note="A lambda without a subscript is not defined in the paper.",
)
paper.claim(
    "17/x-corrected",
    g(x) <= g(-3 * mu / 4),
    given=rising,
    corrects="17/x",
    title="With mu for lambda",
)
paper.claim(
    "17/speed",
    chain(abs(dx), "<=", c * g(y) + a * h_bar * g(x), "<=", c * g(-p) + a * h_bar * g(-3 * mu / 4)),
    given=[h <= h_bar, rising, eq_17],
    uses=["17/x-corrected"],
    note="Here too mu is read for lambda.",
)

# ----------------------------------------------------------------------------------------------
paper.section("4. Numerical results")

example = {a: 1, b: 0.1, c: 1, d: 0.08}
paper.claim(
    "example/equilibrium",
    equivalent(model.subs(example).at_equilibrium, Eq(N, 12.5) & Eq(P, 10)),
    title="The equilibrium in Figures 1 and 2 is (12.5, 10)",
)

beta = paper.positive("beta")
paper.claim(
    "example/stable",
    model.subs(example | {h: beta / (1 + t)}).globally_stable({N: 12.5, P: 10}),
    title="With h = beta/(1 + t) that equilibrium is globally stable",
)


def system_18(h, name):
    return paper.model({N: (a + c * h - d * h * N - b * P) * N, P: (-c + d * N) * P}, name=name)


on_prey = system_18(h, "18")
paper.claim(
    "18",
    equivalent(on_prey.at_equilibrium, at_interior),
    title="With h in the prey's equation, the positive equilibrium is again that of (LV)",
)

paper.claim(
    "18/stable",
    system_18(h_w, "18, h as in Theorem 1").globally_stable(interior),
    title="The result quoted for h in the prey's equation",
)

for id, system, name in [("figure-1", model, "(E)"), ("figure-2", on_prey, "(18)")]:
    paper.figure(
        id,
        f"System {name} with a = c = 1, b = 0.1 and d = 0.08, from (20, 1).",
        [
            system.trajectory(example | {h: 1 / (1 + t)}, start={N: 20, P: 1}, label="h = 1/(1+t)"),
            system.trajectory(example | {h: 0}, start={N: 20, P: 1}, label="h = 0"),
        ],
        until=200,
        plane=(N, P),
    )

fading = {a: 1, b: 1, c: 1, d: 1, h: 1 / (1 + t) ** 2}
paper.claim(
    "figure-3/no-convergence",
    ~model.subs(fading).globally_attractive({N: 1, P: 1}),
    title="With h = 1/(1 + t)^2 the equilibrium does not attract every solution",
)
paper.figure(
    "figure-3",
    "System (E) with a = b = c = d = 1, from (1, 2). The orbit nears a closed curve about (1, 1).",
    [model.trajectory(fading, start={N: 1, P: 2}, label="h = 1/(1+t)^2")],
    until=100,
    plane=(N, P),
)
