"""Single fits on one core, beside fracdiff on the same series."""
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench.tools import RUNS, Program, encode, judge, one_core, seconds, simulate, table
from harness import ROOT, Server

SIZES = [500, 5_000, 10_000, 100_000, 1_000_000]
ARMA_TARGETS = {500: 10, 5_000: 5, 100_000: 3}


@dataclass
class Timings:
    """Each field has one value for each run. Times are in seconds."""
    fit: np.ndarray
    evaluations: np.ndarray
    evaluation: np.ndarray
    profiled: np.ndarray
    http: np.ndarray
    peer: np.ndarray


def measure(server: Server, core: Program, peer: Program, order: int, d: float, n: int) -> Timings:
    repeats = max(1, (20_000 if order else 100_000) // n)
    runs = []
    for seed in range(RUNS):
        series = simulate(server, n, seed, order, d)[0]
        with tempfile.NamedTemporaryFile() as file:
            series.tofile(file.name)
            core.ask(order, 0, 1, file.name)
            alone = core.ask(order, 0, repeats, file.name)
            theirs = peer.ask(order, 0, repeats, file.name)[0] if d < 0.5 else np.nan
            profiled = core.ask(order, 1, repeats, file.name)[0]
        body = encode({"series": series, "p": order, "q": order, "profile": False})
        runs.append([*alone, profiled, seconds(server, "/v1/fit", body, repeats), theirs])
    return Timings(*np.array(runs).T)


def milliseconds(times: np.ndarray) -> str:
    value = 1000 * np.median(times)
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(above: np.ndarray, below: np.ndarray) -> float:
    return float(np.median(above / below))


def report_noise(results: dict[int, Timings]) -> None:
    table("ARFIMA(0,d,0), d = 0.3",
          ["n", "Core, ms", "HTTP, ms", "fracdiff, ms", "Core, times as fast",
           "HTTP, times as fast"],
          [[f"{n:,}", milliseconds(t.fit), milliseconds(t.http), milliseconds(t.peer),
            judge(ratio(t.peer, t.fit), least=5),
            judge(ratio(t.peer, t.http), least=2) if n > 500 else f"{ratio(t.peer, t.http):.3g}"]
           for n, t in results.items()])


def report_arma(results: dict[int, Timings]) -> None:
    table("ARFIMA(1,d,1), d = 0.3", ["n", "Core, ms", "fracdiff, ms", "Times fracdiff's time"],
          [[f"{n:,}", milliseconds(t.fit), milliseconds(t.peer),
            judge(ratio(t.fit, t.peer), most=ARMA_TARGETS[n]) if n in ARMA_TARGETS
            else f"{ratio(t.fit, t.peer):.3g}"] for n, t in results.items()])


def report_costs(results: dict[tuple[int, float], dict[int, Timings]]) -> None:
    rows = []
    for (order, d), sizes in results.items():
        for n, t in sizes.items():
            smaller = sizes.get(n // 10) if n >= 100_000 else None
            rows.append([f"({order},{d},{order})", f"{n:,}", milliseconds(t.fit),
                         f"{np.median(t.evaluations):.0f}",
                         f"{np.median(t.evaluation) / n * 1e9:.1f}",
                         judge(ratio(t.profiled, t.fit), most=5 if order else 3),
                         judge(ratio(t.fit, smaller.fit), most=12) if smaller else ""])
    table("Where the time goes",
          ["Model", "n", "Core, ms", "Evaluations", "ns a point an evaluation",
           "With the profile, times", "Times a tenth of the points"], rows)


def run() -> None:
    with one_core(), Server("--workers", 1) as server:
        core = Program(ROOT / "build/tests/bench/fit")
        peer = Program("Rscript", Path(__file__).with_name("fracdiff.R"))
        results = {(order, d): {n: measure(server, core, peer, order, d, n) for n in SIZES}
                   for d in (0.3, 1.4) for order in (0, 1)}
        ours, peak = np.median([core.ask("filter") for _ in range(RUNS)], axis=0) / 1e9
        core.close()
        peer.close()
    report_noise(results[0, 0.3])
    report_arma(results[1, 0.3])
    report_costs(results)
    print(f"\nThe filter runs at {ours:.0f} Gflop/s, {ours / peak:.0%} of a large dgemm's "
          f"{peak:.0f}.")
