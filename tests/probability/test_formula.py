"""Typed formulas: what they compute, what they refuse, and the bounds that can be proved for them."""

import math

import numpy as np
import pytest

from baliza.probability.formula import FormulaError, parse_formula
from baliza.probability.ranges import formula_range


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -4),
        ("2^3^2", 512),
        ("x^-1 + (-x)^3 + x**4", 8.5),
        ("8/x/2 - 1 - 1", 0),
        ("1e-3*x + .5 + 1.", 1.502),
        ("0,5*x + sqrt(0,25)", 1.5),
        ("max(0,5*x)", 10),
        ("max(0,5*x; 0,25)", 1),
        ("where(x>1,2,3) + (x <= 1) + (x == 2) + (x != 2)", 3),
        ("log(exp(x)) + log10(100) + abs(-1) + min(x, 1, 3)", 6),
        ("sin(pi/2) + cos(0) + tan(0) + asin(1) + acos(1) + atan(1)", 2 + 0.75 * math.pi),
        ("erf(x) + erfc(x)", 1),
        ("3 × x − 1", 5),
        (" + ".join(["x"] * 3000), 6000),
    ],
    ids=lambda value: str(value)[:20],
)
def test_arithmetic(text, expected):
    assert parse_formula(text, ["x"])({"x": np.array([2.0])}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("load - resistence", 7, "did you mean “resistance”"),
        ("load +", 6, "ends where"),
        ("2 load", 2, "operator"),
        ("(load - 1", 0, "never closed"),
        ("load - 1)", 8, "not expected"),
        ("load * / 2", 7, "expected a number"),
        ("sqr(load)", 0, "sqrt"),
        ("ln(load)", 0, "written log"),
        ("where(load, 1)", 0, "three arguments"),
        ("max(load, 0,5)", 11, "one number or two"),
        ("1 < load < 2", 9, "chained"),
        ("load.real", 4, "no meaning"),
        ("load[0]", 4, "no meaning"),
        ("1e999", 0, "too large"),
        ("  ", 0, "empty"),
        ("(" * 500 + "load" + ")" * 500, 51, "nested"),
        ("-" * 5000 + "load", 51, "nested"),
        ("2" + "^2" * 5000, 102, "nested"),
        ("load+" * 5000, 20_000, "at most 20,000 characters"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_refused_with_its_position(text, position, words):
    with pytest.raises(FormulaError, match=words) as caught:
        parse_formula(text, ["load", "resistance"])
    assert caught.value.position == position
    assert f"position {position + 1}:" in str(caught.value)


def test_a_comma_that_might_be_decimal_is_pointed_out():
    assert "“0,5” was read as two" in str(parse_formula("max(x,0,5)").warnings[0])


@pytest.mark.parametrize("text", ["sqrt(x) > 1", "where(log(x) > 0, 1, 2)", "max(sqrt(x), 1)", "x^0.5", "0*x/0"])
def test_an_undefined_part_is_never_hidden(text):
    assert np.isnan(parse_formula(text)({"x": np.array([-1.0])})).all()


def test_where_guards_an_undefined_branch():
    assert parse_formula("where(x > 0, sqrt(x), 7)")({"x": np.array([-1.0, 4])}).tolist() == [7, 2]


def test_branches_are_the_pieces_that_min_max_and_where_choose_from():
    found = parse_formula("1 - max(a, where(c > 0, 2*b, c))").branches()
    assert set(found) == {parse_formula(text) for text in ("1 - a", "1 - 2*b", "1 - c")}


def test_a_proved_range_holds_every_value_of_random_formulas():
    rng = np.random.default_rng(1)
    forms = ["({}+{})", "({}-{})", "({}*{})", "({}/{})", "({}^{})", "min({}, {})", "max({}, {})", "where(a>0, {}, {})"]
    forms += [f"{name}({{}})" for name in ("sqrt", "exp", "log", "abs", "acos", "atan", "erfc", "tan", "-")]

    def formula(depth):
        if not depth or rng.random() < 0.2:
            return rng.choice(["a", "b", "c", "d", "2", "3", "0.5", "(-2)"])
        return rng.choice(forms).format(formula(depth - 1), formula(depth - 1))

    ranges = {"a": (-1, 2), "b": (0, math.inf), "c": (0.2, 0.9), "d": (-3, 0)}
    values = {name: rng.uniform(low, min(high, 5), 300) for name, (low, high) in ranges.items()}
    bounded = 0
    for text in (formula(3) for _ in range(1500)):
        low, high = formula_range(parse_formula(text), ranges)
        if low > 0 or high <= 0:
            bounded += 1
            g = parse_formula(text)(values)
            assert np.all(g >= low * (1 - 1e-12) if low > 0 else g <= high * (1 - 1e-12)), text
    assert bounded > 300


@pytest.mark.parametrize(("text", "warned"), [("1,500", True), ("40.000", True), ("0,500", False), ("1.645", False)])
def test_a_number_that_looks_like_thousands_gets_a_warning(text, warned):
    formula = parse_formula(f"2*{text}")
    assert formula({}) == 2 * float(text.replace(",", "."))
    assert bool(formula.warnings) == warned
