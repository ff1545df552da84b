"""Scores the automatic forecasts on M3, renews their table in docs/study.md, and checks targets."""
import sys

from accuracy import m3
from harness import ROOT, Server
from study.tables import percent, renew
from study.targets import Target, report

# Theta's sMAPE and MASE, and the MASE of ETS. docs/study.md names the source.
PUBLISHED = {"yearly": (16.97, 2.806, 2.860), "quarterly": (8.96, 1.087, 1.170),
             "monthly": (13.89, 0.858, 0.865), "all": (12.76, 1.39, None)}
LEAST_COVERAGE = 0.9


def table(groups: dict[str, list[dict]]) -> list[list]:
    return [["Series", "Count", "sMAPE", "Theta", "MASE", "Theta", "ETS", "95% band covers"]] + [
        [name.capitalize(), f"{len(rows):,}", f"{m3.mean(rows, 'smape'):.2f}", smape or "",
         f"{m3.mean(rows, 'mase'):.3f}", mase or "", f"{ets:.3f}" if ets else "",
         percent(m3.mean(rows, "coverage"))]
        for name, rows in groups.items() for smape, mase, ets in [PUBLISHED.get(name, [None] * 3)]]


def main() -> int:
    with Server("--timeout", 3600) as server:
        rows = list(m3.scores(server, m3.load()))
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
    return report(targets)


sys.exit(main())
