#!/bin/sh
# Prints the C table of server/assets.h, for arguments of the form /url=path.
set -eu

content_type() {
    case $1 in
    *.html) echo 'text/html; charset=utf-8' ;;
    *.css) echo 'text/css; charset=utf-8' ;;
    *.js | *.mjs) echo 'text/javascript; charset=utf-8' ;;
    *.csv) echo 'text/csv; charset=utf-8' ;;
    *.txt) echo 'text/plain; charset=utf-8' ;;
    *.json) echo 'application/json' ;;
    *.yaml) echo 'application/yaml' ;;
    *.svg) echo 'image/svg+xml' ;;
    *.png) echo 'image/png' ;;
    *) echo "$0: no content type is known for $1" >&2 && return 1 ;;
    esac
}

echo '#include "server/assets.h"'
echo 'const Asset assets[] = {'
for asset; do
    file=${asset#*=}
    type=$(content_type "$file")
    size=$(wc -c <"$file")
    digest=$(sha256sum <"$file" | cut -c 1-16)
    printf '{"%s", "%s", "\\"%s\\"", %s, ""\n' "${asset%%=*}" "$type" "$digest" "$size"
    od -An -v -tx1 "$file" | sed 's/ /\\x/g; s/.*/"&"/'
    echo '},'
done
echo '{0}};'
