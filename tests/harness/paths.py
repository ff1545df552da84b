"""Where the tests find the checkout, the binary and the real series."""
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / os.environ.get("TEST_BINARY", "build/arfimad")


def shared_data(name: str) -> Path:
    """A file of ../shared/data, which is not ours to commit. CI must have it; others skip."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"../shared/data/{name} is absent")
    return path
