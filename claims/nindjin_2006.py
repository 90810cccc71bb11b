"""Nindjin, Aziz-Alaoui and Cadivel 2006: the modified Leslie-Gower model with a delay."""

# ruff: noqa: SIM300 (inequalities keep their printed order)

from verify import (
    Eq,
    Matrix,
    Max,
    Ne,
    Paper,
    acos,
    chain,
    equivalent,
    exp,
    in_words,
    integral,
    log,
    pi,
    solutions,
    sqrt,
)

paper = Paper(
    "Nindjin, Aziz-Alaoui and Cadivel 2006",
    citation="A. F. Nindjin, M. A. Aziz-Alaoui and M. Cadivel, Analysis of a predator-prey model "
    "with modified Leslie-Gower and Holling-type II schemes with time delay, Nonlinear Anal. Real "
    "World Appl. 7 (2006), 1104-1118.",
)
a1, a2, b, c1, c2, k1, k2, r, x, y = paper.positive("a1 a2 b c1 c2 k1 k2 r x y")
mu, t = paper.positive("mu"), paper.time

# ----------------------------------------------------------------------------------------------
paper.section("1. The models")

prey = (a1 - b * x - c1 * y / (x + k1)) * x
instant = paper.model({x: prey, y: (a2 - c2 * y / (x + k2)) * y}, name="1")
model = paper.model({x: prey, y: (a2 - c2 * y(t - r) / (x(t - r) + k2)) * y}, name="2")
dx, dy = model.rate(x), model.rate(y)

paper.definition("1", "The model without delay.")
paper.definition("2", "The model with the delay r in the predator's feedback.")
paper.definition("3", "Initial data. Histories that touch zero before time 0 are not checked.")

# ----------------------------------------------------------------------------------------------
paper.section("2. Positive and bounded solutions")

paper.claim("lemma-1", model.positive(), title="Solutions stay positive", steps=["4", "5"])
paper.claim(
    "4",
    Eq(model.derivative(log(x)), a1 - b * x - c1 * y / (x + k1)),
    title="The integrand is the derivative of log x",
)
paper.claim(
    "5",
    Eq(model.derivative(log(y)), a2 - c2 * y(t - r) / (x(t - r) + k2)),
    title="The integrand is the derivative of log y",
)

K = paper.let("K", a1 / b)
L = paper.let("L", a2 / c2 * (K + k2) * exp(a2 * r))
paper.claim(
    "lemma-2",
    model.bounded(),
    title="Solutions are bounded",
    steps=["lemma-2/prey", "6", "lemma-2/predator", "8", "lemma-2/comparison", "7"],
)
paper.claim("lemma-2/prey", dx < x * (a1 - b * x))
paper.claim("6", model.eventually_at_most(x, K))
paper.claim("7", model.eventually_at_most(y, L))
paper.claim("lemma-2/predator", dy < a2 * y)

d2 = paper.positive("d2")
growth_over_delay = y <= y(t - r) * exp(a2 * r)
paper.claim(
    "8",
    equivalent(growth_over_delay, y(t - r) >= y * exp(-d2 * r)),
    expect="refuted",
    scan=True,
    note="The letter d2 occurs nowhere else.",
)
paper.claim(
    "8/corrected",
    equivalent(growth_over_delay, y(t - r) >= y * exp(-a2 * r)),
    corrects="8",
    title="With a2 for d2",
)
paper.claim(
    "lemma-2/comparison",
    dy < y * (a2 - c2 * exp(-a2 * r) / (mu * K + k2) * y),
    given=[mu > 1, x(t - r) < mu * K, growth_over_delay],
)

# ----------------------------------------------------------------------------------------------
paper.section("3. Equilibria")

