#!/bin/sh
# Usage, from the top of the checkout: build-deb.sh BINARY VERSION FOLDER
# Builds FOLDER/arfimad_VERSION_ARCH.deb. DEBFULLNAME and DEBEMAIL name its maintainer.
set -eu
umask 022
binary=$1 version=$2 folder=$3
# The default address is reserved for examples, and reaches nobody.
maintainer="${DEBFULLNAME:-arfimad} <${DEBEMAIL:-arfimad@example.org}>"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/arfimad
docs=$root/usr/share/doc/arfimad

install -D -s "$binary" "$root/usr/bin/arfimad"
install -D -m 644 -t "$root/usr/share/man/man1" packaging/arfimad.1
gzip -9n "$root/usr/share/man/man1/arfimad.1"
install -D -m 644 packaging/arfimad.service "$root/lib/systemd/system/arfimad.service"
install -D -m 600 packaging/arfimad.default "$root/etc/default/arfimad"
install -D -t "$root/DEBIAN" packaging/debian/*
echo /etc/default/arfimad >"$root/DEBIAN/conffiles"
install -D -m 644 packaging/copyright "$docs/copyright"
install -D -m 644 /usr/share/doc/libjs-chart.js/copyright "$docs/copyright.chart.js"
find README.md openapi.yaml docs examples -type f \
    -exec install -D -m 644 {} "$docs/{}" ';'

gzip -9n >"$docs/changelog.gz" <<CHANGELOG
arfimad ($version) unstable; urgency=medium

  * Version $version, built from its source with "make deb".

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
CHANGELOG

# dpkg-shlibdeps insists on a source package's layout, but needs nothing from it.
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O debian/arfimad/usr/bin/arfimad)

cat >"$root/DEBIAN/control" <<CONTROL
Package: arfimad
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk "$root" | cut -f 1)
Depends: libopenblas0-pthread, ${libraries#*=}
Section: science
Priority: optional
Description: exact ARFIMA fits over HTTP
 A service that fits long-memory time series models by exact likelihood,
 and forecasts from them. It listens on 127.0.0.1:8080. The same program
 also answers single requests from the shell.
CONTROL

dpkg-deb --root-owner-group --build "$root" "$folder"
