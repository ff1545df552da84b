"""The study passes with its known misses, and with no other."""
import math

import pytest

from study import doubt_report, questions, seasonal
from study.targets import KNOWN_MISSES, Target, report

NOISE = "d = 0.4 plus noise"
WITH_MA = "d = 0.4, MA -0.3, a seasonal difference, SMA -0.6"


def silent_misses(process, share):
    return doubt_report.targets({
        "right_models": [], "robust": [], "short_series": [{"n": 10, "d": 0, "profile": 0.95}],
        "wrong_models": [{"process": process, "n": 1000, "silent": share, "cleared": 1}]})


def coverage(model, share):
    return seasonal.targets({"seasonal": [{"model": model, "profile": share}]})


def test_the_known_misses_pass_and_are_listed_with_their_reasons(capsys):
    collection = Target("MASE of fred_md over the best peer's", 1.055, most=1.05)
    answers = questions.targets({"questions": [
        *(questions.row("A false trend, named with a needless AR term", f"d from 0 to 1.3, n = {n}",
                        0.1, most=0.08) for n in (40, 100)),
        questions.row("A pair that is off by a fifth is warned of",
                      "A gap that halves in 3 steps, n = 200", 0.6, least=0.8)]})
    assert report([*silent_misses(NOISE, 0.52), *coverage(WITH_MA, 0.9), collection, *answers]) == 0
    printed = capsys.readouterr().out
    for name, miss in KNOWN_MISSES.items():
        assert f"known  {name}" in printed and miss.reason in printed


@pytest.mark.parametrize("make, cell, figure", [
    pytest.param(silent_misses, "AR 0.2", 0.11, id="another miss"),
    pytest.param(coverage, "d = 0.3, SAR 0.6", 0.9, id="another miss of coverage"),
    pytest.param(silent_misses, NOISE, 0.6, id="a known miss that grew"),
    pytest.param(coverage, WITH_MA, 0.86, id="a known coverage that fell"),
    pytest.param(coverage, WITH_MA, 0.95, id="a known miss that is gone"),
    pytest.param(coverage, WITH_MA, math.nan, id="no figure")])
def test_anything_else_fails(make, cell, figure):
    assert report([Target("Met", 1, least=0), *make(cell, figure)]) == 1
