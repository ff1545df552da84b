"""The comparison tells a rounding error from a change."""
import math

import pytest

from compare.difference import TOLERANCE, Reply, differences

JSON, LINES, TEXT, CSV = "application/json", "application/x-ndjson", "text/plain", "text/csv"


def compare(media_type, old, new):
    return differences(Reply(200, media_type, old.encode()), Reply(200, media_type, new.encode()))


def test_the_same_bytes_do_not_differ():
    assert compare(JSON, '{"d": 0.3}', '{"d": 0.3}') == []


@pytest.mark.parametrize("media_type, old, new, place", [
    (JSON, '{"a": [1, 0.3]}', '{"a": [1, 0.30000001]}', "/a/1"),
    (JSON, '{"loglik": -5000.1}', '{"loglik": -5000.101}', "/loglik"),
    (JSON, '{"summary": "d is 0.31."}', '{"summary": "d is 0.32."}', "/summary"),
    (LINES, '{"d": 1}\n{"d": 0.2}\n', '{"d": 1}\n{"d": 0.200001}\n', "line 2 /d"),
    (CSV, "a,b\nd,0\n", "a,b\nd,1e-17\n", "line 2 /1"),
    (TEXT, "x\nd  9.999\n", "x\nd 10.000\n", "line 2")])
def test_rounding_is_within_the_tolerance(media_type, old, new, place):
    [found] = compare(media_type, old, new)
    assert found.place == place and found.size <= TOLERANCE


@pytest.mark.parametrize("media_type, old, new", [
    (JSON, '{"d": 0.3}', '{"d": 0.301}'), (JSON, '{"d": 0.3}', '{"d": null}'),
    (JSON, '{"a": true}', '{"a": 1}'), (JSON, '{"a": 1}', '{"a": 1, "b": null}'),
    (JSON, '{"a": 1, "b": 2}', '{"b": 2, "a": 1}'), (JSON, "[1]", "[1, 1]"), (JSON, "[1]", "[ 1]"),
    (CSV, "level,0.8", "level,0.9"),
    (TEXT, "d 0.31", "d 0.33"), (TEXT, "n 80", "n 81"), (TEXT, "a b", "a  b"), (TEXT, "a", "a\nb")])
def test_a_change_is_beyond_it(media_type, old, new):
    assert compare(media_type, old, new)[0].size > TOLERANCE


def test_another_status_is_a_change():
    assert differences(Reply(200, JSON, b"{}"), Reply(422, JSON, b"{}"))[0].size == math.inf
