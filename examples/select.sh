#!/bin/sh
# Chooses the AR and MA orders by BIC.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body --data-binary @series.csv "$url/v1/select?max_p=2&max_q=2&format=text"
