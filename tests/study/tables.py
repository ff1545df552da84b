"""Writes every row to a CSV file, and renews the tables between the page's markers."""
import csv
import re
from pathlib import Path
from typing import Any

from study.parts import ESTIMATORS, HORIZONS, LENGTHS, VARIANTS
from study.results import Results, column, where

Table = list[list[Any]]


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def over_d(rows: list[dict]) -> list[str]:
    """The mean bias and RMSE, and the mean and the least coverage where there is one."""
    cells = [f"{column(rows, name).mean():.3f}" for name in ("bias", "rmse")]
    if rows[0]["wald"] is None:
        return [*cells, "", ""]
    return [*cells, percent(column(rows, "wald").mean()), percent(column(rows, "wald").min())]


def build(results: Results) -> dict[str, Table]:
    figures = ["Bias", "RMSE", "Coverage", "Least coverage"]
    estimators, forecasts = results["estimators"], results["forecasts"]
    return {
        "exact": [["Rule", "n", *figures]] + [
            [name, n, *over_d(where(estimators, estimator=name, n=n))]
            for name in ("BFR", "BND") for n in LENGTHS],
        "approximate": [["Method", "n", *figures]] + [
            [name, n, *over_d(where(estimators, estimator=name, n=n))]
            for name in ESTIMATORS if name not in ("BFR", "BND") for n in (100, 500)],
        "variants": [["Series", "n", *figures]] + [
            [name, n, *over_d(where(results["variants"], variant=name, n=n))]
            for name in VARIANTS for n in (100, 500)],
        "arma": [["Term", "d", "n", "Bias", "RMSE", "Wald", "Profile set", "Several modes"]] + [
            [row["term"], row["d"], row["n"], f"{row['bias']:.3f}", f"{row['rmse']:.3f}",
             *(percent(row[name]) for name in ("wald", "profile", "modes"))]
            for row in results["arma"]],
        "bootstrap": [["d", "Wald", "Bootstrap", "Wald's width", "Bootstrap's width"]] + [
            [row["d"], percent(row["wald"]), percent(row["bootstrap"]), f"{row['wald_width']:.3f}",
             f"{row['bootstrap_width']:.3f}"] for row in results["bootstrap"]],
        "forecasts": [["Horizon", *(f"d = {row['d']}" for row in where(forecasts, horizon=1))]] + [
            [horizon, *map(percent, column(where(forecasts, horizon=horizon), "coverage"))]
            for horizon in HORIZONS],
        "orders": [["True order", "n", "BIC", "AIC"]] + [
            [row["order"], row["n"], percent(row["bic"]), percent(row["aic"])]
            for row in results["orders"]],
    }


def markdown(table: Table) -> str:
    head, *body = ("| " + " | ".join(map(str, row)) + " |\n" for row in table)
    return "".join([head, "|---" + "|--:" * (len(table[0]) - 1) + "|\n", *body])


def write(results: Results, page: Path, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name in ("estimators", "bounds", "variants"):
        with (folder / f"{name}.csv").open("w") as file:
            writer = csv.DictWriter(file, list(results[name][0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows({key: round(value, 4) if isinstance(value, float) else value
                              for key, value in row.items()} for row in results[name])
    renew(page, build(results))


def renew(page: Path, tables: dict[str, Table]) -> None:
    """The page's other tables stay as they are."""
    text = page.read_text()
    for name, table in tables.items():
        text, count = re.subn(rf"(?s)(<!-- table: {name} -->\n).*?(<!-- end -->)",
                              lambda match: f"{match[1]}\n{markdown(table)}\n{match[2]}", text)
        if count != 1:
            raise ValueError(f"{page} has {count} places for the table {name}")
    page.write_text(text)
