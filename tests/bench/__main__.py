"""Usage: python3 -m bench [fits] [service] [parsing]. Prints Markdown."""
import subprocess
import sys

from bench import fits, service
from harness import ROOT


def parsing() -> None:
    print("\n### Reading a body\n", flush=True)
    subprocess.run([ROOT / "build/tests/bench/parsing"], check=True)


PARTS = {"fits": fits.run, "service": service.run, "parsing": parsing}

for name in sys.argv[1:] or PARTS:
    PARTS[name]()
