"""Forecasts samples of six collections through a server, and scores them apart from it."""
import json
from typing import Iterator

import numpy as np

from harness import Client, shared_data
from study.service import post

DECILES = np.arange(1, 10) / 10


def load() -> dict[str, dict]:
    return {file.stem: json.loads(file.read_text())
            for file in sorted(shared_data("collections").glob("*.json"))}


def naive_error(series: dict, period: int) -> float:
    train = np.array(series["train"], float)
    return float(np.abs(train[period:] - train[:-period]).mean())


def seasonal_naive_mase(collection: dict) -> float:
    """Each file lists R's figure for this, which checks the scaling here."""
    period, horizon = collection["period"], collection["horizon"]
    return float(np.mean([
        np.abs(series["test"] - np.resize(series["train"][-period:], horizon)).mean()
        / naive_error(series, period) for series in collection["series"]]))


def score(series: dict, period: int, forecast: dict) -> dict:
    """The quantile loss is twice the mean pinball loss of the deciles, scaled as MASE is."""
    test, scale = np.array(series["test"], float), naive_error(series, period)
    misses = test - np.array([quantile["values"] for quantile in forecast["quantiles"]])
    pinball = np.maximum(DECILES[:, None] * misses, (DECILES[:, None] - 1) * misses)
    return {"mase": np.abs(test - forecast["mean"]).mean() / scale,
            "loss": 2 * pinball.mean() / scale,
            "coverage": np.mean((forecast["lower"] <= test) & (test <= forecast["upper"]))}


def scores(client: Client, collection: dict) -> Iterator[dict]:
    """The server sees only the training values and their period. A refusal stops the run."""
    period, members = collection["period"], collection["series"]
    query = (f"batch?auto=true&profile=false&horizon={collection['horizon']}"
             f"&quantiles={','.join(map(str, DECILES))}"
             + (f"&season.period={period}" if period > 1 else ""))
    body = json.dumps({"series": {series["name"]: series["train"] for series in members}})
    results = post(client, query, body.encode())["results"]
    for number, (series, result) in enumerate(zip(members, results), 1):
        if "error" in result:
            raise RuntimeError(f"{series['name']}: {result['error']['detail']}")
        yield {"odd": number % 2 == 1, **score(series, period, result["forecast"])}
