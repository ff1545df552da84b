"""The tables and the targets of the parts on the checks, on robust errors and on short series."""
from typing import Iterator

from study.doubts import LEAST_CLEARED, LEAST_ROBUST, LEAST_SHORT, MOST_DOUBT, MOST_SILENT
from study.parts import CHECKED_LENGTHS, SHORT_LENGTHS, SHORT_MEMORIES
from study.processes import HEAVY_TAILED, RIGHT, UNSTEADY, WRONG
from study.results import Results, column, where
from study.tables import Table, percent
from study.targets import Target

PARTS = ["right_models", "wrong_models", "robust", "short_series"]


def cells(rows: list[dict], process: str, *names: str) -> list[str]:
    """Each figure at each length."""
    return [percent(share) for name in names
            for share in column(where(rows, process=process), name)]


def heads(*names: str) -> list[str]:
    return [f"{name}, {n:,}" for name in names for n in CHECKED_LENGTHS]


def tables(results: Results) -> dict[str, Table]:
    wrong = results["wrong_models"]
    return {
        "right_models": [["Series", "Options", *heads("In doubt")]] + [
            [name, f"`{query}`" if query else "", *cells(results["right_models"], name, "doubt")]
            for name, (_, query) in (RIGHT | HEAVY_TAILED).items()],
        "wrong_models": [["Fault", "Usual warning", *heads("Miss", "Silent miss", "Cleared")]] + [
            [name, f"`{where(wrong, process=name)[-1]['warning']}`",
             *cells(wrong, name, "miss", "silent", "cleared")] for name in WRONG | UNSTEADY],
        "robust": [["Errors", *heads("Usual", "Robust", "Robust profile")]] + [
            [name, *cells(results["robust"], name, "usual", "wald", "profile")]
            for name in UNSTEADY],
        "short_series": [["n", *(f"d = {d:g}" for d in SHORT_MEMORIES)]] + [
            [n, *map(percent, column(where(results["short_series"], n=n), "profile"))]
            for n in SHORT_LENGTHS]}


def targets(results: Results) -> Iterator[Target]:
    def cell(row: dict) -> str:
        return "{process}, n = {n}".format(**row)

    for row in results["right_models"]:
        if row["process"] in RIGHT:
            yield Target(f"False alarms, {cell(row)}", row["doubt"], most=MOST_DOUBT[row["n"]])
    for row in results["wrong_models"]:
        if row["n"] == 1000 and row["process"] in WRONG:
            yield Target(f"Silent misses, {cell(row)}", row["silent"], most=MOST_SILENT)
        yield Target(f"Warnings cleared, {cell(row)}", row["cleared"], least=LEAST_CLEARED)
    for row in results["robust"]:
        yield Target(f"The lesser robust coverage, {cell(row)}", min(row["wald"], row["profile"]),
                     least=LEAST_ROBUST)
    worst = min(results["short_series"], key=lambda row: row["profile"])
    yield Target("The least coverage of short series, at n = {n} and d = {d}".format(**worst),
                 worst["profile"], least=LEAST_SHORT)
