#!/bin/sh
# Forecasts three months of sales from a trend, a season and planned prices.
set -eu
cd "$(dirname "$0")"
url=${ARFIMAD_URL:-http://localhost:8080}

curl -sS --fail-with-body -F file=@sales.csv -F column=sales -F regressor_columns=price \
    -F trend=linear -F season.period=12 -F season.harmonics=1 \
    -F horizon=3 -F future_regressors.price=10,10.5,11 "$url/v1/forecast?format=text"
