#!/bin/sh
# Fits a table and shows the result as text, then fits JSON and returns JSON.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body --data-binary @series.csv "$url/v1/fit?format=text"
echo
curl -sS --fail-with-body --data-binary @fit.json "$url/v1/fit"
