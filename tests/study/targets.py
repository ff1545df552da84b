"""Holds figures to their targets. The misses that are known pass, and no other does."""
import math
from typing import Iterable, NamedTuple


class Target(NamedTuple):
    name: str
    figure: float
    least: float = -math.inf
    most: float = math.inf

    def is_met(self) -> bool:
        return self.least <= self.figure <= self.most

    def __str__(self) -> str:
        limits = [f"{word} {limit:.4g}" for word, limit
                  in (("at least", self.least), ("at most", self.most)) if math.isfinite(limit)]
        return f"{self.name}: {self.figure:.4g}, to be {' and '.join(limits)}"


class KnownMiss(NamedTuple):
    """The limits are the figure in docs/study.md, with three of its standard errors to spare."""
    reason: str
    least: float = -math.inf
    most: float = math.inf


KNOWN_MISSES = {
    "Silent misses, d = 0.4 plus noise, n = 1000": KnownMiss(
        "The spectrum is nearly that of a pure d = 0.2. Even the most powerful test between the "
        "two finds the noise in only 69% of series.", most=0.57),
    "Coverage of the profile set, d = 0.4, MA -0.3, a seasonal difference, SMA -0.6": KnownMiss(
        "The model resembles one with d near 1 and an MA root near 1, whose mode is the higher in "
        "about one series in twenty.", least=0.87),
    **{f"A false trend, named with a needless AR term: d from 0 to 1.3, n = {n}": KnownMiss(
        "The interval takes the AR term as known at each d.", most=most)
       for n, most in ((40, 0.11), (100, 0.13))},
    "A pair that is off by a fifth is warned of: A gap that halves in 3 steps, n = 200": KnownMiss(
        "Only the lowest few frequencies show the long run of so slow a gap.", least=0.55),
    "MASE of fred_md over the best peer's": KnownMiss(
        "Its series all end at one date, at which many trends had just turned. The forecasts are "
        "not random, so the limit spares nothing.", most=1.06)}


def judge(target: Target) -> tuple[str, str]:
    """The verdict, which is ok, known or FAILED, and a remark on it."""
    known = KNOWN_MISSES.get(target.name)
    if known is None:
        return "ok" if target.is_met() else "FAILED", ""
    if target.is_met():
        return "FAILED", "This is met now. Take it out of KNOWN_MISSES, lest that hide a relapse."
    if not known.least <= target.figure <= known.most:
        return "FAILED", "This known miss has grown worse."
    return "known", known.reason


def report(targets: Iterable[Target]) -> int:
    """Prints a line for each target, the failures last, and returns the exit status."""
    judged = [(*judge(target), target) for target in targets]
    counts = {}
    for kind in ("ok", "known", "FAILED"):
        chosen = [(remark, target) for verdict, remark, target in judged if verdict == kind]
        counts[kind] = len(chosen)
        for remark, target in chosen:
            print(f"{kind:6} {target}")
            if remark:
                print(f"       {remark}")
    print("Targets met: {ok}. Known misses: {known}. Failures: {FAILED}.".format(**counts))
    return 1 if counts["FAILED"] else 0
