#!/bin/sh
# Fits one d to each of two groups of columns, and tests whether they differ.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body --data-binary @sensors.csv \
    "$url/v1/pool?groups.inland=north,south&groups.coast=east,west&format=text"
