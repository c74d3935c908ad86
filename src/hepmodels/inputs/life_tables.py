"""Period life tables from the UN's World Population Prospects 2024 (see data/NOTICE.md)."""

from bisect import bisect_right
from collections.abc import Callable
from difflib import get_close_matches
from functools import cache, lru_cache
from math import exp
from pathlib import Path

import numpy as np
import pandas as pd

from hepmodels.errors import Array, InputError, Number, require_number

DATA = Path(__file__).parent / "data"
BOYS_PER_GIRL = 1.05


@lru_cache(maxsize=8192)
def _remembered(method: Callable[..., Number], *numbers: float) -> Number:
    """A table's answer for one age. Every run of a model asks about the same ages."""
    return method(*numbers)


class LifeTable:
    """Survival in one place and year, sexes pooled. The death rate is constant within a band.

    `ages` holds the first age of each band, and `rates` one row of death rates for each sex.
    """

    def __init__(self, name: str, ages: Array, rates: Array, shares_at_birth: Array) -> None:
        self.name = name
        self._ages, self._rates = ages, rates
        lived = np.cumsum(rates[:, :-1] * np.diff(ages), axis=1)
        self._alive = shares_at_birth[:, None] * np.exp(-np.pad(lived, ((0, 0), (1, 0))))
        # Models ask for one age at a time, cycle after cycle, and plain floats are faster there.
        self._starts: list[float] = ages.tolist()
        self._bands = np.stack([self._alive, rates]).T.tolist()

    def __repr__(self) -> str:
        return f"<life table for {self.name}>"

    def survival(self, age: Number) -> Number:
        """The share of newborns who reach `age`."""
        age = require_number("Age", age, 0, 150)
        if isinstance(age, np.ndarray):
            return np.array([self.survival(each) for each in age.tolist()])
        band = bisect_right(self._starts, age) - 1
        years = age - self._starts[band]
        return float(sum(alive * exp(-rate * years) for alive, rate in self._bands[band]))

    def risk(self, age: Number, years: float = 1) -> Number:
        """The chance that someone alive at `age` dies within `years`."""
        if isinstance(age, int | float) and isinstance(years, int | float):
            return _remembered(self._risk, age, years)
        return self._risk(age, years)

    def _risk(self, age: Number, years: Number) -> Number:
        age = require_number("Age", age, 0)
        return 1 - self.survival(age + require_number("Years", years, 0)) / self.survival(age)

    def expectancy(self, age: Number = 0) -> Number:
        """The years left, on average, to someone alive at `age`."""
        if isinstance(age, int | float):
            return _remembered(self._expectancy, age)
        return self._expectancy(age)

    def _expectancy(self, age: Number) -> Number:
        alive = self.survival(age)
        from_age = np.asarray(age, dtype=float)[..., None, None]
        widths = np.append(np.diff(self._ages), np.inf)
        passed = np.clip(from_age - self._ages, 0, widths)
        dying = self._alive * (np.exp(-self._rates * passed) - np.exp(-self._rates * widths))
        years: Array = (dying / self._rates).sum(axis=(-2, -1)) / alive
        return years if years.ndim else float(years)


@cache
def _names() -> dict[str, str]:
    table = pd.read_csv(DATA / "countries.csv", keep_default_na=False)
    return dict(zip(table["country"], table["name"], strict=True))


@cache
def _death_rates() -> pd.DataFrame:
    return pd.read_csv(DATA / "death_rates.csv", index_col=["country", "year", "sex"]).sort_index()


def countries() -> "pd.Series[str]":
    """The name of every location that has a life table, by ISO 3166 three-letter code."""
    return pd.Series(_names(), name="name").rename_axis("country")


def country_code(country: object) -> str:
    """The three-letter code for a code or a name, in any letter case."""
    names = _names()
    wanted = str(country).strip().casefold()
    if wanted.upper() in names:
        return wanted.upper()
    codes = {name.casefold(): code for code, name in names.items()}
    if wanted in codes:
        return codes[wanted]
    codes |= {code.casefold(): code for code in names}
    near = [text for text in codes if len(wanted) > 3 and wanted in text]
    near = near or get_close_matches(wanted, codes, n=3)
    hints = dict.fromkeys(f"{codes[text]} ({names[codes[text]]})" for text in near[:4])
    hint = f"Did you mean {' or '.join(hints)}?" if hints else "Use a three-letter ISO code."
    raise InputError(f'Unknown country "{country}". {hint}')


def life_table(country: str, year: float) -> LifeTable:
    """The life table for a country (code or name) in any year from 2000 to 2030."""
    checked = require_number("The life table's year", year, 2000, 2030)
    if isinstance(checked, np.ndarray):
        raise InputError("A life table is for one year, not for an array of years.")
    return _life_table(country_code(country), checked)


@lru_cache(maxsize=64)
def _life_table(code: str, year: float) -> LifeTable:
    table = _death_rates()
    decade = min(int(year // 10) * 10, 2020)
    before, after = (
        table.loc[[(code, each, "female"), (code, each, "male")]].to_numpy()
        for each in (decade, decade + 10)
    )
    rates = before * (after / before) ** ((year - decade) / 10)
    shares = np.array([1, BOYS_PER_GIRL]) / (1 + BOYS_PER_GIRL)
    return LifeTable(f"{_names()[code]}, {year:g}", table.columns.to_numpy(float), rates, shares)
