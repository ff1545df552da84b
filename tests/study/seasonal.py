"""The experiment on seasonal terms and added noise, with its table and its target."""
from typing import Iterator

from harness import Client
from study.results import Results, covers, share
from study.service import batch, encode, simulate
from study.targets import Target

COUNT = 1000
LENGTH = 500
LEAST_COVERAGE = 0.92

# What is simulated, and the options that name it.
MODELS = {
    "d = 0.3, SAR 0.6": ({"d": 0.3, "sar": [0.6], "season": {"period": 12}},
                         "season.period=12&season.p=1"),
    "d = 0.8, SMA -0.5": ({"d": 0.8, "sma": [-0.5], "season": {"period": 4}},
                          "season.period=4&season.q=1"),
    "d = 0.4, a seasonal difference, SMA -0.6": (
        {"d": 0.4, "sma": [-0.6], "season": {"period": 12, "d": 1}},
        "season.period=12&season.d=1&season.q=1"),
    "d = 0.4, MA -0.3, a seasonal difference, SMA -0.6": (
        {"d": 0.4, "ma": [-0.3], "sma": [-0.6], "season": {"period": 12, "d": 1}},
        "q=1&season.period=12&season.d=1&season.q=1"),
    "d = 0.4, noise 1": ({"d": 0.4, "noise": 1}, "noise=true"),
    "d = 0.8, noise 4": ({"d": 0.8, "noise": 4}, "noise=true")}


def seasonal(client: Client) -> Iterator[dict]:
    for name, (model, query) in MODELS.items():
        body = encode(simulate(client, n=LENGTH, count=COUNT, **model))
        fits = batch(client, body, f"{query}&checks=false&profile.points=2")
        yield {"model": name,
               "wald": share(covers([fit["parameters"]["d"]["interval"]], model["d"])
                             for fit in fits),
               "profile": share(covers(fit["profile"]["intervals"], model["d"]) for fit in fits)}


def tables(results: Results) -> dict[str, list[list]]:
    return {"seasonal": [["Model", "Wald", "Profile set"]] + [
        [row["model"], f"{row['wald']:.1%}", f"{row['profile']:.1%}"]
        for row in results["seasonal"]]}


def targets(results: Results) -> Iterator[Target]:
    for row in results["seasonal"]:
        yield Target(f"Coverage of the profile set, {row['model']}", row["profile"],
                     least=LEAST_COVERAGE)
