"""Made-up problems that defeat the usual methods, each with a probability known in closed form or by one integral."""

import math

import numpy as np
from scipy import integrate, special, stats

from baliza.probability.formula import parse_formula
from baliza.probability.joint import Joint
from baliza.probability.problem import Problem
from baliza.probability.variables import Variable

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}


def tail(beta):
    return special.ndtr(-beta)


def problem(g, variables=2, correlations=(), system="series", law=NORMAL):
    """`variables` is a count of alike variables x1, x2…, or their declarations. `g` is text, or several, or Python."""
    if isinstance(variables, int):
        variables = {f"x{i + 1}": law for i in range(variables)}
    joint = Joint({name: Variable.parse(given) for name, given in variables.items()}, correlations)
    if isinstance(g, list):
        return Problem(joint, {f"g{i}": parse_formula(text) for i, text in enumerate(g)}, system)
    return Problem(joint, parse_formula(g) if isinstance(g, str) else g)


def each(pattern, count, between=" + ", first=1):
    return between.join(pattern.format(i=i) for i in range(first, count + 1))


def opaque(text):
    """The same formula as a plain function, whose branches and bounds cannot be seen."""
    formula = parse_formula(text)
    return lambda values: formula(values)


def over(law, function, low, high):
    return integrate.quad(lambda x: law.pdf(x) * function(x), low, high, epsabs=0, epsrel=1e-8, limit=300)[0]


def equicorrelated(count, rho, beta):
    return over(stats.norm, lambda z: tail((beta - math.sqrt(rho) * z) / math.sqrt(1 - rho)) ** count, -10, 15)


def fibres(values):
    """Daniels' bundle of five fibres under a load of 0.1."""
    strengths = np.sort(list(values.values()), axis=0)
    return (strengths * np.arange(5, 0, -1)[:, None]).max(axis=0) - 0.1


def fibres_exact():
    """P(the k-th weakest is below 0.1/(6 − k) for every k), for uniform strengths, by Steck's determinant."""
    bounds = [0.1 / (5 - k) for k in range(5)]
    rows = [
        [bounds[i] ** (j - i + 1) / math.factorial(j - i + 1) if j >= i - 1 else 0 for j in range(5)] for i in range(5)
    ]
    return 120 * np.linalg.det(rows)


UNIFORM = {"distribution": "uniform", "lower": 0, "upper": 1}
EXPONENTIAL = {"distribution": "exponential", "mean": 1}
CLOSE = [(f"x{i}", f"x{j}", 0.5) for i in range(1, 7) for j in range(1, i)]
AWKWARD = {
    "outside a circle": lambda: (problem("36 - x1^2 - x2^2"), math.exp(-18)),
    "outside a sphere of 10": lambda: (problem(f"50 - ({each('x{i}^2', 10)})", 10), stats.chi2.sf(50, 10)),
    "outside a sphere of 100": lambda: (problem(f"190 - ({each('x{i}^2', 100)})", 100), stats.chi2.sf(190, 100)),
    "inside a sphere of 20": lambda: (problem(f"{each('x{i}^2', 20)} - 2", 20), stats.chi2.cdf(2, 20)),
    "small island": lambda: (problem("(x1 - 3)^2 + (x2 - 3)^2 - 0.01"), stats.ncx2.cdf(0.01, 2, 18)),
    "hidden island": lambda: (
        problem(opaque("min(5 - x1, 1000*((x1 + 3)^2 + (x2 - 3)^2 - 0.01))")),
        tail(5) + stats.ncx2.cdf(0.01, 2, 18),
    ),
    "thin band": lambda: (problem("abs(x1 + x2 - 4) - 0.001", 3), tail(3.999 / 2**0.5) - tail(4.001 / 2**0.5)),
    "thin ring": lambda: (
        problem("abs(sqrt(x1^2 + x2^2) - 4) - 0.005"),
        math.exp(-(3.995**2) / 2) - math.exp(-(4.005**2) / 2),
    ),
    "stripes": lambda: (
        problem("max(4 - x1, sin(20*x2))"),
        tail(4) / 2,
    ),
    "pass or fail": lambda: (problem(opaque(f"where({each('x{i}', 30)} > 5.5*sqrt(30), -1, 1)"), 30), tail(5.5)),
    "decoy in 50": lambda: (
        problem(opaque(f"min(0.01*(6 - x1), exp(3*(4.8 - ({each('x{i}', 50, first=2)})/7)) - 1)"), 50),
        tail(6) + tail(4.8),
    ),
    "largest of 40": lambda: (
        problem(opaque(f"5 - max({each('abs(x{i})', 40, ', ')})"), 40),
        1 - (1 - 2 * tail(5)) ** 40,
    ),
    "series of 100": lambda: (problem(each("5.2 - x{i}", 100, "|").split("|"), 100), 1 - (1 - tail(5.2)) ** 100),
    "parallel of 10": lambda: (problem(each("1 - x{i}", 10, "|").split("|"), 10, system="parallel"), tail(1) ** 10),
    "correlated parallel": lambda: (
        problem(each("3 - x{i}", 6, "|").split("|"), 6, CLOSE, "parallel"),
        equicorrelated(6, 0.5, 3),
    ),
    "64 corners": lambda: (problem(f"2 - min({each('abs(x{i})', 6, ', ')})", 6), (2 * tail(2)) ** 6),
    "three of ten": lambda: (problem(f"2.5 - ({each('(x{i} > 3)', 10)})", 10), stats.binom.sf(2, 10, tail(3))),
    "saddle": lambda: (
        problem("6 - x2 - 0.4*x1^2"),
        2 * over(stats.norm, lambda x: tail(6 - 0.4 * x**2), 0, 12),
    ),
    "two products": lambda: (problem("15 - x1*x2 - x3*x4", 4), math.exp(-15) / 2),
    "corner of a cube": lambda: (problem(f"{each('x{i}', 8)} - 0.5", 8, law=UNIFORM), 0.5**8 / math.factorial(8)),
    "sum of 50 exponentials": lambda: (
        problem(f"100 - ({each('x{i}', 50)})", 50, law=EXPONENTIAL),
        stats.gamma.sf(100, 50),
    ),
    "heavy tails": lambda: (  # the sum of n Lévy variables is n² times one
        problem(f"1e14 - ({each('x{i}', 8)})", 8, law={"distribution": "pearson5", "shape": 0.5, "scale": 0.5}),
        stats.levy.sf(1e14 / 64),
    ),
    "bundle of fibres": lambda: (problem(fibres, 5, law=UNIFORM), fibres_exact()),
    "beta 12": lambda: (problem("12*sqrt(3) - x1 - x2 - x3", 3), tail(12)),
    "beta 30": lambda: (problem("30 - x1"), tail(30)),
    "rare survival": lambda: (problem("x1^2 + x2^2 - 30"), 1 - math.exp(-15)),
    "undefined far out": lambda: (problem("sqrt(x1 + 4.5) + 10 - x2"), tail(4.5)),
    "plane of 300": lambda: (problem(f"5*sqrt(300) - ({each('x{i}', 300)})", 300), tail(5)),
}
SLOW = {  # a second or more each, so they are left to the benchmark
    *("largest of 40", "series of 100", "parallel of 10", "64 corners", "three of ten"),
    *("sum of 50 exponentials", "heavy tails", "plane of 300", "thin ring"),
}
