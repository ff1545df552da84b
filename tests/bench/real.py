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
    times = []
    for server in servers:
        try:
            times.append(
                cpu_seconds(server, f"/v1/forecast?auto=true&horizon={HORIZON}&{column}", body))
        except RuntimeError:
            times.append(np.nan)
    return [*times, peers.seconds("forecast", period, values_of(file))]


def run() -> None:
    baseline = ROOT / os.environ["BASELINE_TREE"]
    with (one_core(), Server("--workers", 1, "--timeout", 3600) as server, Peers() as peers,
          Server("--workers", 1, "--timeout", 3600, binary=baseline / "build/arfimad") as earlier):
        peers.seconds("forecast", 1, np.arange(20) % 3)  # This loads the package.
        times = {file.stem: measure([server, earlier], peers, file) for file in files()}
    common = [row for row in times.values() if not np.isnan(row).any()]
    times |= {"The median": np.median(common, axis=0), "All that each accepts": np.sum(common, 0)}
    table("Automatic forecasts of real series, in CPU seconds",
          ["Series", "Ours", baseline.name, "R"],
          [[name, *map(figure, row)] for name, row in times.items()])
