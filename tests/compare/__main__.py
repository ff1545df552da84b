"""Sends the same requests to two builds. Fails if a reply differs beyond the tolerance."""
import argparse
import re
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from compare.corpus import Request, requests
from compare.difference import TOLERANCE, Difference, Reply, differences
from harness import Server


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m compare", description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX", help="of the requests' names")
    parser.add_argument("--tolerance", type=float, default=TOLERANCE,
                        help="absolute for numbers up to 1, and relative above (%(default)s)")
    parser.add_argument("--places", type=int, default=3, help="to show for each reply (3)")
    parser.add_argument("--save", type=Path, metavar="FOLDER",
                        help="for the request and both replies, wherever they differ")
    return parser.parse_args()


def send(server: Server, request: Request) -> Reply:
    """Not through the harness's client, since an old reply need not meet today's openapi.yaml."""
    with closing(server.connect()) as connection:
        connection.request("GET" if request.body is None else "POST", request.target, request.body)
        response = connection.getresponse()
        return Reply(response.status, response.headers.get_content_type(), response.read())


def replies(binary: Path, corpus: list[Request]) -> list[Reply]:
    answered = []
    with Server("--workers", 2, binary=binary.resolve()) as server:
        for request in corpus:
            try:
                answered.append(send(server, request))
            except OSError as error:
                raise RuntimeError(f"{binary} did not answer {request.name}") from error
        print(f"{binary}: {server.cpu_seconds():.1f} s of CPU")
    return answered


def show(verdict: str, number: int, request: Request, found: list[Difference], places: int) -> None:
    print(f"{verdict} {number}: {request.name} (places: {len(found)})")
    for place, old, new, size in found[:places]:
        print(f"    {place}: {old!r:.200} -> {new!r:.200} (by {size:.1e})")


def save(folder: Path, number: int, request: Request, old: Reply, new: Reply) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, content in [("target", request.target.encode()), ("body", request.body or b""),
                            ("old", old.body), ("new", new.body)]:
        (folder / f"{number}.{suffix}").write_bytes(content)


def main() -> int:
    arguments = parse_arguments()
    chosen = {number: request for number, request in enumerate(requests(), 1)
              if re.search(arguments.only, request.name)}
    if not chosen:
        sys.exit(f"No request's name matches {arguments.only}")
    corpus = list(chosen.values())
    with ThreadPoolExecutor(2) as pool:
        before, after = pool.map(replies, [arguments.old, arguments.new], [corpus, corpus])

    verdicts = Counter()
    for (number, request), old, new in zip(chosen.items(), before, after):
        found = differences(old, new)
        if not found:
            verdicts["same"] += 1
            continue
        verdict = "close" if found[0].size <= arguments.tolerance else "DIFFERENT"
        verdicts[verdict] += 1
        show(verdict, number, request, found, 1 if verdict == "close" else arguments.places)
        if arguments.save:
            save(arguments.save, number, request, old, new)

    refused = sum(reply.status != 200 for reply in before)
    print(f"{len(chosen)} requests, of which the old build refuses {refused}: "
          f"{verdicts['same']} the same bytes, {verdicts['close']} within {arguments.tolerance:g}, "
          f"{verdicts['DIFFERENT']} different")
    return 1 if verdicts["DIFFERENT"] else 0


if __name__ == "__main__":
    sys.exit(main())
