"""The automatic fit beside R's auto.arima, and on long series."""
import numpy as np

from accuracy import m3
from bench.tools import (Peers, cpu_seconds, encode, figure, milliseconds, one_core, ratio,
                         simulate, table)
from harness import Server, shared_data


def beside_r(server: Server, peers: Peers, name: str, series: list, period: int) -> list[str]:
    """The ratio of the means counts too, since users wait for all of a collection."""
    target = "/v1/fit?auto=true" + (f"&season.period={period}" if period > 1 else "")
    ours, theirs = np.array([[cpu_seconds(server, target, encode({"series": one})),
                              peers.seconds("auto.arima", period, one)] for one in series]).T
    return [name, milliseconds(ours), milliseconds(theirs), figure(ratio(theirs, ours)),
            figure(theirs.mean() / ours.mean())]


def daily_cycle(server: Server, n: int) -> bytes:
    """Readings five minutes apart."""
    times = np.datetime64("2020-01-01T00:00") + 5 * np.arange(n)
    values = simulate(server, n, 1, 1)[0] + 5 * np.exp(2 * np.cos(np.arange(n) * np.pi / 144))
    return "".join(f"{time},{value:.4f}\n" for time, value in zip(times, values)).encode()


def run() -> None:
    monthly = [series["train"] for series in m3.load() if series["frequency"] == 12]
    with one_core(), Server("--workers", 1) as server, Peers() as peers:
        peers.seconds("auto.arima", 1, monthly[0])  # This loads the package.
        header = ["Series", "Ours, ms", "auto.arima, ms", "Times as fast", "The same by the means"]
        table("Beside auto.arima", header, [
            beside_r(server, peers, "(0,d,0), n = 500", simulate(server, 500, 1, count=15), 1),
            beside_r(server, peers, "(1,d,1), n = 500", simulate(server, 500, 1, 1, count=15), 1),
            beside_r(server, peers, "Every 30th monthly series of M3", monthly[::30], 12)])
        table("Long series with auto=true", ["Series", "CPU seconds"], [
            [name, figure(cpu_seconds(server, "/v1/fit?auto=true", body))]
            for name, body in [
                ("New York's taxis", shared_data("nyc_taxi.csv").read_bytes()),
                ("100,000 points with a daily cycle", daily_cycle(server, 100_000))]])
