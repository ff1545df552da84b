"""`make test-image`: builds the real Dockerfile with buildah, and runs it as its settings say."""
import json
import shlex
from pathlib import Path

import pytest

from harness import ROOT
from harness.debian import bare_debian
from harness.load import SMALL_FIT
from harness.server import launcher
from harness.system import run

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def image():
    """The built image's files and its settings. Buildah's store goes when the tests end."""
    with bare_debian() as base:
        def buildah(*arguments):
            return run("buildah", "--storage-driver", "vfs", "--root", base.parent / "store",
                       "--runroot", base.parent / "run", *arguments).strip()

        container = buildah("from", "scratch")
        buildah("add", container, base, "/")
        buildah("commit", "--rm", container, "base")
        buildah("bud", "--isolation", "chroot", "--format", "docker", "--pull-never",
                "--build-arg", "BASE=localhost/base", "--tag", "arfimad", ROOT)
        settings = json.loads(buildah("inspect", "--type", "image", "arfimad"))["Docker"]["config"]
        yield Path(buildah("mount", buildah("from", "--pull-never", "arfimad"))), settings


def as_container(image, command, *variables):
    """Runs in the image as its user and with its variables, on a read-only filesystem."""
    root, settings = image
    script = 'mount --bind -o ro "$0" "$0"; exec env -i "$@"'
    return ["unshare", "--mount", "sh", "-ec", script, str(root), *settings["Env"],
            "ARFIMAD_HOST=127.0.0.1", *variables, "/usr/sbin/chroot",
            f"--userspec={settings['User']}", str(root), *command]


def test_the_image_serves_a_fit_as_its_own_user(image, start_server, tmp_path):
    settings = image[1]
    command = as_container(image, settings["Entrypoint"], "ARFIMAD_PORT=0")
    server = start_server(binary=launcher(tmp_path, f"exec {shlex.join(command)}"))
    assert server.process_status("Uid") == 65532
    assert server.ok("/v1/fit", {**SMALL_FIT, "p": 1})["n"] == len(SMALL_FIT["series"])
    assert server.get("/").status == 200
    run(*as_container(image, settings["Healthcheck"]["Test"][1:], f"ARFIMAD_PORT={server.port}"))


def test_the_image_is_small_and_has_one_program(image):
    root, settings = image
    megabytes = sum(path.stat().st_size for path in root.rglob("*")) / 1e6
    print(f"\nThe image holds {megabytes:.0f} MB.")
    assert megabytes < 100
    assert [path.name for path in root.rglob("*bin/*")] == ["arfimad"]
    assert "ARFIMAD_HOST=0.0.0.0" in settings["Env"]
