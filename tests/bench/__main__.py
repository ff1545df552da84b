"""Usage: python3 -m bench [PART ...]. Prints Markdown."""
import subprocess
import sys

from bench import automatic, errors, fits, odd, real, release, seasonal, sections, service
from harness import ROOT


def parsing() -> None:
    print("\n### Reading a body\n", flush=True)
    subprocess.run([ROOT / "build/tests/bench/parsing"], check=True)


PARTS = {"fits": fits.run, "release": release.run, "seasonal": seasonal.run,
         "errors": errors.run, "automatic": automatic.run, "real": real.run, "odd": odd.run,
         "sections": sections.run, "service": service.run, "parsing": parsing}

for name in sys.argv[1:] or PARTS:
    PARTS[name]()
