#!/bin/sh
# Usage: add-libraries.sh ROOT BINARY
# Copies the libraries of ROOT/BINARY into ROOT, each with its copyright file and with its package's
# record, in the place where vulnerability scanners look in an image that has no dpkg.
set -eu
root=$1

mkdir -p "$root/var/lib/dpkg/status.d" "$root/etc"
cp -L /etc/os-release /etc/debian_version "$root/etc"
# Chart.js is embedded in the binary.
cp -RL --parents /usr/share/common-licenses /usr/share/doc/libjs-chart.js/copyright "$root"

libraries=$(ldd "$root$2" | grep -o '/[^ ]*')
for library in $libraries; do
    cp -L --parents "$library" "$root"
    # dpkg knows a file under /lib or under /usr/lib, whichever its package named.
    file=$(realpath "$library")
    package=$(dpkg-query --search "*${file#/usr}" | sed 's/:.*//; q')
    dpkg-query --status "$package" >"$root/var/lib/dpkg/status.d/$package"
    cp -L --parents "/usr/share/doc/$package/copyright" "$root"
done
