"""Draws the plots of docs/study.md."""
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from study.parts import BOUNDS, ESTIMATORS, LENGTHS
from study.results import Results, column, where

COLOURS = ["#0072B2", "#56B4E9", "#D55E00", "#E69F00", "#009E73", "#CC79A7"]
STYLE = {"font.size": 9, "axes.titlesize": 10, "axes.spines.top": False, "axes.spines.right": False,
         "axes.grid": True, "axes.grid.axis": "y", "grid.color": "0.92", "axes.axisbelow": True,
         "lines.linewidth": 1.3, "lines.markersize": 3.5, "legend.frameon": False}


def panels(titles: list[str], share_y: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(8.4, 2.9), layout="constrained")
    axes = figure.subplots(1, len(titles), sharey=share_y)
    for panel, title in zip(axes, titles):
        panel.set_title(title, loc="left")
        panel.set_xlabel("True d")
    return figure, list(axes)


def curves(panel: Axes, lines: dict[str, list[dict]], name: str) -> None:
    """A line over d for each label, and a rule at the ideal value."""
    panel.axhline(0.95 if name == "wald" else 0, color="0.3", linewidth=0.7)
    if name == "wald":
        panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    for i, (label, rows) in enumerate(lines.items()):
        panel.plot(column(rows, "d"), column(rows, name), color=COLOURS[i], marker="os^vDP"[i],
                   label=label, zorder=10 - i)


def add_legend(panel: Axes) -> None:
    panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def coverage(results: Results) -> Figure:
    figure, axes = panels(["Coverage, BFR (the default)", "Coverage, BND"], share_y=True)
    for panel, rule in zip(axes, ("BFR", "BND")):
        curves(panel, {f"n = {n}": where(results["estimators"], estimator=rule, n=n)
                       for n in LENGTHS}, "wald")
    add_legend(axes[-1])
    return figure


def bias(results: Results) -> Figure:
    figure, axes = panels(["Bias, n = 100", "Bias, n = 500"], share_y=True)
    for panel, n in zip(axes, (100, 500)):
        curves(panel, {name: where(results["estimators"], estimator=name, n=n)
                       for name in ESTIMATORS}, "bias")
    add_legend(axes[-1])
    return figure


def bounds(results: Results) -> Figure:
    figure, axes = panels(["Coverage, exact", "Bias, exact", "Bias, Whittle"])
    for panel, method, name in zip(axes, ("exact", "exact", "whittle"), ("wald", "bias", "bias")):
        curves(panel, {f"d_max {bound}": where(results["bounds"], n=500, method=method, d_max=bound)
                       for bound in BOUNDS}, name)
    axes[0].set_ylim(0.9, 1)
    add_legend(axes[-1])
    return figure


def write(results: Results, folder: Path) -> None:
    with matplotlib.rc_context(STYLE):
        for plot in (coverage, bias, bounds):
            plot(results).savefig(folder / f"{plot.__name__}.png", dpi=120)
