#!/bin/sh
# Installs those of the named Debian packages that are missing, with sudo if needed.
# Does nothing with INSTALL_PACKAGES=no, or on a system without apt.
set -eu

if [ "${INSTALL_PACKAGES:-yes}" = no ] || ! command -v apt-get >/dev/null; then
    exit 0
fi

# A parallel make runs several of these, and apt allows one at a time.
exec 9<"$0"
flock 9

missing=
for package; do
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
        missing="$missing $package"
    fi
done
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@" 9<&-
    elif command -v sudo >/dev/null; then
        sudo "$@" 9<&-
    else
        echo "Packages are missing, and there is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
}

echo "Installing:$missing"
as_root apt-get update -qq
# shellcheck disable=SC2086 # One word for each package.
as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 $missing
