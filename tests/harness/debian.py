"""A bare Debian 12 in a temporary folder, for the tests that must start from nothing."""
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from harness.system import run


@contextmanager
def bare_debian() -> Iterator[Path]:
    """Its parent folder is free for other use, and is removed with it."""
    assert os.geteuid() == 0, "debootstrap needs root: run this target with sudo"
    with tempfile.TemporaryDirectory(prefix="arfimad-debian-") as folder:
        root = Path(folder, "root")
        run("unshare", "--mount", "debootstrap", "--variant=minbase", "bookworm", root)
        run("chroot", root, "apt-get", "clean")
        yield root


def inside(root: Path) -> list[str]:
    """The start of a command that runs in `root`. Its mounts are private, and end with it."""
    script = 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"; exec chroot "$0" "$@"'
    return ["unshare", "--mount", "sh", "-ec", script, str(root)]
