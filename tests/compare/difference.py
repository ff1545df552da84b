"""Where two replies differ, and whether the optimiser's tolerance accounts for it."""
import csv
import json
import re
from decimal import Decimal
from typing import Any, Iterator, NamedTuple

# A search may stop with 1e-6 of the log-likelihood left to gain, which is sqrt(2e-6) = 0.0014
# standard errors from the maximum. In series of some 100 values that is about 1e-4.
TOLERANCE = 1e-4
NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?|-?\d+e[-+]?\d+)")
ABSENT = "(absent)"


class Reply(NamedTuple):
    status: int
    media_type: str
    body: bytes


class Difference(NamedTuple):
    place: str
    old: Any
    new: Any
    size: float = float("inf")  # Infinite unless only numbers differ.


def distance(old: float, new: float) -> float:
    """Absolute up to 1, and relative above."""
    return abs(new - old) / max(1, abs(old), abs(new))


def printed_distance(old: str, new: str) -> float:
    """The least distance between two numbers that were rounded to these digits."""
    rounding = sum(10.0 ** Decimal(text).as_tuple().exponent for text in (old, new)) / 2
    scale = max(1, abs(float(old)), abs(float(new)))
    return max(0, distance(float(old), float(new)) - rounding / scale)


def in_text(place: str, old: str, new: str) -> Iterator[Difference]:
    if old == new:
        return
    # Columns are padded to their widest number, so spaces may move with a digit.
    before, after = (NUMBER.split(" ".join(text.split())) for text in (old, new))
    if before == after or before[::2] != after[::2]:
        yield Difference(place, old, new)
    else:
        yield Difference(place, old, new, max(map(printed_distance, before[1::2], after[1::2])))


def in_json(place: str, old: Any, new: Any) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        if old.keys() == new.keys() and list(old) != list(new):
            yield Difference(f"{place} (order of members)", list(old), list(new))
        for key in old | new:
            yield from in_json(f"{place}/{key}", old.get(key, ABSENT), new.get(key, ABSENT))
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield Difference(f"{place} (length)", len(old), len(new))
        for index, pair in enumerate(zip(old, new)):
            yield from in_json(f"{place}/{index}", *pair)
    elif isinstance(old, str) and isinstance(new, str):
        yield from in_text(place, old, new)
    elif {type(old), type(new)} <= {int, float}:
        if old != new:
            yield Difference(place, old, new, distance(old, new))
    elif type(old) is not type(new) or old != new:
        yield Difference(place, old, new)


def cells(line: str) -> list[float | str]:
    return [float(cell) if NUMBER.fullmatch(cell) or cell.lstrip("-").isdigit() else cell
            for row in csv.reader([line]) for cell in row]


def in_body(media_type: str, old: str, new: str) -> Iterator[Difference]:
    if media_type.endswith(("/json", "+json")):
        yield from in_json("", json.loads(old), json.loads(new))
        return
    before, after = old.splitlines(), new.splitlines()
    if len(before) != len(after):
        yield Difference("(lines)", len(before), len(after))
    for number, lines in enumerate(zip(before, after), 1):
        if media_type.endswith("ndjson"):
            yield from in_json(f"line {number} ", *map(json.loads, lines))
        elif media_type == "text/csv":
            yield from in_json(f"line {number} ", *map(cells, lines))
        else:
            yield from in_text(f"line {number}", *lines)


def differences(old: Reply, new: Reply) -> list[Difference]:
    """The largest first. There are none only if the replies are the same byte for byte."""
    if old == new:
        return []
    if (old.status, old.media_type) != (new.status, new.media_type):
        return [Difference("(status and type)", old, new)]
    found = in_body(old.media_type, old.body.decode(), new.body.decode())
    return (sorted(found, key=lambda difference: -difference.size)
            or [Difference("(spelling)", old.body, new.body)])
