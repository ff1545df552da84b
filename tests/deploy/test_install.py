"""`make run`, `make install` and `make deb`."""
import configparser
import re
import shutil
import subprocess
import tempfile

import pytest

from harness import ROOT, Client
from harness.load import SMALL_FIT
from harness.samples import example
from harness.system import MakeRun, run

pytestmark = pytest.mark.heavy


def assert_stands_alone(start_server, binary):
    server = start_server(binary=binary)
    assert server.ok("/v1/fit", SMALL_FIT)["n"] == len(SMALL_FIT["series"])
    assert server.get("/openapi.yaml").body == (ROOT / "openapi.yaml").read_bytes()
    with tempfile.TemporaryDirectory() as elsewhere:
        shutil.copy(ROOT / "examples/series.csv", elsewhere)
        expected = server.post("/v1/fit?p=1&format=text", body=example("series.csv"))
        assert run(binary, "fit", "series.csv", "p=1", cwd=elsewhere) == expected.text
    assert "EXIT STATUS" in run("man", "--manpath", binary.parents[1] / "share/man", "arfimad")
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
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_the_binary_is_hardened():
    headers = run("readelf", "--wide", "--dynamic", "--segments", "--dyn-syms", "build/arfimad")
    for mark in ("NOW PIE", "GNU_RELRO", "__stack_chk_fail", "printf_chk"):
        assert mark in headers
    assert re.search(r"GNU_STACK.* RW ", headers)


def test_cblas_comes_from_openblas():
    needed = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", "build/arfimad"))
    assert [name for name in needed if "blas" in name] == ["libopenblas.so.0"]


def test_a_compiler_that_fortifies_by_itself_builds_without_a_warning(tmp_path):
    for name in ("Makefile", "scripts", "server", "api", "core"):
        (tmp_path / name).symlink_to(ROOT / name)
    run("make", "CC=cc -D_FORTIFY_SOURCE=3", "WERROR=-Werror", "build/obj/server/log.o",
        cwd=tmp_path)


def test_a_warning_stops_only_the_build_of_ci():
    assert "-Werror" not in run("make", "--dry-run", "--always-make", "build/obj/server/log.o")
    assert "WERROR=-Werror" in (ROOT / ".ci/run").read_text()


@pytest.fixture(scope="module")
def archive():
    return re.search(r"'(build/\S+\.deb)'", run("make", "deb"))[1]


@pytest.fixture(scope="module")
def package(archive, tmp_path_factory):
    """The package's files, with its control files in DEBIAN."""
    root = tmp_path_factory.mktemp("package")
    run("dpkg-deb", "--raw-extract", archive, root)
    return root


def test_lintian_finds_no_error_and_no_fault_in_the_man_page(archive):
    report = run("lintian", "--fail-on", "error", archive)
    assert not re.search(r"E: |manual-page|groff", report), report


def test_the_copyright_file_lists_every_library(archive, package):
    needed = {entry.split()[0] for entry in run("dpkg-deb", "-f", archive, "Depends").split(",")}
    listed = set((package / "usr/share/doc/arfimad/copyright").read_text().split())
    assert needed - listed == {"libopenblas0"}  # It only chooses among the builds of OpenBLAS.


def test_the_service_keeps_trying_until_it_can_listen(package, server):
    unit = configparser.ConfigParser()
    unit.read(package / "lib/systemd/system/arfimad.service")
    assert unit["Unit"]["Wants"] == unit["Unit"]["After"] == "network-online.target"
    assert unit["Unit"]["StartLimitIntervalSec"] == "0"
    assert unit["Service"]["Restart"] == "on-failure"
    failure = subprocess.run([package / "usr/bin/arfimad", "--port", str(server.port)], timeout=60)
    assert failure.returncode not in (0, unit["Service"].getint("RestartPreventExitStatus"))


def test_the_package_serves_a_fit(start_server, package):
    assert "libmicrohttpd12" in (package / "DEBIAN/control").read_text()
    assert (package / "etc/default/arfimad").stat().st_mode & 0o077 == 0
    assert_stands_alone(start_server, package / "usr/bin/arfimad")


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_unit(package):
    unit = package / "lib/systemd/system/arfimad.service"
    assert run("sh", "-c", 'systemd-analyze verify --recursive-errors=no --root "$0" "$1" 2>&1',
               package, unit) == ""
