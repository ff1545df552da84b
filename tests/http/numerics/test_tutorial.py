"""The output that the tutorial quotes is what its commands print."""
import re

from harness import ROOT

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text()
QUOTES = re.findall(r"(?s)```sh\ncurl --data-binary @(\S+) 'localhost:8080(\S+)'\n```\s+"
                    r"```text\n(.*?)```", TUTORIAL)


def test_quoted_output_is_true(server):
    assert 0 < len(QUOTES) == TUTORIAL.count("```text")
    for file, target, quote in QUOTES:
        printed = server.post(target, body=(ROOT / file).read_bytes()).text
        for passage in quote.split("...\n"):
            assert passage in printed
