#!/bin/sh
# Fits d over windows of 20 years that start 2 years apart.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body --data-binary @series.csv "$url/v1/rolling?window=240&step=24&format=text"
