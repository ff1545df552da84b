"""The automatic fit of each shared real series, and bands after bursts and in calm spells."""
import json
from pathlib import Path
from typing import Iterator
from urllib.parse import parse_qs

import numpy as np

from harness import Client, shared_data
from study.service import encode, post

HORIZON = 30
BURST_ROWS = 10
LEAST_PAST = 200


def files() -> list[Path]:
    return sorted(shared_data("series").glob("*.csv"))


def values_of(file: Path) -> np.ndarray:
    return np.genfromtxt(file, delimiter=",", skip_header=1, usecols=-1)


def body_of(values: np.ndarray) -> bytes:
    return encode(np.where(np.isnan(values), None, values).tolist())


def model_words(options: str) -> str:
    given = {key: values[0] for key, values in parse_qs(options).items()}
    words = [f"({given['p']},d,{given['q']})"]
    words += [given[key] for key in ("transform", "trend", "variance", "distribution")
              if key in given]
    words += [key for key in ("noise", "weekdays") if key in given]
    words += [f"season {given['season.period']}"] if "season.period" in given else []
    words += [f"{key}: {given[key].count(',') + 1}" for key in ("shifts", "outliers")
              if key in given]
    return ", ".join(words)


def fits(client: Client) -> Iterator[dict]:
    for file in files():
        body = file.read_bytes()
        column = body.splitlines()[0].decode().split(",")[-1]
        query = f"forecast?auto=true&profile=false&horizon={HORIZON}&column={column}"
        try:
            reply = post(client, query, body)
        except RuntimeError:  # One file repeats some times.
            reply = post(client, query + "&aggregate=mean", body)
        fit = reply["fit"]
        yield {"name": file.stem, "n": fit["n"], **fit["auto"]["d"],
               "low_frequency": fit["auto"]["low_frequency_d"]["estimate"],
               "model": model_words(fit["auto"]["candidates"][0]["options"]),
               "doubt": fit["model_in_doubt"],
               "negative": np.nanmin(values_of(file)) >= 0 > min(reply["forecast"]["lower"])}


def worst_bursts(values: np.ndarray) -> list[int]:
    """The lengths at which the last rows' changes are largest, for two bursts well apart."""
    sizes = np.convolve(np.nan_to_num(np.diff(values, prepend=values[0]))**2,
                        np.ones(BURST_ROWS))[:len(values) - HORIZON]
    sizes[:LEAST_PAST] = 0
    cuts = []
    while len(cuts) < 2 and sizes.max() > 0:
        cuts.append(int(sizes.argmax()) + 1)
        sizes[max(cuts[-1] - 100, 0):cuts[-1] + 100] = 0
    return cuts


def after_bursts(client: Client) -> Iterator[dict]:
    for file in files():
        values = values_of(file)
        for cut in worst_bursts(values):
            band = post(client, f"forecast?auto=true&profile=false&checks=false&horizon={HORIZON}",
                        body_of(values[:cut]))["forecast"]
            held = values[cut:cut + HORIZON]
            inside = (band["lower"] <= held) & (held <= band["upper"])
            yield {"name": file.stem, "cut": cut, "coverage": inside[~np.isnan(held)].mean()}


def one_step_coverage(client: Client, step: int = 2) -> tuple[float, float]:
    """In the calmest and the wildest fifth of the S&P's days, by the squares of the 20 before.

    Each day is forecast by a fit of the 1,000 before it.
    """
    returns = values_of(shared_data("series/sp500_returns.csv"))
    days = np.arange(1000, len(returns), step)
    order = np.argsort([np.sum(returns[day - 20:day]**2) for day in days])
    shares = []
    for fifth in (days[order[:len(days) // 5]], days[order[-(len(days) // 5):]]):
        body = json.dumps({"series": {str(day): returns[day - 1000:day].tolist() for day in fifth}})
        results = post(client, "batch?variance=garch&distribution=t&horizon=1&profile=false"
                               "&checks=false", body.encode())["results"]
        shares.append(np.mean([
            result["forecast"]["lower"][0] <= returns[day] <= result["forecast"]["upper"][0]
            for day, result in zip(fifth, results)]))
    return shares[0], shares[1]