E0 = {x: 0, y: 0}
E1 = {x: a1 / b, y: 0}
E2 = {x: 0, y: a2 * k2 / c2}
paper.claim(
    "boundary-equilibria",
    solutions(Eq(x * y, 0) & model.at_equilibrium, [x, y], count=3, candidates=[E0, E1, E2]),
    nonnegative="x y",
    title="There are three equilibria on the axes",
)
for name, E in [("E0", E0), ("E1", E1), ("E2", E2)]:
    paper.claim(
        f"boundary-equilibria/{name}",
        model.at_equilibrium.subs(E),
        title=f"{name} is an equilibrium",
    )

eq_9 = a2 * k2 / c2 < a1 * k1 / c1
paper.definition("9", "The hypothesis of Proposition 3.")
paper.claim(
    "proposition-3",
    solutions(model.at_equilibrium, [x, y], count=1),
    given=eq_9,
    title="Exactly one positive equilibrium",
    steps=["10", "11", "proposition-3/signs", "proposition-3/formula"],
)
paper.claim("10", Eq((a1 - b * x) * (x + k1), c1 * y), given=model.at_equilibrium)
paper.claim("11", Eq(y, a2 * (x + k2) / c2), given=model.at_equilibrium)

middle = c1 * a2 - a1 * c2 + c2 * b * k1
Delta = paper.let("Delta", middle**2 - 4 * c2 * b * (c1 * a2 * k2 - c2 * a1 * k1))
x_plus = (-middle + sqrt(Delta)) / (2 * c2 * b)
x_minus = (-middle - sqrt(Delta)) / (2 * c2 * b)
paper.claim("proposition-3/signs", (Delta > 0) & (x_plus > 0) & (x_minus < 0), given=eq_9)
paper.claim("proposition-3/formula", Eq(x, x_plus), given=[eq_9, model.at_equilibrium])

paper.claim("E0/unstable", model.unstable(E0))
paper.claim("E1/unstable", model.unstable(E1))

lam, omega = paper.real("lambda"), paper.positive("omega")


def squared_modulus(polynomial):
    """|p(i omega)|^2, for a real polynomial p in lambda of degree at most 2."""
    slope = polynomial.diff(lam)
    p0, p1, p2 = (part.subs({lam: 0}) for part in (polynomial, slope, slope.diff(lam) / 2))
    return (p0 - p2 * omega**2) ** 2 + (p1 * omega) ** 2


A = paper.let("A", a1 - c1 * a2 * k2 / (c2 * k1))
P2, Q2 = lam**2 - A * lam, a2 * (lam - A)
paper.claim("E2/characteristic", Eq(model.characteristic(lam, at=E2), P2 + Q2 * exp(-lam * r)))
paper.claim(
    "E2/F2",
    solutions(Eq(squared_modulus(P2) - squared_modulus(Q2), 0), [omega], count=1),
    title="F2 has exactly one positive root",
)

prey_cannot_invade = a2 * k2 / c2 > a1 * k1 / c1
paper.claim("E2/stable-without-delay", instant.locally_stable(E2), given=prey_cannot_invade)
paper.claim("E2/unstable-without-delay", instant.unstable(E2), given=eq_9)
paper.claim(
    "E2/at-equality",
    Eq(instant.characteristic(lam, at=E2), lam * (lam + a2)),
    given=Eq(a2 * k2 / c2, a1 * k1 / c1),
    title="At equality the eigenvalues are 0 and -a2",
    note="So stability at equality is a statement about the linearised system only.",
)
paper.claim("E2/unstable-for-every-delay", model.unstable(E2), given=eq_9)
paper.claim(
    "E2/long-delay",
    model.unstable(E2),
    given=[prey_cannot_invade, r > pi / (2 * a2)],
    title="Stability is lost beyond a critical delay",
    note="The paper does not give its value, pi/(2 a2).",
)
paper.claim(
    "E2/short-delay",
    model.locally_stable(E2),
    given=[prey_cannot_invade, r < pi / (2 * a2)],
    printed=False,
)

# ----------------------------------------------------------------------------------------------
paper.section("4. Permanence")

