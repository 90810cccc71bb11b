"""Claims in words and formulas, exactly as they were read."""

from collections.abc import Iterable, Sequence
from decimal import Context
from fractions import Fraction

from verify.kernel.models import Behaviour, Coefficient, Model
from verify.kernel.syntax.obligations import Limits, Point, Symbols
from verify.kernel.syntax.terms import (
    TIME,
    ZERO,
    At,
    Domain,
    Labelled,
    Mul,
    Named,
    Node,
    Num,
    Pow,
    Sym,
    Term,
    eq,
)
from verify.kernel.syntax.trees import walk
from verify.language.claims import (
    Claim,
    Contradiction,
    Equivalence,
    Holds,
    Hypothesis,
    MatrixEquality,
    PrintedDecimal,
    Property,
    Solutions,
    Statement,
    Unchecked,
    Unreadable,
)
from verify.logic.typesetting import latex
from verify.report.document import (
    Block,
    Display,
    Line,
    Paragraph,
    Tex,
    joined,
    listing,
    paragraph,
)
from verify.report.lettering import lettered

_MOST_ZEROS = 4
"""More than these are hard to count."""
_DOMAINS = {
    Domain.POSITIVE: "positive",
    Domain.NONNEGATIVE: "non-negative",
    Domain.REAL: "real",
}
_OF_EQUILIBRIUM = {
    Behaviour.LOCALLY_STABLE: "locally asymptotically stable",
    Behaviour.UNSTABLE: "unstable",
    Behaviour.UNIFORMLY_STABLE: "uniformly stable",
    Behaviour.GLOBALLY_ATTRACTIVE: "globally attractive",
    Behaviour.GLOBALLY_STABLE: "globally asymptotically stable",
}


def statement_blocks(statement: Statement) -> tuple[Block, ...]:
    match statement:
        case Holds(formula):
            return (Display(formula),)
        case MatrixEquality(left, right):
            return (Display(_matrices(left, right)),)
        case Equivalence(left, right):
            return (Display(left), paragraph("if and only if"), Display(right))
        case Solutions(_, condition):
            return (paragraph("Statement: ", *statement_line(statement)[:-1]), Display(condition))
        case Unreadable():
            return ()
    return (paragraph("Statement: ", *statement_line(statement), "."),)


def statement_line(statement: Statement) -> Line:
    """As a clause, without a capital or a full stop."""
    match statement:
        case Holds(formula):
            return (formula,)
        case Contradiction(conditions):
            named = listing(condition.formula for condition in conditions)
            return (*named, " cannot hold together" if len(conditions) > 1 else " cannot hold")
        case Equivalence(left, right):
            return (left, " if and only if ", right)
        case MatrixEquality(left, right):
            return (_matrices(left, right),)
        case Solutions(unknowns, condition, count):
            number = {None: "at least one", 0: "no", 1: "exactly one"}.get(count)
            start = f"there is {number} solution" if number else f"there are {count} solutions"
            exactly = start.replace("are ", "are exactly ")
            return (exactly, ", in ", *domains_line(unknowns), ", of ", condition)
        case PrintedDecimal(term, printed):
            return (term, f" is {printed}, to the digits printed")
        case Property():
            denial = "it is never the case that " if statement.negated else ""
            return (denial, *_behaviour(statement))
        case Unchecked(text, _):
            return (text.rstrip("."),)
        case Unreadable():
            return ("the claim could not be read",)


def _behaviour(claimed: Property) -> Line:
    species = listing(map(Sym, claimed.species)) or ("every state",)
    along = "along every solution, "
    quantity = species if claimed.quantity is None else (claimed.quantity,)
    bound = () if claimed.bound is None else (claimed.bound,)
    ending = "" if len(claimed.species) > 1 else "s"
    match claimed.behaviour:
        case Behaviour.POSITIVE:
            return (along, *species, f" stay{ending} positive")
        case Behaviour.BOUNDED:
            return (along, *species, f" stay{ending} bounded")
        case Behaviour.EXTINCT:
            return (along, *species, f" tend{ending} to zero")
        case Behaviour.PERMANENT:
            return ("the system is permanent", *((" in ", *species) if claimed.species else ()))
        case Behaviour.EVENTUALLY_AT_MOST:
            return (along, "the upper limit of ", *quantity, " is at most ", *bound)
        case Behaviour.EVENTUALLY_AT_LEAST:
            return (along, "the lower limit of ", *quantity, " is at least ", *bound)
    quality = _OF_EQUILIBRIUM[claimed.behaviour]
    if claimed.at is None:
        return (f"there is exactly one positive equilibrium, and it is {quality}",)
    return ("the equilibrium ", *point_line(claimed.at), f" is {quality}")


def _matrices(*sides: Sequence[Sequence[Term]]) -> Tex:
    bodies = (r" \\ ".join(" & ".join(map(latex, row)) for row in rows) for rows in sides)
    texts = ("; ".join(", ".join(map(lettered, row)) for row in rows) for rows in sides)
    return Tex(
        " = ".join(rf"\begin{{pmatrix}} {body} \end{{pmatrix}}" for body in bodies),
        " = ".join(f"[{text}]" for text in texts),
    )


def _series(nodes: Sequence[Node]) -> Tex:
    """One formula and not several, since GitHub typesets only so many on a page."""
    return Tex(r",\; ".join(map(latex, nodes)), ", ".join(map(lettered, nodes)))


