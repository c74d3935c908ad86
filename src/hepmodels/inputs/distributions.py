"""Distributions for uncertain inputs, from their parameters or from a printed range.

`from_range(base, low, high)` reads the range as a 95% interval, except for the uniform and the
triangular, where it is the whole span.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from math import exp, log
from typing import Self

import numpy as np
from scipy.special import betaincinv, expit, gammaincinv, logit, ndtri

from hepmodels.errors import Array, InputError, require_number

WIDTH_95 = 2 * 1.959963984540054
"""Standard deviations in a normal distribution's central 95%."""


@dataclass(frozen=True)
class Distribution(ABC):
    """What every distribution offers: its mean, and draws."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """The average of the draws, in the long run."""

    @abstractmethod
    def sample(self, rng: np.random.Generator, size: int) -> Array:
        """Return `size` draws."""

    @abstractmethod
    def quantile(self, shares: Array) -> Array:
        """The values below which these shares of the draws fall."""

    @classmethod
    def from_range(cls, base: float, low: float, high: float) -> Self:
        """Fit the distribution to a base value and its range."""
        require_number("The range", [base, low, high])
        if not (low <= base <= high and low < high):
            raise InputError(f"The range {low:g} to {high:g} must rise and contain {base:g}.")
        return cls._fit(base, low, high)

    @classmethod
    @abstractmethod
    def _fit(cls, base: float, low: float, high: float) -> Self: ...

    def _require(self, *positive: str) -> None:
        for field in fields(self):
            what = f"The {field.name} of a {type(self).__name__} distribution"
            value = require_number(what, getattr(self, field.name))
            if field.name in positive and value <= 0:
                raise InputError(f"{what} is {value:g}; it must be above 0.")


@dataclass(frozen=True)
class Beta(Distribution):
    """For a proportion. From a range, the base value is the mean."""

    alpha: float
    beta: float

    def __post_init__(self) -> None:
        self._require("alpha", "beta")

    @property
    def mean(self) -> float:
        return self.alpha / (self.alpha + self.beta)

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.beta(self.alpha, self.beta, size)

    def quantile(self, shares: Array) -> Array:
        return betaincinv(self.alpha, self.beta, shares)

    def centred_on(self, mean: float) -> "Beta | None":
        """The same weight of evidence, alpha + beta, around another mean. None at 0 or 1."""
        size = self.alpha + self.beta
        return None if mean in (0, 1) else Beta(mean * size, (1 - mean) * size)

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        require_number("A beta distribution's range", [low, high], 0, 1)
        size = base * (1 - base) / ((high - low) / WIDTH_95) ** 2 - 1
        if size <= 0:
            raise InputError(
                f"No beta distribution has the mean {base:g} and a range as wide as "
                f"{low:g} to {high:g}. Try a triangular one."
            )
        return cls(base * size, (1 - base) * size)


@dataclass(frozen=True)
class Gamma(Distribution):
    """For a cost or a count. Takes a rate, not a scale. From a range, the base is the mean."""

    shape: float
    rate: float

    def __post_init__(self) -> None:
        self._require("shape", "rate")

    @property
    def mean(self) -> float:
        return self.shape / self.rate

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.gamma(self.shape, 1 / self.rate, size)

    def quantile(self, shares: Array) -> Array:
        return np.asarray(gammaincinv(self.shape, shares) / self.rate, dtype=float)

    def centred_on(self, mean: float) -> "Gamma | None":
        """The same shape around another mean. None if that is 0."""
        return Gamma(self.shape, self.shape / mean) if mean else None

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        require_number("A gamma distribution's lower bound", low, 0)
        variance = ((high - low) / WIDTH_95) ** 2
        return cls(base**2 / variance, base / variance)


@dataclass(frozen=True)
class Uniform(Distribution):
    """Every value from `low` to `high` is as likely."""

    low: float
    high: float

    def __post_init__(self) -> None:
        self._require()
        if self.low >= self.high:
            raise InputError(f"A uniform distribution cannot run from {self.low} to {self.high}.")

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.uniform(self.low, self.high, size)

    def quantile(self, shares: Array) -> Array:
        return self.low + shares * (self.high - self.low)

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        return cls(low, high)


@dataclass(frozen=True)
class Triangular(Distribution):
    """From a range, the base value is the peak, which is not the mean unless it is central."""

    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        self._require()
        if not (self.low <= self.mode <= self.high and self.low < self.high):
            raise InputError(
                "A triangular distribution takes low, mode and high in rising order, "
                f"not {self.low}, {self.mode}, {self.high}."
            )

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.triangular(self.low, self.mode, self.high, size)

    def quantile(self, shares: Array) -> Array:
        span, rise = self.high - self.low, self.mode - self.low
        below = self.low + np.sqrt(shares * span * rise)
        above = self.high - np.sqrt((1 - shares) * span * (span - rise))
        return np.where(shares * span < rise, below, above)

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        return cls(low, base, high)


@dataclass(frozen=True)
class Normal(Distribution):
    """From a range, the base value is the mean. It is never truncated."""

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        self._require("sigma")

    @property
    def mean(self) -> float:
        return self.mu

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.normal(self.mu, self.sigma, size)

    def quantile(self, shares: Array) -> Array:
        return self.mu + self.sigma * ndtri(shares)

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        return cls(base, (high - low) / WIDTH_95)


class LogNormal(Normal):
    """For a ratio. `mu` and `sigma` describe its log. From a range, the base is the median."""

    @property
    def mean(self) -> float:
        return exp(self.mu + self.sigma**2 / 2)

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return np.exp(super().sample(rng, size))

    def quantile(self, shares: Array) -> Array:
        return np.exp(super().quantile(shares))

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        if low <= 0:
            raise InputError(f"A log-normal distribution's range must be above 0, not {low:g}.")
        return super()._fit(log(base), log(low), log(high))


class LogitNormal(Normal):
    """`mu` and `sigma` describe a proportion's log odds. From a range, the base is the median."""

    @property
    def mean(self) -> float:
        points, weights = np.polynomial.hermite_e.hermegauss(100)
        return float(np.average(expit(self.mu + self.sigma * points), weights=weights))

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return expit(super().sample(rng, size))

    def quantile(self, shares: Array) -> Array:
        return expit(super().quantile(shares))

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        if low <= 0 or high >= 1:
            raise InputError(
                "A logit-normal distribution's range must lie strictly between 0 and 1, "
                f"not {low:g} to {high:g}."
            )
        return super()._fit(float(logit(base)), float(logit(low)), float(logit(high)))