paper.definition("definition-4", "Permanence.")
paper.definition("12", "The hypothesis of Theorem 5.")
eq_12 = L < a1 * k1 / c1
N1 = paper.let("N1", (a1 - c1 * L / k1) / b)
y1 = paper.let("y1", a2 * (N1 + k2) / c2 * exp(-c2 * L / (N1 + k2) * r))

paper.claim(
    "theorem-5",
    model.permanent(),
    given=eq_12,
    title="Permanence",
    steps=[
        *["lemma-2", "theorem-5/prey", "13", "14", "15/rate", "15"],
        *["theorem-5/predator", "theorem-5/y1", "theorem-5/positive-bounds"],
    ],
)
paper.claim("theorem-5/prey", dx > x * (a1 - b * x - c1 * mu * L / k1), given=y < mu * L)
paper.claim("13", model.eventually_at_least(x, N1), given=eq_12)

late = [eq_12, mu > 1, x(t - r) > N1 / mu]
decline = mu**2 * c2 * L / (N1 + mu * k2)
paper.claim("14", dy > y * (a2 - mu * c2 / (N1 + mu * k2) * y(t - r)), given=late)
paper.claim("15/rate", dy > -decline * y, given=[*late, y(t - r) < mu * L])
s = paper.real("s")
growth = paper.function("growth", domain="real", lower=-decline)
paper.claim(
    "15",
    y(t - r) <= y * exp(decline * r),
    given=[eq_12, Eq(y, y(t - r) * exp(integral(growth(s), s, t - r, t)))],
    note="Here growth is the rate of y per capita, with the bound of the display before. That is "
    "taken as a weak inequality, and so is (15).",
)
paper.claim(
    "theorem-5/predator",
    dy > y * (a2 - mu * c2 / (N1 + mu * k2) * exp(decline * r) * y),
    given=[*late, y(t - r) < y * exp(decline * r)],
)
paper.claim("theorem-5/y1", model.eventually_at_least(y, y1), given=eq_12)
paper.claim("theorem-5/positive-bounds", (N1 > 0) & (y1 > 0), given=eq_12)

# ----------------------------------------------------------------------------------------------
paper.section("5.1. Global stability of E2")

prey_declines = a1 - c1 * y1 / (k1 + K) < 0
paper.claim(
    "theorem-6",
    model.globally_stable(E2),
    given=prey_declines,
    expect="refuted",
    title="E2 is globally stable",
    note="The hypothesis allows delays at which the predator oscillates on its own. The proof "
    "uses the bound y1, which is derived under (12); but (12) and the hypothesis exclude each "
    "other.",
    steps=["theorem-5/y1", "theorem-6/prey", "theorem-6/limit-set"],
)
paper.claim(
    "theorem-6/prey",
    dx < x * (a1 - b * x - c1 * y1 / ((k1 + mu * K) * mu)),
    given=[prey_declines, mu > 1, x < mu * K, y > y1 / mu],
)
paper.claim(
    "theorem-6/limit-set",
    in_words(
        "A limit set in the y-axis that avoids E0 is the point E2.",
        reason="With a delay the axis can also hold periodic orbits, so this does not follow.",
    ),
)
paper.claim(
    "theorem-6/with-12",
    model.globally_stable(E2),
    given=[eq_12, prey_declines],
    expect="vacuous",
    printed=False,
    title="E2 is globally stable if (12) holds too",
    note="Its proof uses the bound y1, which the paper derives under (12).",
)
paper.claim(
    "theorem-6/corrected",
    model.extinct(x),
    given=prey_declines,
    corrects="theorem-6",
    title="Under the printed hypothesis the prey dies out",
)

# ----------------------------------------------------------------------------------------------
paper.section("5.2. Global stability of E* without delay")

x_star, y_star = paper.positive("x_star y_star")
E_star = {x: x_star, y: y_star}
equilibrium = paper.let("equilibrium", model.at_equilibrium.subs(E_star))
elsewhere = Ne(x, x_star) | Ne(y, y_star)
u, v = x - x_star, y - y_star

