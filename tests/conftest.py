"""Fixtures of the black-box tests. TEST_BINARY names the binary; build/arfimad is the default."""
import gc
from contextlib import ExitStack

import pytest

from harness import ROOT, Server


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The sanitizers keep the compiler from vectorising, so the release build rounds otherwise."""
    for item in items:
        if item.path.is_relative_to(ROOT / "tests/http/numerics"):
            item.add_marker(pytest.mark.numerics)


def pytest_collection_finish():
    """The collected tests and SciPy last for the whole run, so the collector may skip them."""
    gc.freeze()


@pytest.fixture(scope="session")
def server():
    """A server with default settings, shared by all tests."""
    with Server() as shared:
        yield shared


@pytest.fixture(autouse=True)
def shared_server_survives(request):
    """Lays a crash or a sanitizer's report at the door of the test that caused it."""
    shared = request.getfixturevalue("server") if "server" in request.fixturenames else None
    yield
    if shared:
        shared.assert_alive()


@pytest.fixture
def start_server():
    """Starts servers for one test: start_server("--workers", 1, env={"ARFIMAD_TOKEN": "x"})."""
    with ExitStack() as servers:
        yield lambda *flags, **options: servers.enter_context(Server(*flags, **options))
