"""Usage: python3 -m accuracy [m3] [collections] [real]. Renews their tables, and checks targets."""
import sys

import numpy as np

from accuracy import collections, m3, real
from harness import ROOT, Client, Server
from study.tables import percent, renew
from study.targets import Target, report

# Theta's sMAPE and MASE, and the MASE of ETS. docs/study.md names the source.
PUBLISHED = {"yearly": (16.97, 2.806, 2.860), "quarterly": (8.96, 1.087, 1.170),
             "monthly": (13.89, 0.858, 0.865), "all": (12.76, 1.39, None)}
LEAST_COVERAGE = 0.9
# The best sMAPE that we found for a deep ensemble, and our aim for the yearly series.
AIMED_SMAPE, AIMED_YEARLY_MASE = 12.27, 2.70
# Of our MASE over the best peer's: in any one collection, and as a geometric mean.
WORST_RATIO, MEAN_RATIO = 1.05, 0.95


def table(groups: dict[str, list[dict]]) -> list[list]:
    return [["Series", "Count", "sMAPE", "Theta", "MASE", "Theta", "ETS", "95% band covers"]] + [
        [name.capitalize(), f"{len(rows):,}", f"{m3.mean(rows, 'smape'):.2f}", smape or "",
         f"{m3.mean(rows, 'mase'):.3f}", mase or "", f"{ets:.3f}" if ets else "",
         percent(m3.mean(rows, "coverage"))]
        for name, rows in groups.items() for smape, mase, ets in [PUBLISHED.get(name, [None] * 3)]]


def competition(client: Client) -> list[Target]:
    rows = list(m3.scores(client, m3.load()))
    groups = {period: [row for row in rows if row["period"] == period]
              for period in ("yearly", "quarterly", "monthly", "other")}
    groups |= {"all": rows, "odd-numbered": [row for row in rows if row["odd"]],
               "even-numbered": [row for row in rows if not row["odd"]]}
    renew(ROOT / "docs" / "study.md", {"m3": table(groups)})
    for line in table(groups):
        print(*(f"{cell:>14}" for cell in line))
    targets = [Target(f"MASE of the {name} series, against ETS", m3.mean(groups[name], "mase"),
                      most=ets) for name, (_, _, ets) in PUBLISHED.items() if ets]
    targets += [Target(f"{name} of all series, against Theta", m3.mean(rows, name.lower()),
                       most=theta) for name, theta in zip(("sMAPE", "MASE"), PUBLISHED["all"])]
    targets.append(Target("Coverage of the bands", m3.mean(rows, "coverage"), least=LEAST_COVERAGE))
    targets += [Target("sMAPE of all series", m3.mean(rows, "smape"), most=AIMED_SMAPE),
                Target("MASE of the yearly series", m3.mean(groups["yearly"], "mase"),
                       most=AIMED_YEARLY_MASE)]
    return targets


def other_collections(client: Client) -> list[Target]:
    lines = [["Collection", "Count", "MASE", "Odd", "Even", "Best peer", "Ours / it",
              "Quantile loss", "95% band covers"]]
    targets, ratios = [], []
    for name, collection in collections.load().items():
        rows = list(collections.scores(client, collection))
        peers = {peer: mase for peer, mase in collection["mase"].items() if peer != "release"}
        best = min(peers, key=peers.__getitem__)
        ratios.append(m3.mean(rows, "mase") / peers[best])
        parts = rows, [row for row in rows if row["odd"]], [row for row in rows if not row["odd"]]
        lines.append([f"`{name}`", len(rows), *(f"{m3.mean(part, 'mase'):.3f}" for part in parts),
                      f"{peers[best]:.3f}, `{best}`", f"{ratios[-1]:.2f}",
                      f"{m3.mean(rows, 'loss'):.3f}", percent(m3.mean(rows, "coverage"))])
        naive = collections.seasonal_naive_mase(collection) / peers["snaive"]
        targets += [Target(f"MASE of {name} over the best peer's", ratios[-1], most=WORST_RATIO),
                    Target(f"Coverage in {name}", m3.mean(rows, "coverage"), least=LEAST_COVERAGE),
                    Target(f"The seasonal naive MASE of {name} over R's", naive, 0.999, 1.001)]
    mean = float(np.exp(np.mean(np.log(ratios))))
    lines.append(["Geometric mean", "", "", "", "", "", f"{mean:.3f}", "", ""])
    renew(ROOT / "docs" / "study.md", {"collections": lines})
    for line in lines:
        print(*(f"{cell:>15}" for cell in line))
    return [*targets, Target("The geometric mean of those ratios", mean, most=MEAN_RATIO)]


def real_series(client: Client) -> list[Target]:
    rows = list(real.fits(client))
    renew(ROOT / "docs" / "auto.md", {"real": [
        ["Series", "n", "d", "Interval", "Low frequencies", "Weightiest candidate"],
        *([f"`{row['name']}`", f"{row['n']:,}", f"{row['estimate']:.2f}",
           "{:.2f} to {:.2f}".format(*row["interval"]), f"{row['low_frequency']:.2f}",
           row["model"] + ("; in doubt" if row["doubt"] else "")] for row in rows)]})
    calm, wild = real.one_step_coverage(client, step=1)
    return [
        Target("Median width for d, from 400 values up",
               np.median([np.ptp(row["interval"]) for row in rows if row["n"] >= 400]), most=0.35),
        Target("Negative bands of series that are never negative",
               sum(row["negative"] for row in rows), most=0),
        Target("Coverage after the worst bursts",
               np.mean([row["coverage"] for row in real.after_bursts(client)]), least=0.8),
        Target("One-step coverage of the S&P's calmest fifth", calm, 0.92, 0.98),
        Target("One-step coverage of the S&P's wildest fifth", wild, 0.92, 0.98)]


def main(names: list[str]) -> int:
    parts = {"m3": competition, "collections": other_collections, "real": real_series}
    with Server("--timeout", 3600) as server:
        return report([target for name in names or parts for target in parts[name](server)])


sys.exit(main(sys.argv[1:]))
