"""Picks figures out of the study's rows."""
from typing import Any

import numpy as np

Results = dict[str, list[dict]]


def where(rows: list[dict], **cell: Any) -> list[dict]:
    return [row for row in rows if cell.items() <= row.items()]


def column(rows: list[dict], name: str) -> np.ndarray:
    return np.array([row[name] for row in rows])