@dataclass(frozen=True)
class Dirichlet(Distribution):
    """One of several shares that add up to 1: the `part`-th, counting from 1.

    Inputs that name the same `group` take their parts from the same draw. From a range, the
    parts are the input and the rest.
    """

    weights: tuple[float, ...]
    part: int = 1
    group: str = ""

    def __post_init__(self) -> None:
        weights = np.atleast_1d(require_number("A Dirichlet weight", self.weights))
        if len(weights) < 2 or weights.min() <= 0:
            raise InputError("A Dirichlet distribution needs two or more weights, all above 0.")
        if self.part not in range(1, len(weights) + 1):
            raise InputError(f"A Dirichlet's part must be 1 to {len(weights)}, not {self.part}.")
        object.__setattr__(self, "weights", tuple(weights.tolist()))
        object.__setattr__(self, "part", int(self.part))

    @property
    def mean(self) -> float:
        return self.weights[self.part - 1] / sum(self.weights)

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return rng.dirichlet(self.weights, size)[:, self.part - 1]

    def quantile(self, shares: Array) -> Array:
        if self.group:
            raise InputError(f'The parts of the group "{self.group}" cannot be sampled one by one.')
        weight = self.weights[self.part - 1]
        return betaincinv(weight, sum(self.weights) - weight, shares)

    @classmethod
    def _fit(cls, base: float, low: float, high: float) -> Self:
        share = Beta.from_range(base, low, high)
        return cls((share.alpha, share.beta))