eq_16 = a1 + c1 < b * (k1 + x_star)
eq_17 = a1 * a2 < b * k2 * (c2 - a2)
paper.definition("16", "The first hypothesis of Theorem 7.")
paper.definition("17", "The second hypothesis of Theorem 7.")

alpha = paper.let("alpha", k2 * c1 / (k1 * a2))
V = paper.let("V", u - x_star * log(x / x_star) + alpha * (v - y_star * log(y / y_star)))
dV = instant.derivative(V)

paper.claim(
    "theorem-7",
    instant.globally_stable(E_star, lyapunov=V, bounds=[x <= K]),
    given=[equilibrium, eq_16, eq_17],
    title="E* is globally stable without delay",
    note="The theorem presupposes that a positive equilibrium exists.",
    steps=["theorem-7/positive-definite", "theorem-7/derivative", "18", "19/x", "19/y", "19"],
)
paper.claim("theorem-7/positive-definite", V > 0, given=elsewhere)
paper.claim(
    "theorem-7/derivative",
    Eq(dV, u * (a1 - b * x - c1 * y / (x + k1)) + alpha * v * (a2 - c2 * y / (x + k2))),
)

squares = (-b + (a1 - b * x_star) / (x + k1)) * u**2 - c2 * alpha / (x + k2) * v**2
centred = squares + (a2 * alpha / (x + k2) - c1 / (x + k1)) * u * v
separated = squares + (a2 * alpha / (x + k2) + c1 / (x + k1)) * (u**2 + v**2) / 2
prey_term = -b + (a1 - b * x_star) / k1 + c1 / k1
paper.claim(
    "18",
    chain(
        dV,
        "=",
        centred,
        "=",
        separated,
        "<=",
        prey_term * u**2 + (-c2 * alpha / (x + k2) + c1 / k1) * v**2,
        "<=",
        prey_term * u**2 + c1 / (k1 * (x + k2)) * (x + k2 - c2 * k2 / a2) * v**2,
    ),
    given=equilibrium,
    expect={2: "refuted"},
    scan={2: True},
    title={2: "The second equals sign"},
)
paper.claim(
    "18/corrected",
    centred <= separated,
    given=equilibrium,
    corrects="18/link-2",
    title="It holds as an inequality",
)

predator_term = mu * K + k2 - c2 * k2 / a2
paper.claim("19/x", prey_term < 0, given=eq_16)
paper.claim("19/y", solutions((mu > 1) & (predator_term < 0), [mu]), given=eq_17)
paper.claim(
    "19",
    dV <= prey_term * u**2 + c1 / (k1 * (x + k2)) * predator_term * v**2,
    given=[equilibrium, x <= mu * K],
    uses=["18/link-1", "18/corrected", "18/link-3", "18/link-4"],
    note="The scan has lost this number; it is given here to the display between (18) and (20).",
)

eq_20, eq_21 = Eq(k1, k2), a1 < b * (k1 + x_star)
paper.definition("20", "The first hypothesis of Corollary 8.")
paper.definition("21", "The second hypothesis of Corollary 8.")
paper.claim(
    "corollary-8",
    instant.globally_stable(E_star, lyapunov=V),
    given=[equilibrium, eq_20, eq_21],
    title="E* is globally stable without delay if k1 = k2",
    note="The corollary presupposes that a positive equilibrium exists.",
    steps=["theorem-7/positive-definite", "corollary-8/derivative", "corollary-8/negative"],
)
mixed = c1 * (k2 - k1) * x / (k1 * (x + k2) * (x + k1)) * u * v
estimate = (-b + (a1 - b * x_star) / k1) * u**2 - c2 * alpha / (x + k2) * v**2 + mixed
paper.claim(
    "corollary-8/derivative", chain(dV, "=", squares + mixed, "<=", estimate), given=equilibrium
)
paper.claim("corollary-8/negative", estimate < 0, given=[eq_20, eq_21, elsewhere])

