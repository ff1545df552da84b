"""An automatic forecast of each shared real series, beside the baseline and R's forecast."""
import os
from pathlib import Path

import numpy as np

from accuracy.real import HORIZON, files, values_of
from bench.tools import Peers, cpu_seconds, figure, one_core, table
from harness import ROOT, Server

# R is told the period that a user would take from the time step.
PERIODS = {"1 month": 12, "3 months": 4, "1 day": 7, "1 hour": 24,
           "30 minutes": 48, "5 minutes": 288}


def measure(servers: list[Server], peers: Peers, file: Path) -> list[float]:
    """NaN for a build that refuses the file."""
    body = file.read_bytes()
    column = f"column={body.splitlines()[0].decode().split(',')[-1]}"
    read = servers[0].post(f"/v1/fit?fixed.d=0&checks=false&{column}", body=body)
    if read.status != 200:  # One file repeats some times.
        column += "&aggregate=mean"
        read = servers[0].post(f"/v1/fit?fixed.d=0&checks=false&{column}", body=body)
    period = PERIODS.get(read.json["input"].get("time_step"), 1)
    target = f"/v1/forecast?horizon={HORIZON}&{column}"
    times = []
    for server in servers:
        try:
            times.append(cpu_seconds(server, f"{target}&auto=true", body))
        except RuntimeError:
            times.append(np.nan)
    listed = servers[0].post(f"{target}&auto=true", body=body).json["fit"]["auto"]["candidates"]
    return [*times, peers.seconds("forecast", period, values_of(file)),
            cpu_seconds(servers[0], f"{target}&{listed[0]['options']}", body)]


def report_ratios(times: dict[str, list[float]], baseline: str) -> None:
    ours, earlier, theirs, resent = np.array([*times.values()]).T
    accepted = ~np.isnan(earlier)
    slow = [f"{name} {mine / peer:.1f}" for name, mine, peer in zip(times, ours, theirs)
            if mine > max(2 * peer, np.median(ours))]
    table("Their ratios", ["Measure", "Figure"], [
        ["Ours / R's, over all", figure(ours.sum() / theirs.sum())],
        [f"Ours / {baseline}'s, over all that it accepts",
         figure(ours[accepted].sum() / earlier[accepted].sum())],
        ["Ours / R's, where above 2 and above our median time", ", ".join(slow) or "none"],
        ["The weightiest candidate's options / the automatic fit: median and most",
         f"{figure(np.median(resent / ours))}, {figure(max(resent / ours))}"]])


def run() -> None:
    baseline = ROOT / os.environ["BASELINE_TREE"]
    with (one_core(), Server("--workers", 1, "--timeout", 3600) as server, Peers() as peers,
          Server("--workers", 1, "--timeout", 3600, binary=baseline / "build/arfimad") as earlier):
        peers.seconds("forecast", 1, np.arange(20) % 3)  # This loads the package.
        times = {file.stem: measure([server, earlier], peers, file) for file in files()}
    totals = {"The median": np.nanmedian([*times.values()], axis=0),
              "The sum": np.nansum([*times.values()], axis=0)}
    table("Automatic forecasts of real series, in CPU seconds",
          ["Series", "Ours", baseline.name, "R", "Ours, from the options"],
          [[name, *map(figure, row)] for name, row in (times | totals).items()])
    report_ratios(times, baseline.name)
