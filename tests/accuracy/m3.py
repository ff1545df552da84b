"""Forecasts the series of the M3 competition through a server, and scores them apart from it."""
import itertools
import json
from typing import Iterator

import numpy as np

from harness import Client, shared_data
from study.service import post

BATCH_SIZE = 200


def load() -> list[dict]:
    return json.loads(shared_data("m3.json").read_text())


def score(series: dict, forecast: dict) -> dict:
    train, test, mean = map(np.array, (series["train"], series["test"], forecast["mean"]))
    lag, errors = series["frequency"], np.abs(test - mean)
    return {"period": series["period"], "odd": int(series["id"][1:]) % 2 == 1, "steps": len(test),
            "smape": np.mean(200 * errors / (np.abs(test) + np.abs(mean))),
            "mase": errors.mean() / np.abs(train[lag:] - train[:-lag]).mean(),
            "coverage": np.mean((forecast["lower"] <= test) & (test <= forecast["upper"]))}


def scores(client: Client, collection: list[dict]) -> Iterator[dict]:
    """The server sees only the training values and their period. A refusal stops the run."""
    def kind(series: dict) -> tuple[int, int]:
        return series["frequency"], len(series["test"])

    for (lag, horizon), group in itertools.groupby(sorted(collection, key=kind), kind):
        season = f"&season.period={lag}" if lag > 1 else ""
        while part := list(itertools.islice(group, BATCH_SIZE)):
            body = json.dumps({"series": {series["id"]: series["train"] for series in part}})
            reply = post(client, f"batch?auto=true&profile=false&horizon={horizon}{season}",
                         body.encode())
            for series, result in zip(part, reply["results"]):
                if "error" in result:
                    raise RuntimeError(f"{series['id']}: {result['error']['detail']}")
                yield score(series, result["forecast"])


def mean(rows: list[dict], name: str) -> float:
    return float(np.mean([row[name] for row in rows]))
