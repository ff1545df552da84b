"""Includes go one way: from a layer to those before it."""

import re

from harness.paths import ROOT

LAYERS = [
    "core/math", "core/call", "core/model", "core/results", "core/likelihood", "core/estimate",
    "core/inference", "core/postestimation", "core/detect", "core/checks", "core/forecast",
    "core/fit", "core/auto", "core/analyses", "api", "server",
]
# Within the API, the readers of input know nothing of what is done with it.
BARRED = {"api/input": ("api/options/", "api/report/", "api/routes/")}


def layer_of(path):
    layers = [i for i, layer in enumerate(LAYERS) if path.startswith(layer + "/")]
    assert layers, f"{path} is in no layer"
    return layers[0]


def wrong_includes(path, text):
    barred = next((folders for layer, folders in BARRED.items() if path.startswith(layer)), ())
    return [
        f"{path} includes {header}"
        for header in re.findall(r'^#include "(.+)"', text, re.MULTILINE)
        if layer_of(header) > layer_of(path) or header.startswith(barred)
    ]


def test_no_include_goes_the_wrong_way():
    sources = [file for top in ("core", "api", "server") for file in (ROOT / top).rglob("*.[ch]")]
    assert len(sources) > 100
    assert [
        wrong for file in sources
        for wrong in wrong_includes(str(file.relative_to(ROOT)), file.read_text())
    ] == []


def test_a_wrong_include_is_seen():
    assert wrong_includes("core/detect/periods.c", '#include "core/checks/checks.h"\n')
    assert wrong_includes("api/input/input.c", '#include "api/options/options.h"\n')
    assert not wrong_includes("core/checks/season.c", '#include "core/detect/periods.h"\n')


def test_the_manual_lists_the_layers_in_their_order():
    manual = (ROOT / "docs/architecture.md").read_text()
    listed = re.findall(r"^\| `(\w+)/` \|", manual.split("## The core")[1], re.MULTILINE)
    assert [f"core/{name}" for name in listed] == LAYERS[:-2]