# ----------------------------------------------------------------------------------------------
paper.section("5.3. Global stability of E* with delay")

eq_22 = a1 * k1 / c1 > Max(a1 / (2 * c2), 3 * a2 * k2 / (2 * c2))
paper.definition("22", "The hypothesis of Theorem 9.")
paper.claim(
    "theorem-9",
    model.globally_stable(),
    given=eq_22,
    sufficiently=["large b", "small r"],
    nonnegative="r",
    title="E* is globally stable for large b and small delay",
    note="The printed proof breaks at (32), so that (22) does not give (31). The theorem holds by "
    "another route: for large b, E* is globally and linearly stable without delay, and the system "
    "is permanent uniformly in small delays.",
    steps=[
        *["theorem-9/equilibrium", "23/X", "23/Y", "theorem-9/u", "theorem-9/lower-bound"],
        *["theorem-9/integrands", "theorem-9/upper-bound", "theorem-9/V1", "theorem-9/V1-estimate"],
        *["24", "25/integrand", "25/eventual-bound", "25", "theorem-9/V2", "theorem-9/sum"],
        *["26", "27", "28", "29", "30", "31", "32", "theorem-9/large-b", "theorem-9/small-r"],
        "theorem-9/conclusion",
    ],
)
paper.claim("theorem-9/equilibrium", eq_9, given=eq_22)

X, Y, w, phi1, phi2 = paper.real("X Y w phi1 phi2")
logarithmic = model.change_variables({x: x_star * exp(X), y: y_star * exp(Y)}, to=[X, Y])


def eX(time):
    return exp(X(time)) - 1


def eY(time):
    return exp(Y(time)) - 1


def x_at(time):
    return x_star * exp(X(time))


def Y_rate(time):
    """The second line of (23)."""
    then = time - r
    return -c2 * y_star / (x_at(then) + k2) * eY(then) + a2 * x_star / (x_at(then) + k2) * eX(then)


prey_slope = x_star * (-b + (a1 - b * x_star) / (x_at(t) + k1))
predation = c1 * y_star / (x_at(t) + k1)
crowding = c2 * y_star / (x_at(t - r) + k2)
paper.claim(
    "23/X", Eq(logarithmic.rate(X), prey_slope * eX(t) - predation * eY(t)), given=equilibrium
)
paper.claim("23/Y", Eq(logarithmic.rate(Y), Y_rate(t)), given=equilibrium)


def u_of(z):
    return exp(z) - z - 1


size = Max(abs(phi1), abs(phi2))
paper.claim("theorem-9/u", u_of(phi1) > 0, given=phi1 > 0)
paper.claim(
    "theorem-9/lower-bound",
    u_of(size) <= u_of(phi1) + u_of(phi2),
    expect="refuted",
    title="The lower bound for the functional",
    note="The function u is not even. The corrected bound serves the proof as well.",
)
paper.claim(
    "theorem-9/lower-bound-corrected",
    u_of(-size) <= u_of(phi1) + u_of(phi2),
    corrects="theorem-9/lower-bound",
    title="With u taken at minus the norm",
)

norm = paper.positive("norm")
widest = (exp(norm) - 1) ** 2
weights = c2 * y_star / k2 + a2 * x_star / k2
paper.claim(
    "theorem-9/integrands",
    (u_of(phi1) <= u_of(norm)) & ((exp(phi1) - 1) ** 2 <= widest) & (exp(phi1) <= exp(norm)),
    given=abs(phi1) <= norm,
    title="Bounds for the integrands of the functional",
)
first, second, third = (
    paper.function(name, domain="nonnegative", upper=bound)
    for name, bound in [
        ("f1", widest),
        ("f2", exp(norm) * weights * widest),
        ("f3", weights * widest),
    ]
)
integrals = (
    a2 * x_star / (2 * k2) * integral(first(s), s, -r, 0)
    + c2 * y_star / (2 * k2) * integral(integral(second(s), s, w, 0), w, -r, 0)
    + c2 / (2 * k2) * r * mu * L * integral(third(s), s, -r, 0)
)
spans = c2 * y_star * r**2 / (4 * k2) * exp(norm) + c2 / (2 * k2) * r**2 * mu * L
paper.claim(
    "theorem-9/upper-bound",
    (integrals >= 0) & (integrals <= widest * (a2 * x_star * r / (2 * k2) + weights * spans)),
    title="The functional lies between the sum of its values of u, and v at the norm",
    note="These are its three integrals, with any integrands that keep to those bounds.",
)

