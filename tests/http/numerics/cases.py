"""Models and seeded series for the tests, and the requests that carry them."""
import csv
import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from harness import shared_data


class Model(NamedTuple):
    d: float
    ar: tuple = ()
    ma: tuple = ()

    @classmethod
    def of(cls, fit: dict) -> "Model":
        return cls.named({name: p["estimate"] for name, p in fit["parameters"].items()})

    @classmethod
    def named(cls, values: dict[str, float]) -> "Model":
        ar, ma = (tuple(v for k, v in values.items() if k[:2] == side) for side in ("ar", "ma"))
        return cls(values["d"], ar, ma)

    def values(self) -> dict[str, float]:
        return {"d": self.d, **{f"ar{i}": a for i, a in enumerate(self.ar, 1)},
                **{f"ma{i}": a for i, a in enumerate(self.ma, 1)}}

    def orders(self) -> dict:
        return {"p": len(self.ar), "q": len(self.ma)}

    def fixed(self) -> dict:
        """The options that evaluate this model."""
        return {**self.orders(), "fixed": self.values()}

    def __str__(self) -> str:
        return f"{len(self.ar)},{self.d:.3g},{len(self.ma)}"


def fractional_difference(x: np.ndarray, d: float) -> np.ndarray:
    """The truncated (1 - B)^d, down the first axis."""
    j = np.arange(1, len(x))
    return lfilter(np.cumprod(np.r_[1, (j - 1 - d) / j]), [1], x, axis=0)


def draw(model: Model, n: int, seed: int) -> np.ndarray:
    """A series near enough to the model to serve as data."""
    errors = np.random.default_rng(seed).standard_normal(n + 100)
    arma = lfilter(np.r_[1, model.ma], np.r_[1, -np.array(model.ar)], errors)
    return fractional_difference(arma, -model.d)[100:]


def stationary_coefficients(partials: np.ndarray) -> tuple:
    """The AR coefficients that have these partial autocorrelations."""
    ar = np.zeros(0)
    for partial in partials:
        ar = np.r_[ar - partial * ar[::-1], partial]
    return tuple(ar.tolist())


def with_gaps(series: np.ndarray, gaps) -> list:
    return [None if t in gaps else value for t, value in enumerate(series.tolist())]


def numbers(values) -> np.ndarray:
    """A reply's array, with NaN for null."""
    return np.array(values, float)


def assert_close(actual, expected, tolerance: float) -> None:
    """To an absolute tolerance, with nulls in the same places."""
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(numbers(actual), numbers(expected), rtol=0, atol=tolerance)


def warning_codes(fit: dict) -> set[str]:
    return {warning["code"] for warning in fit["warnings"]}


def known(name: str):
    return json.loads((Path(__file__).parent / "known" / f"{name}.json").read_text())


def real_series(name: str) -> list[float]:
    """The last column of a file of real data."""
    rows = list(csv.reader(shared_data(name).read_text().splitlines()))
    return [float(row[-1]) for row in rows[1:]]
