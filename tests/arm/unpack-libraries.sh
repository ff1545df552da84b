#!/bin/sh
# Usage: unpack-libraries.sh ROOT PACKAGE...
# Unpacks the arm64 builds of Debian packages, and of all that they depend on, into the folder ROOT.
# The system's own packages, lists and architectures stay as they are.
set -eu
root=$1
shift

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/archives/partial"
touch "$work/status"
private_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
        -o Dir::State::Lists="$work/lists" -o Dir::State::Status="$work/status" \
        -o Dir::Cache="$work" -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" "$@"
}
echo "Unpacking for arm64: $*"
private_apt update || true # A source that is not Debian's may have nothing for arm64.
private_apt install -y --download-only --no-install-recommends "$@"

rm -rf "$root"
mkdir -p "$root"
for archive in "$work"/archives/*.deb; do
    dpkg-deb --extract "$archive" "$root"
done

# An absolute link would lead out of the folder.
find "$root" -type l -lname '/*' | while read -r link; do
    ln -sfnr "$root$(readlink "$link")" "$link"
done
# Installing OpenBLAS would make these links, through update-alternatives.
libraries=$root/usr/lib/aarch64-linux-gnu
ln -sfr "$libraries"/openblas-pthread/lib* "$libraries"
for name in openblas blas-openblas lapack-openblas; do
    ln -sfr "$libraries/openblas-pthread/pkgconfig/$name.pc" "$libraries/pkgconfig/${name%-*}.pc"
done
