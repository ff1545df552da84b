#!/bin/sh
# Usage: unpack-program.sh PACKAGE TARGET
# Puts the program named like TARGET there: a link to the installed one, or else a copy from the
# Debian package. Installing that package would start a daemon, which tests have no right to do.
set -eu
package=$1 target=$2
program=$(basename "$target")
mkdir -p "$(dirname "$target")"

if installed=$(PATH=$PATH:/usr/sbin command -v "$program"); then
    exec ln -sf "$installed" "$target"
fi

# Package lists of our own: the system's may be absent or stale, and only root can refresh them.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial"
private_apt() {
    apt-get -qq -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" \
        -o APT::Sandbox::User="$(id -un)" "$@"
}
echo "Unpacking $program from the package $package"
(cd "$work" && { private_apt update || true; } && private_apt download "$package")
dpkg-deb --extract "$work"/*.deb "$work/files"
cp "$work"/files/usr/*bin/"$program" "$target"
