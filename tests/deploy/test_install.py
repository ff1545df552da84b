"""`make run`, `make install` and `make deb`."""
import re
import shutil

import pytest

from harness import ROOT, Client
from harness.load import SMALL_FIT
from harness.system import MakeRun, run

pytestmark = pytest.mark.heavy


def assert_stands_alone(start_server, binary):
    server = start_server(binary=binary)
    assert server.ok("/v1/fit", SMALL_FIT)["n"] == len(SMALL_FIT["series"])
    assert server.get("/openapi.yaml").body == (ROOT / "openapi.yaml").read_bytes()
    assert str(ROOT) not in run("ldd", binary)
    assert str(ROOT).encode() + b"/" not in binary.read_bytes()


def test_make_run_shows_a_fit_and_the_line_that_repeats_it():
    with MakeRun("make", "run", "ARFIMAD_PORT=0") as session:
        assert re.search(r"d = \d\.\d\d", session.fit)
        assert run("sh", "-c", session.curl) == session.fit
        assert Client(session.port).get("/readyz").status == 200
    assert '"event":"stopped"' in session.output


def test_the_installed_binary_needs_nothing_from_the_checkout(start_server, tmp_path):
    run("make", "install", f"PREFIX={tmp_path}")
    assert_stands_alone(start_server, tmp_path / "bin/arfimad")
    run("make", "uninstall", f"PREFIX={tmp_path}")
    assert not (tmp_path / "bin/arfimad").exists()


def test_the_binary_is_hardened():
    headers = run("readelf", "--wide", "--dynamic", "--segments", "--dyn-syms", "build/arfimad")
    for mark in ("NOW PIE", "GNU_RELRO", "__stack_chk_fail", "printf_chk"):
        assert mark in headers
    assert re.search(r"GNU_STACK.* RW ", headers)


def test_cblas_comes_from_openblas():
    needed = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", "build/arfimad"))
    assert [name for name in needed if "blas" in name] == ["libopenblas.so.0"]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """The package's files, with its control files in DEBIAN."""
    root = tmp_path_factory.mktemp("package")
    run("dpkg-deb", "--raw-extract", re.search(r"'(build/\S+\.deb)'", run("make", "deb"))[1], root)
    return root


def test_the_package_serves_a_fit(start_server, package):
    assert "libmicrohttpd12" in (package / "DEBIAN/control").read_text()
    assert (package / "etc/default/arfimad").stat().st_mode & 0o077 == 0
    assert_stands_alone(start_server, package / "usr/bin/arfimad")


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_unit(package):
    unit = package / "lib/systemd/system/arfimad.service"
    assert run("sh", "-c", 'systemd-analyze verify --recursive-errors=no --root "$0" "$1" 2>&1',
               package, unit) == ""
