#!/bin/sh
# Draws a non-stationary series, and recovers its d.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

series=$(curl -sS --fail-with-body -X POST "$url/v1/simulate?n=2000&d=1.3&seed=1&format=csv")
echo "$series" | curl -sS --fail-with-body --data-binary @- "$url/v1/fit?format=text"