def point_line(point: Point) -> Line:
    return joined((eq(Sym(name), _legible(value)),) for name, value in point)


def power_of_ten(node: Node) -> Term | None:
    """30000000 as 3*10^7, and 1/1000000 as 10^-6. None for anything but such a round number."""
    if not isinstance(node, Num) or node.value <= 0:
        return None
    decimal = Context(prec=3).divide(*node.value.as_integer_ratio()).normalize()
    exponent = int(decimal.as_tuple().exponent)
    if decimal != node.value or min(abs(exponent), abs(decimal.adjusted())) <= _MOST_ZEROS:
        return None
    power = Pow(Num(Fraction(10)), Num(Fraction(exponent)))
    digits = Fraction(decimal.scaleb(-exponent))
    return power if digits == 1 else Mul((Num(digits), power))


def _legible(value: Term) -> Term:
    """A long fraction as the power of ten or the decimal that equals it, if there is one."""
    if (power := power_of_ten(value)) is not None:
        return power
    if not isinstance(value, Num) or value.value.denominator <= 1000:
        return value
    digits = Context(prec=20).divide(*value.value.as_integer_ratio())
    return (
        Num(value.value, f"{digits:f}")
        if digits == value.value and abs(digits.adjusted()) < 12
        else value
    )


def domains_line(symbols: Symbols) -> Line:
    groups = (
        (word, [Sym(name) for name, own in symbols if own is domain])
        for domain, word in _DOMAINS.items()
    )
    return joined(((f"{word} ", _series(names)) for word, names in groups if names), "; ")


def limits_line(limits: Limits) -> Line:
    return joined(((Sym(x), f" is {size.value} enough") for x, size in limits), ", and then ")


def hypothesis_line(hypothesis: Hypothesis) -> Line:
    formula = hypothesis.formula
    if isinstance(formula, Labelled):
        return (formula, ": ", formula.body)
    if hypothesis.written.strip("()").isidentifier():
        return (f"{hypothesis.written}: ", formula)
    return (formula,)


def hypothesis_named(claim: Claim, written: str) -> Node | str:
    """A short way to cite the hypothesis that advice names as `written`."""
    for hypothesis in claim.hypotheses:
        if hypothesis.written == written and not written.strip("()").isidentifier():
            return hypothesis.formula
        if hypothesis.written == written and isinstance(hypothesis.formula, Labelled):
            return hypothesis.formula
    return written


def statement_nodes(statement: Statement) -> tuple[Node, ...]:
    match statement:
        case Holds(formula) | Solutions(_, formula):
            return (formula,)
        case Contradiction(conditions):
            return tuple(condition.formula for condition in conditions)
        case Equivalence(left, right):
            return (left, right)
        case MatrixEquality(left, right):
            return tuple(term for row in (*left, *right) for term in row)
        case PrintedDecimal(term):
            return (term,)
        case Property(at=at, quantity=quantity, bound=bound):
            terms = (*(value for _, value in at or ()), quantity, bound)
            return tuple(term for term in terms if term is not None)
    return ()


def claim_nodes(claim: Claim) -> tuple[Node, ...]:
    return (*statement_nodes(claim.statement), *(h.formula for h in claim.hypotheses))


def abbreviations(nodes: Iterable[Node]) -> tuple[Named | Labelled, ...]:
    parts = (part for node in nodes for part in walk(node))
    return tuple(dict.fromkeys(part for part in parts if isinstance(part, Named | Labelled)))


def definition(abbreviation: Named | Labelled) -> Line:
    if isinstance(abbreviation, Named):
        return (eq(abbreviation, abbreviation.body),)
    return (abbreviation, ": ", abbreviation.body)


def function_lines(functions: Iterable[Coefficient]) -> list[Line]:
    """Functions of which the same is demanded share a line."""
    groups: dict[Line, list[Node]] = {}
    for function in functions:
        groups.setdefault(_demands(function), []).append(At(function.name, TIME))
    return [
        (
            *listing(alike),
            " are any functions that are " if alike[1:] else " is any function that is ",
            *demands,
        )
        for demands, alike in groups.items()
    ]


def _demands(function: Coefficient) -> Line:
    demands: list[Line] = [(f"continuous and {_DOMAINS[function.domain]}",)]
    if function.lower is not None:
        demands.append(("at least ", function.lower))
    if function.upper is not None:
        demands.append(("at most ", function.upper))
    elif function.bounded:
        demands.append(("bounded",))
    if function.weakly_integrally_positive:
        demands.append(("weakly integrally positive",))
    if function.condition:
        demands.append((function.condition,))
    return joined(demands)


def model_blocks(model: Model) -> tuple[Block, ...]:
    equations = [
        Display(
            Tex(
                rf"\frac{{d{latex(Sym(state.name))}}}{{dt}} = {latex(state.rate)}",
                f"d{lettered(Sym(state.name))}/dt = {lettered(state.rate)}",
            )
        )
        for state in model.states
    ]
    remarks: list[Line] = [
        ("Initial data: ", *domains_line(tuple((s.name, s.domain) for s in model.states))),
        *((eq(At(s.name, ZERO), s.start),) for s in model.states if s.start is not None),
        *function_lines(model.coefficients),
        *map(definition, abbreviations(state.rate for state in model.states)),
    ]
    return (*equations, Paragraph((*joined(remarks, "; "), ".")))
