"""Several variables with Pearson correlations, joined by a normal copula (Nataf; Liu & Der Kiureghian, 1986)."""

import functools
import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import msg
from baliza.core.study import Floats
from baliza.probability.laws import Constant, Law, Normal
from baliza.probability.normal import FARTHEST, bisect, log_density
from baliza.probability.variables import Variable

Correlations = tuple[tuple[str, str, float], ...]
Values = dict[str, Any]  # by name: an array for each random variable, a float for each constant
_GRID = np.linspace(-FARTHEST, FARTHEST, 1875)
_TERMS = 100


class Joint:
    """Maps independent standard normal blocks `u`, of shape (dimension, n), to the variables' values.

    Refuses correlations that cannot hold, with an InputError at the field "correlations".

    >>> joint = Joint({"R": Variable(distribution="normal", mean=4, std=1), "S": Variable.parse(2)})
    >>> joint.names, joint.from_normal(np.array([[-1.0, 0.5]]))
    (('R',), {'S': 2.0, 'R': array([3. , 4.5])})
    """

    def __init__(self, variables: Mapping[str, Variable | Law], correlations: Iterable[Sequence[Any]] = ()) -> None:
        every = {name: item if isinstance(item, Law) else item.law() for name, item in variables.items()}
        self.constants = {name: np.float64(law.mean).item() for name, law in every.items() if isinstance(law, Constant)}
        self.laws = {name: law for name, law in every.items() if name not in self.constants}
        self.names = tuple(self.laws)
        self.dimension = len(self.names)
        self.correlation, self.normal_correlation = np.eye(self.dimension), np.eye(self.dimension)
        self.correlated = False
        seen: set[frozenset[str]] = set()
        for row, (first, second, rho) in enumerate(correlations):
            try:
                _check_pair(first, second, rho, every, seen)
                if rho and first in self.laws and second in self.laws:
                    self._correlate(first, second, rho)
            except InputError as error:
                raise error.within("correlations", row) from None
        self.cholesky = self._factor() if self.correlated else self.normal_correlation

    def _correlate(self, first: str, second: str, rho: float) -> None:
        a, b = self.laws[first], self.laws[second]
        for name in (first, second):
            if math.isinf(self.laws[name].std):
                raise InputError(msg("{name} has no finite variance, so it has no Pearson correlation", name=name))
        low, high = reachable(a, b)
        if not low < rho < high:
            raise InputError(
                msg(
                    "the distributions of {first} and {second} can only have a correlation between {low:.4f} and "
                    "{high:.4f}; found {rho}",
                    first=first,
                    second=second,
                    low=low,
                    high=high,
                    rho=rho,
                )
            )
        i, j = self.names.index(first), self.names.index(second)
        self.correlation[i, j] = self.correlation[j, i] = rho
        self.normal_correlation[i, j] = self.normal_correlation[j, i] = normal_correlation(a, b, rho)
        self.correlated = True

    def _factor(self) -> Floats:
        if culprits := _conflict(self.correlation):
            text = msg(
                "the correlations among {names} contradict one another (their matrix is not positive definite); "
                "weaken them, or fill in the pairs left at zero",
                names=[self.names[i] for i in culprits],
            )
            raise InputError(text, "correlations")
        if culprits := _conflict(self.normal_correlation):
            text = msg(
                "the correlations among {names} are too strong for their distributions (the Nataf matrix is not "
                "positive definite); weaken them",
                names=[self.names[i] for i in culprits],
            )
            raise InputError(text, "correlations")
        return np.linalg.cholesky(self.normal_correlation).astype(float)

    def correlate(self, u: Floats) -> Floats:
        """The correlated normal scores z = L·u, one row for each variable."""
        if not self.correlated:
            return u
        # BLAS would start threads of its own for a wide block, and they fight those of the sampler.
        return np.einsum("ij,j...->i...", self.cholesky, u)

    def from_normal(self, u: Floats, only: Container[str] | None = None) -> Values:
        z, values = self.correlate(u), dict(self.constants)
        for i, (name, law) in enumerate(self.laws.items()):
            if only is None or name in only:
                values[name] = law.from_normal(z[i])
        return values

    def to_normal(self, values: Mapping[str, Any]) -> Floats:
        z = np.array([law.to_normal(values[name]) for name, law in self.laws.items()])
        return np.linalg.solve(self.cholesky, z) if self.correlated else z

    def sample(self, rng: np.random.Generator, n: int) -> Values:
        return self.from_normal(rng.standard_normal((self.dimension, n)))


def _check_pair(first: str, second: str, rho: float, known: Mapping[str, Law], seen: set[frozenset[str]]) -> None:
    for name in (first, second):
        if name not in known:
            raise InputError(unknown(name, known))
    if first == second:
        raise InputError(msg("a correlation needs two different variables"))
    if frozenset((first, second)) in seen:
        raise InputError(msg("the pair {first}, {second} is given twice", first=first, second=second))
    if not -1 < rho < 1:
        raise InputError(
            msg("a correlation must be above -1 and below 1 (at ±1, use one variable for both); found {rho}", rho=rho)
        )
    seen.add(frozenset((first, second)))


def _conflict(matrix: Floats) -> list[int]:
    """A set of variables whose correlations cannot hold together, with none to spare; empty if all can."""

    def holds(members: list[int]) -> bool:
        return bool(np.linalg.eigvalsh(matrix[np.ix_(members, members)])[0] > 1e-12)

    members = [i for i, row in enumerate(matrix) if np.count_nonzero(row) > 1]
    if holds(members):
        return []
    for candidate in list(members):
        rest = [i for i in members if i != candidate]
        if not holds(rest):
            members = rest
    return members


@functools.cache
def _hermite_functions() -> Floats:
    """Rows k = 1, 2…: He_k(u)·√(φ(u)·Δu/k!), which are orthonormal on the grid."""
    rows = [np.zeros_like(_GRID), np.exp(log_density(_GRID) / 2) * math.sqrt(_GRID[1] - _GRID[0])]
    for k in range(1, _TERMS + 1):
        rows.append((_GRID * rows[-1] - math.sqrt(k - 1) * rows[-2]) / math.sqrt(k))
    return np.array(rows[1:])


@functools.lru_cache(maxsize=512)
def _expansion(law: Law) -> Floats:
    """The coefficients of the standardised quantile (x(u) − mean)/std in Hermite polynomials, from order 0."""
    if isinstance(law, Normal):
        return np.eye(_TERMS + 1)[1]
    functions = _hermite_functions()
    with np.errstate(all="ignore"):
        weighted = np.nan_to_num((law.from_normal(_GRID) - law.mean) / law.std * functions[0], posinf=0, neginf=0)
    return np.einsum("kj,j->k", functions, weighted)


def reachable(a: Law, b: Law) -> tuple[float, float]:
    """The lowest and highest Pearson correlation that two laws can have."""
    terms = _expansion(a) * _expansion(b)
    return max(float(terms[::2].sum() - terms[1::2].sum()), -1.0), min(float(terms.sum()), 1.0)


@functools.lru_cache(maxsize=4096)
def normal_correlation(a: Law, b: Law, rho: float) -> float:
    """The correlation r of the normal scores that gives Pearson's `rho`: ρ = Σ aₖ·bₖ·rᵏ (Mehler's formula)."""
    terms, powers = _expansion(a) * _expansion(b), np.arange(_TERMS + 1)
    return float(bisect(lambda r: terms @ r**powers - rho, -1.0, 1.0, steps=50))
