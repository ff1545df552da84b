"""What each optional part of a reply adds to the time of its request."""
import numpy as np

from bench.tools import RUNS, cpu_seconds, encode, one_core, simulate, table
from harness import Server

SECTIONS = {"Impulse response": "include=impulse_response",
            "Stability, with its two refits": "include=stability",
            "Differences over a window": "include=differenced&difference_window=50",
            "Anomalies": "include=anomalies"}
DISTRIBUTION = {"1,000 paths": "paths=1000", "A threshold": "threshold=2",
                "Totals": "include=total", "Totals under a floor": "include=total&floor=-99"}


def ratios(server: Server, n: int, target: str, options: list[str]) -> list[str]:
    bodies = [encode({"series": simulate(server, n, seed)[0]}) for seed in range(RUNS)]
    repeats = 1 if "auto" in target else max(20_000 // n, 1)

    def times(body: bytes) -> list[float]:
        return [cpu_seconds(server, f"{target}&{option}".rstrip("&"), body, repeats)
                for option in ["", *options]]

    seconds = np.array([times(body) for body in bodies])
    return [f"{ratio:.2f}" for ratio in np.median(seconds[:, 1:] / seconds[:, :1], axis=0)]


def run() -> None:
    with one_core(), Server("--workers", 1) as server:
        table("A section, over the time of its fit", ["Fit", "n", *SECTIONS], [
            [model, f"{n:,}", *ratios(server, n, f"/v1/fit?{model}", list(SECTIONS.values()))]
            for model in ("p=0", "p=1", "auto=true") for n in (1000, 10_000)])
        table("100 steps of an automatic forecast of 5,000 values, over the band alone",
              list(DISTRIBUTION), [ratios(server, 5000, "/v1/forecast?auto=true&horizon=100",
                                          list(DISTRIBUTION.values()))])