V1 = (
    integral(exp(s) - 1, s, 0, X)
    + integral(exp(s) - 1, s, 0, Y)
    + a2 * x_star / (2 * k2) * integral(eX(s) ** 2, s, t - r, t)
)
dV1 = logarithmic.derivative(V1)
paper.claim(
    "theorem-9/V1",
    Eq(
        dV1,
        prey_slope * eX(t) ** 2
        - predation * eY(t) * eX(t)
        - crowding * eY(t) * eY(t - r)
        + a2 * x_star / (x_at(t - r) + k2) * eY(t) * eX(t - r)
        + a2 * x_star / (2 * k2) * (eX(t) ** 2 - eX(t - r) ** 2),
    ),
    given=equilibrium,
    title="The derivative of the first part of the functional",
)

of_X = x_star * (-b + (a1 - b * x_star) / k1 + a2 / (2 * k2)) + c1 * y_star / (2 * k1)
of_Y = c1 * y_star / (2 * k1) + a2 * x_star / (2 * k2)
paper.claim(
    "theorem-9/V1-estimate",
    dV1 <= of_X * eX(t) ** 2 + of_Y * eY(t) ** 2 - crowding * eY(t) * eY(t - r),
    given=equilibrium,
)

change = exp(Y) - exp(Y(t - r))
bound_24 = of_X * eX(t) ** 2 + (of_Y - crowding) * eY(t) ** 2 + crowding * eY(t) * change
paper.claim(
    "24",
    dV1 <= bound_24,
    given=equilibrium,
    uses=["theorem-9/V1-estimate"],
    note="The integral of the derivative of exp(Y) is written here as its value.",
)


def deviation(time):
    return c2 * y_star / k2 * eY(time) ** 2 + a2 * x_star / k2 * eX(time) ** 2


memory = integral(exp(Y(s)) * deviation(s - r), s, t - r, t)
spread = mu * L * (c2 / (2 * k2) + a2 * x_star / (2 * k2 * y_star))
paper.claim(
    "25/integrand",
    eY(t) * exp(Y(s)) * Y_rate(s) <= spread * eY(t) ** 2 + exp(Y(s)) * deviation(s - r) / 2,
    given=y_star * exp(Y(s)) <= mu * L,
    title="The estimate under the integral, at each time s",
)
paper.claim(
    "25/eventual-bound",
    model.eventually_at_most(x, L),
    given=eq_22,
    expect="refuted",
    scan=True,
    title="The bound L for x, just before (25)",
)
paper.claim(
    "25/eventual-bound-corrected",
    model.eventually_at_most(y, L),
    given=eq_22,
    corrects="25/eventual-bound",
    title="L bounds y, which is what (25) uses",
)

delay_cost = c2 * mu * L * r / k2
bound_25 = (
    of_X * eX(t) ** 2
    + (of_Y - crowding + delay_cost * (c2 * y_star + a2 * x_star) / (2 * k2)) * eY(t) ** 2
    + c2 * y_star / (2 * k2) * memory
)
paper.claim(
    "25",
    bound_24 <= bound_25,
    given=eY(t) * change <= r * spread * eY(t) ** 2 + memory / 2,
    note="The hypothesis is the estimate under the integral, integrated over the delay.",
)

