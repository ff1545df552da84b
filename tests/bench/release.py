"""Requests beside the same ones in an earlier commit, which BASELINE_TREE holds."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np

from bench.tools import (cpu_seconds, encode, figure, milliseconds, one_core, ratio, simulate,
                         table, with_gaps)
from harness import ROOT, Server

# The route and options, n, and the number of series.
REQUESTS = [("fit?p=0", 500, 7), ("fit?p=0", 5000, 7),
            ("fit?p=1&q=1", 500, 15), ("fit?p=1&q=1", 5000, 15),
            ("select", 500, 15), ("select", 5000, 7),
            ("fit?p=2&q=2", 500, 7), ("fit?p=2&q=2", 5000, 5), ("fit?p=8&q=8", 197, 3),
            ("fit?p=1&q=1&bootstrap.replicates=999", 500, 3),
            ("fit?auto=true", 500, 15), ("forecast?auto=true&horizon=12", 500, 15),
            ("forecast?p=1&q=1&horizon=1000", 5000, 7)]


def compare(servers: list[Server], name: str, target: str, series: list) -> list[str]:
    before, now = np.array([[cpu_seconds(server, f"/v1/{target}", encode({"series": one}))
                             for server in servers] for one in series]).T
    return [name, milliseconds(before), milliseconds(now), figure(ratio(before, now))]


def reading_times(checkout: Path) -> dict[str, float]:
    """Nanoseconds a point at a million points, from the first table of parsing.c."""
    output = subprocess.check_output([checkout / "build/tests/bench/parsing"], text=True)
    return {form: float(time) for form, time
            in reversed(re.findall(r"(?m)^\| ([^|]+) \|[^|]+\|[^|]+\| (\d+) ns", output))}


def run() -> None:
    baseline = ROOT / os.environ["BASELINE_TREE"]
    with (one_core(), Server("--workers", 1, "--timeout", 3600) as server,
          Server("--workers", 1, "--timeout", 3600, binary=baseline / "build/arfimad") as earlier):
        servers = [earlier, server]
        rows = [compare(servers, f"`{target}`, n = {n:,}", target,
                        list(simulate(server, n, 1, 1, count=count)))
                for target, n, count in REQUESTS]
        gapped = [with_gaps(one, 700) for one in simulate(server, 16_000, 1, 1, d=1.0, count=3)]
        rows.append(compare(servers, "`fit?p=1&q=1`, n = 16,000 with 700 gaps", "fit?p=1&q=1",
                            gapped))
        before, now = reading_times(baseline), reading_times(ROOT)
    rows += [[f"Reading a million points, {form}", f"{before[form]:.0f}", f"{now[form]:.0f}",
              figure(before[form] / now[form])] for form in ("CSV with ISO times", "JSON pairs")]
    table(f"Beside {baseline.name}", ["Request", "Then, ms", "Now, ms", "Times as fast"], rows)
