#!/bin/sh
# Fits each column of a table on its own.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body --data-binary @sensors.csv "$url/v1/batch?format=text"
