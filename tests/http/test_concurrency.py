"""An answer depends on its request alone."""
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import workload
from harness.load import occupied

pytestmark = pytest.mark.threads


def test_concurrent_answers_equal_serial_ones_byte_for_byte(start_server):
    serial, server = start_server("--workers", 1), start_server("--workers", 4)
    expected = {}
    for name, sample in workload.ALL.items():
        response = sample.send(serial)
        assert response.status == sample.status, (name, response)
        expected[name] = response.body

    names = list(workload.ALL) * 5
    random.Random(1).shuffle(names)
    with occupied(server, 1), ThreadPoolExecutor(12) as pool:
        responses = pool.map(lambda name: workload.ALL[name].send(server), names)
        for name, response in zip(names, responses):
            assert response.body == expected[name], name
