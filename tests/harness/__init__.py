"""What the black-box tests share: a running server, a checked client, and the real data."""
from harness.client import Client, Response
from harness.paths import BINARY, ROOT, shared_data
from harness.server import Server, wait_until

__all__ = ["BINARY", "ROOT", "Client", "Response", "Server", "shared_data", "wait_until"]