V2 = c2 * y_star / (2 * k2) * integral(
    integral(exp(Y(s)) * deviation(s - r), s, w, t), w, t - r, t
) + c2 / (2 * k2) * r * mu * L * integral(deviation(s), s, t - r, t)
V2_bound = -c2 * y_star / (2 * k2) * memory + c2 / (2 * k2) * r * mu * L * deviation(t)
paper.claim(
    "theorem-9/V2",
    chain(
        logarithmic.derivative(V2),
        "=",
        c2 * r / (2 * k2) * deviation(t - r) * (y_star * exp(Y) - mu * L) + V2_bound,
        "<=",
        V2_bound,
    ),
    given=y_star * exp(Y) < mu * L,
    title="The derivative of the second part of the functional",
)

left_26 = (
    -b * x_star * (k1 + x_star) / k1
    + a1 * x_star / k1
    + a2 * x_star / (2 * k2)
    + c1 * y_star / (2 * k1)
)
paper.claim(
    "theorem-9/sum",
    bound_25 + V2_bound
    <= (left_26 + c2 * a2 * x_star * r * mu * L / (2 * k2**2)) * eX(t) ** 2
    + (of_Y - crowding + delay_cost * (c2 * y_star / k2 + a2 * x_star / (2 * k2))) * eY(t) ** 2,
    title="The estimate for the derivative of the whole functional",
)

slope_28 = a2 * k1 / (c1 * k2) + 3 * a2 / c2
room_28 = 2 * a1 * k1 / c1 - 3 * a2 * k2 / c2
eq_28 = x_star * slope_28 < room_28
eq_29 = a1 * slope_28 < b * room_28
eq_30 = of_Y - c2 * y_star / (a1 / b + k2) < 0
eq_31 = c1 / k1 < c2 * (3 / (a1 / b + k2) - 1 / k2)

paper.claim(
    "26",
    Eq(left_26, 3 * c1 / (2 * k1) * a2 * (x_star + k2) / c2 - a1 + a2 * x_star / (2 * k2)),
    given=equilibrium,
    title="The left side of (26), rewritten by (10) and (11)",
)
paper.claim(
    "27",
    of_Y - c2 * y_star / (x(t - r) + k2) < 0,
    given=[eq_30, x(t - r) <= K],
    title="(30) gives (27)",
)
paper.claim(
    "28", equivalent(left_26 < 0, eq_28), given=equilibrium, title="(26) is equivalent to (28)"
)
paper.claim("29", eq_28, given=[equilibrium, eq_29], title="(29) gives (28)")
paper.claim(
    "30",
    equivalent(eq_30, c1 / k1 < c2 * (2 / (a1 / b + k2) + 1 / (x_star + k2) - 1 / k2)),
    given=equilibrium,
    title="(30), rewritten by (11)",
)
paper.claim("31", eq_30, given=[equilibrium, eq_31], title="(31) gives (30)")
paper.claim(
    "32",
    equivalent(eq_31, a1 * c1 * k2 / k1 + a1 * c2 < b * k2 / k1 * (2 * c2 * k1 - c1)),
    expect="refuted",
    title="(31) is equivalent to (32)",
)
paper.claim(
    "32/corrected",
    equivalent(eq_31, a1 * c1 * k2 / k1 + a1 * c2 < b * k2 / k1 * (2 * c2 * k1 - c1 * k2)),
    corrects="32",
    title="With c1 k2 for c1 in the last bracket",
)
paper.claim(
    "theorem-9/large-b",
    eq_29 & eq_31,
    given=eq_22,
    sufficiently="large b",
    expect="refuted",
    title="Under (22), a large b gives (29) and (31)",
    note="The cause is the slip in (32).",
)
paper.claim(
    "theorem-9/large-b-corrected",
    eq_29 & eq_31,
    given=a1 * k1 / c1 > Max(a1 * k2 / (2 * c2), 3 * a2 * k2 / (2 * c2)),
    sufficiently="large b",
    corrects="theorem-9/large-b",
    title="With a1 k2 for a1 in the first term of the maximum in (22)",
)
paper.claim(
    "theorem-9/small-r",
    (left_26 + c2 * a2 * x_star * r * mu * L / (2 * k2**2) < 0)
    & (
        of_Y
        - c2 * y_star / (a1 / b + k2)
        + delay_cost * (c2 * y_star / k2 + a2 * x_star / (2 * k2))
        < 0
    ),
    given=[left_26 < 0, eq_30],
    sufficiently="small r",
    title="Under (26) and (30), for small r the derivative is negative definite",
)
paper.claim(
    "theorem-9/conclusion",
    model.globally_stable(),
    given=[eq_29, eq_31],
    sufficiently="small r",
    nonnegative="r",
    title="Under (29) and (31), E* is globally stable for small delay",
)

