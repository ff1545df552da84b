"""These tests are about numbers, so a busy machine must not turn an answer into a 504."""
import pytest

from harness import Server


@pytest.fixture(scope="session")
def server():
    with Server("--timeout", 3600) as patient:
        yield patient
