"""Runs the named parts, or else all that are older than the binary; then reports and checks."""
import json
import sys
import time
from pathlib import Path

from harness import BINARY, ROOT, Server
from study import automatic, checks, doubt_report, errors, plots, questions, seasonal, tables
from study.parts import PARTS
from study.targets import report

PAGE = ROOT / "docs" / "study.md"
FIGURES = ROOT / "docs" / "study"
# The sections that need only some of the parts, each with its page.
SECTIONS = [(doubt_report, doubt_report.PARTS, PAGE), (seasonal, ["seasonal"], PAGE),
            (errors, ["errors"], PAGE), (automatic, ["automatic"], PAGE),
            (questions, ["questions"], ROOT / "docs" / "questions.md")]


def store(name: str) -> Path:
    return ROOT / "build" / "study" / f"{name}.json"


def is_current(name: str) -> bool:
    inputs = [BINARY, *(Path(__file__).with_name(f"{module}.py")
                        for module in ("parts", "doubts", "processes", "seasonal", "errors",
                                       "automatic", "questions"))]
    return store(name).exists() and all(
        store(name).stat().st_mtime > path.stat().st_mtime for path in inputs)


def run(name: str) -> None:
    print(f"{name}: ", end="", flush=True)
    start = time.monotonic()
    with Server("--timeout", 3600) as server:
        rows = list(PARTS[name](server))
    store(name).parent.mkdir(parents=True, exist_ok=True)
    store(name).write_text(json.dumps(rows))
    print(f"{len(rows)} rows in {time.monotonic() - start:.0f} s")


def main(names: list[str]) -> int:
    if not set(names) <= set(PARTS):
        sys.exit(f"The parts are: {' '.join(PARTS)}")
    for name in names or [name for name in PARTS if not is_current(name)]:
        run(name)
    results = {name: json.loads(store(name).read_text()) for name in PARTS if is_current(name)}
    targets = []
    for section, parts, page in SECTIONS:
        if set(parts) <= set(results):
            tables.renew(page, section.tables(results))
            targets += section.targets(results)
    if waiting := [name for name in PARTS if name not in results]:
        print(f"The rest of the report waits for: {' '.join(waiting)}")
    else:
        tables.write(results, PAGE, FIGURES)
        plots.write(results, FIGURES)
        targets += checks.targets(results)
    return report(targets)


sys.exit(main(sys.argv[1:]))