for number, values, title in [
    (1, {a2: 1, k2: 1, b: 10}, "An instance that meets (22) and (31)"),
    (2, {a2: 0.25, k2: 4, b: 20}, "An instance that meets (22) and (32), but not (31)"),
]:
    instance = model.subs({a1: 2, c1: 1, c2: 1, k1: 1, r: 0.1} | values)
    paper.claim(
        f"theorem-9/instance-{number}",
        instance.globally_stable(),
        expect="tested",
        printed=False,
        title=title,
    )

# ----------------------------------------------------------------------------------------------
paper.section("6. The delay and local stability of E*")

A11 = paper.let("A11", -b * x_star + c1 * x_star * y_star / (x_star + k1) ** 2)
A12 = paper.let("A12", -c1 * x_star / (x_star + k1))
A21 = paper.let("A21", a2**2 / c2)
A22 = paper.let("A22", -a2)
D = A11 * A22 - A12 * A21

for part, lag, printed in [
    ("present", 0, [[A11, A12], [0, 0]]),
    ("delayed", r, [[0, 0], [A21, A22]]),
]:
    paper.claim(
        f"33/{part}", Eq(model.jacobian(at=E_star, lag=lag), Matrix(printed)), given=equilibrium
    )

P, Q = lam**2 - A11 * lam, -A22 * lam + D
characteristic = model.characteristic(lam, at=E_star)
paper.claim("34", Eq(characteristic, P + Q * exp(-lam * r)), given=equilibrium)

eq_35 = a1 < b * k1
J = instant.jacobian(at=E_star)
paper.claim(
    "35",
    instant.locally_stable(E_star),
    given=[equilibrium, eq_35],
    title="Under (35), E* is stable without delay",
    steps=["35/trace", "35/determinant"],
)
paper.claim("35/trace", chain(J.trace(), "=", A11 + A22, "<", 0), given=[equilibrium, eq_35])
paper.claim("35/determinant", chain(J.det(), "=", D, ">", 0), given=[equilibrium, eq_35])

F = omega**4 + (A11**2 - A22**2) * omega**2 - D**2
paper.claim("34/F", Eq(squared_modulus(P) - squared_modulus(Q), F))
paper.claim("34/no-zero-root", Ne(characteristic.subs({lam: 0}), 0), given=[equilibrium, eq_35])
paper.claim("34/root-of-F", solutions(Eq(F, 0), [omega]), given=[equilibrium, eq_35])

# At lambda = i omega, (34) is linear in the cosine and sine of omega r, and (35) makes the sine
# positive.
r0 = paper.let("r0", acos(-A12 * A21 * omega**2 / (D**2 + A22**2 * omega**2)) / omega)
crossing = [equilibrium, eq_35, Eq(F, 0)]
paper.claim(
    "critical-delay/above",
    model.unstable(E_star),
    given=[*crossing, r > r0],
    title="E* is unstable beyond the critical delay r0",
    note="The paper does not give the formula for r0.",
    steps=["34", "34/F", "34/no-zero-root", "34/root-of-F"],
)
paper.claim(
    "critical-delay/below",
    model.locally_stable(E_star),
    given=[*crossing, r < r0],
    printed=False,
    title="E* is stable below the critical delay r0",
)
