"""`make test-bare`: the package and `make run` on a system that has nothing."""
import re
import shlex
import shutil

import pytest

from harness import ROOT, Client
from harness.debian import bare_debian, inside
from harness.load import SMALL_FIT
from harness.server import launcher
from harness.system import MakeRun, run

pytestmark = pytest.mark.slow
INSTALL = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-y",
           "--no-install-recommends"]


@pytest.fixture(scope="module")
def root():
    with bare_debian() as folder:
        yield folder


def test_the_package_installs_serves_a_fit_and_purges(root, start_server, tmp_path):
    shutil.copy(ROOT / re.search(r"'(build/\S+\.deb)'", run("make", "deb"))[1], root / "tmp/a.deb")
    run(*inside(root), *INSTALL, "/tmp/a.deb")
    enabled = root / "etc/systemd/system/multi-user.target.wants/arfimad.service"
    assert enabled.is_symlink()

    server = start_server(binary=launcher(tmp_path, f"exec {shlex.join(inside(root))} arfimad"))
    assert server.ok("/v1/fit", SMALL_FIT)["n"] == len(SMALL_FIT["series"])
    server.stop()

    run(*inside(root), "apt-get", "autopurge", "-y", "arfimad")
    assert not enabled.is_symlink() and not (root / "etc/default/arfimad").exists()


def test_make_run_works_in_a_fresh_clone_for_a_user_with_sudo(root):
    run(*inside(root), *INSTALL, "make", "sudo")
    run(*inside(root), "useradd", "--create-home", "user")
    (root / "etc/sudoers.d/user").write_text("Defaults !fqdn\nuser ALL=(ALL) NOPASSWD: ALL\n")
    run("git", "clone", "--no-hardlinks", ROOT, root / "home/user/arfimad")
    run(*inside(root), "chown", "-R", "user:", "/home/user")

    as_user = ["setpriv", "--reuid=user", "--regid=user", "--init-groups", "--reset-env"]
    with MakeRun(*inside(root), *as_user, "make", "-C", "/home/user/arfimad", "run",
                 "ARFIMAD_PORT=0") as session:
        print("\n" + session.fit)
        assert "Installing: gcc" in session.output
        assert re.search(r"d = \d\.\d\d", session.fit)
        assert Client(session.port).ok("/v1/fit", SMALL_FIT)["n"] == len(SMALL_FIT["series"])
