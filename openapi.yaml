openapi: 3.1.0
info:
  title: arfimad
  version: 0.1.0
  summary: ARFIMA models by exact likelihood, for stationary and non-stationary series alike.
  description: |
    The model is `phi(B) (1 - B)^d (y_t - mu_t) = theta(B) z_t`, with `phi(B) = 1 - sum ar_i B^i`,
    `theta(B) = 1 + sum ma_i B^i` and `z_t ~ N(0, sigma2)`. The MA sign is that of R's `arima` and
    statsmodels. The mean `mu_t` holds any trend, fixed season, shifts and regressors. `season` can
    also add seasonal AR and MA terms and a seasonal difference, and `noise` adds white noise to `y_t`.
    `auto` chooses among all these.

    **Options** go in the JSON body, the query string or the fields of an upload. Outside JSON, write
    a nested option with dots and a list with commas: `?profile.points=101&include=residuals,fitted`.
    Booleans and names of choices may be in any letter case, and in JSON an array of one stands for
    a scalar, as R writes it. An unknown, repeated or inapplicable option is an error.
    A query string may have up to 32,768 bytes.

    **Data** go in the body: JSON, a table (CSV, TSV and the like) or an Excel workbook, raw or as an
    upload, and plain or packed with gzip or zip.

    **Replies** are JSON unless `Accept` or `format` asks for text or CSV. Numbers survive a round
    trip to the last bit, and what is undefined is null. Positions count from 1 in the series as it
    was fitted: oldest first, and without the gaps at its ends (`input.trimmed_start`).
    They are compressed for a request with `Accept-Encoding: gzip`, and so carry
    `Vary: Accept-Encoding`. A streamed batch still arrives line by line.

    **Limits:** a body of 64 MiB, packed or not; 2,000,000 values in a request, and as many in the
    arrays that it asks for; JSON 16 levels deep; 10,000 series; 100 regressors; 50 shifts; 2,000
    outliers; 100,000 missing values; 20,000,000 for n times the regressors and seasonal columns;
    10,000,000 for the bootstrap's replicates times the horizon; 100,000 windows; 60 seconds for a
    job. The operator may change the first and the last.
servers:
  - url: .
    description: The server that serves this file.
security:
  - {}
  - token: []
tags:
  - name: Models
  - name: Operations

paths:
  /v1/fit:
    post:
      tags: [Models]
      operationId: fit
      summary: Fit one series
      description: |
        Estimates d and any AR and MA terms, and tests for long memory, stationarity and mean
        reversion. CSV holds the estimates or, if one is asked for, the included values row by row,
        the diagnostics' autocorrelations, the semiparametric estimates, the spectrum, the profile's
        grid or the surface. With `auto`, the estimates begin with the row `auto.d`.
      parameters: [
        {$ref: "#/components/parameters/column"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/holdout"},
        {$ref: "#/components/parameters/auto"}, {$ref: "#/components/parameters/trend"},
        {$ref: "#/components/parameters/season.period"}, {$ref: "#/components/parameters/season.harmonics"},
        {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"}, {$ref: "#/components/parameters/season.q"},
        {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"}, {$ref: "#/components/parameters/outliers"},
        {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"}, {$ref: "#/components/parameters/lags"},
        {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"}, {$ref: "#/components/parameters/epsilon"},
        {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"}, {$ref: "#/components/parameters/checks"},
        {$ref: "#/components/parameters/start_params"}, {$ref: "#/components/parameters/search"},
        {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/p"}, {$ref: "#/components/parameters/q"},
        {$ref: "#/components/parameters/fixed.d"}, {$ref: "#/components/parameters/fixed.ar1"}, {$ref: "#/components/parameters/fixed.ar2"},
        {$ref: "#/components/parameters/fixed.ar3"}, {$ref: "#/components/parameters/fixed.ar4"}, {$ref: "#/components/parameters/fixed.ar5"},
        {$ref: "#/components/parameters/fixed.ar6"}, {$ref: "#/components/parameters/fixed.ar7"}, {$ref: "#/components/parameters/fixed.ar8"},
        {$ref: "#/components/parameters/fixed.ma1"}, {$ref: "#/components/parameters/fixed.ma2"}, {$ref: "#/components/parameters/fixed.ma3"},
        {$ref: "#/components/parameters/fixed.ma4"}, {$ref: "#/components/parameters/fixed.ma5"}, {$ref: "#/components/parameters/fixed.ma6"},
        {$ref: "#/components/parameters/fixed.ma7"}, {$ref: "#/components/parameters/fixed.ma8"}, {$ref: "#/components/parameters/fixed.sar1"},
        {$ref: "#/components/parameters/fixed.sar2"}, {$ref: "#/components/parameters/fixed.sma1"}, {$ref: "#/components/parameters/fixed.sma2"},
        {$ref: "#/components/parameters/fixed.noise"}, {$ref: "#/components/parameters/alpha"}, {$ref: "#/components/parameters/profile"},
        {$ref: "#/components/parameters/profile.from"}, {$ref: "#/components/parameters/profile.to"},
        {$ref: "#/components/parameters/profile.points"}, {$ref: "#/components/parameters/include"}, {$ref: "#/components/parameters/bandwidth"},
        {$ref: "#/components/parameters/response_steps"}, {$ref: "#/components/parameters/stability_at"},
        {$ref: "#/components/parameters/difference_window"}, {$ref: "#/components/parameters/anomaly_alpha"},
        {$ref: "#/components/parameters/surface"}, {$ref: "#/components/parameters/surface.x.parameter"},
        {$ref: "#/components/parameters/surface.x.from"}, {$ref: "#/components/parameters/surface.x.to"},
        {$ref: "#/components/parameters/surface.x.points"}, {$ref: "#/components/parameters/surface.y.parameter"},
        {$ref: "#/components/parameters/surface.y.from"}, {$ref: "#/components/parameters/surface.y.to"},
        {$ref: "#/components/parameters/surface.y.points"}, {$ref: "#/components/parameters/bootstrap"},
        {$ref: "#/components/parameters/bootstrap.replicates"}, {$ref: "#/components/parameters/bootstrap.seed"},
        {$ref: "#/components/parameters/format"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/FitRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              plain:
                summary: ARFIMA(0,d,0) with every default
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
              detailed:
                summary: An AR term, a trend, a chosen profile grid and the residuals
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                  p: 1
                  trend: linear
                  profile: {from: -0.4, to: 0.4, points: 9}
                  include: [residuals, diagnostics]
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: The fit.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SeriesFit"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/batch:
    post:
      tags: [Models]
      operationId: batch
      summary: Fit many series, each on its own
      description: |
        A series that cannot be fitted gets its own `error`, and spoils no other. CSV has a row for
        each series, with any holdout's accuracy; or, with `horizon`, for each step of each forecast.
      parameters: [
        {$ref: "#/components/parameters/columns"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/auto"}, {$ref: "#/components/parameters/trend"},
        {$ref: "#/components/parameters/season.period"}, {$ref: "#/components/parameters/season.harmonics"},
        {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"}, {$ref: "#/components/parameters/season.q"},
        {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"}, {$ref: "#/components/parameters/outliers"},
        {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"}, {$ref: "#/components/parameters/lags"},
        {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"}, {$ref: "#/components/parameters/epsilon"},
        {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"}, {$ref: "#/components/parameters/checks"},
        {$ref: "#/components/parameters/start_params"}, {$ref: "#/components/parameters/search"},
        {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/p"}, {$ref: "#/components/parameters/q"},
        {$ref: "#/components/parameters/fixed.d"}, {$ref: "#/components/parameters/fixed.ar1"}, {$ref: "#/components/parameters/fixed.ar2"},
        {$ref: "#/components/parameters/fixed.ar3"}, {$ref: "#/components/parameters/fixed.ar4"}, {$ref: "#/components/parameters/fixed.ar5"},
        {$ref: "#/components/parameters/fixed.ar6"}, {$ref: "#/components/parameters/fixed.ar7"}, {$ref: "#/components/parameters/fixed.ar8"},
        {$ref: "#/components/parameters/fixed.ma1"}, {$ref: "#/components/parameters/fixed.ma2"}, {$ref: "#/components/parameters/fixed.ma3"},
        {$ref: "#/components/parameters/fixed.ma4"}, {$ref: "#/components/parameters/fixed.ma5"}, {$ref: "#/components/parameters/fixed.ma6"},
        {$ref: "#/components/parameters/fixed.ma7"}, {$ref: "#/components/parameters/fixed.ma8"}, {$ref: "#/components/parameters/fixed.sar1"},
        {$ref: "#/components/parameters/fixed.sar2"}, {$ref: "#/components/parameters/fixed.sma1"}, {$ref: "#/components/parameters/fixed.sma2"},
        {$ref: "#/components/parameters/fixed.noise"}, {$ref: "#/components/parameters/alpha"}, {$ref: "#/components/parameters/profile"},
        {$ref: "#/components/parameters/profile.from"}, {$ref: "#/components/parameters/profile.to"},
        {$ref: "#/components/parameters/profile.points"}, {$ref: "#/components/parameters/include"}, {$ref: "#/components/parameters/bandwidth"},
        {$ref: "#/components/parameters/response_steps"}, {$ref: "#/components/parameters/stability_at"},
        {$ref: "#/components/parameters/difference_window"}, {$ref: "#/components/parameters/anomaly_alpha"},
        {$ref: "#/components/parameters/surface"}, {$ref: "#/components/parameters/surface.x.parameter"},
        {$ref: "#/components/parameters/surface.x.from"}, {$ref: "#/components/parameters/surface.x.to"},
        {$ref: "#/components/parameters/surface.x.points"}, {$ref: "#/components/parameters/surface.y.parameter"},
        {$ref: "#/components/parameters/surface.y.from"}, {$ref: "#/components/parameters/surface.y.to"},
        {$ref: "#/components/parameters/surface.y.points"}, {$ref: "#/components/parameters/bootstrap"},
        {$ref: "#/components/parameters/bootstrap.replicates"}, {$ref: "#/components/parameters/bootstrap.seed"},
        {$ref: "#/components/parameters/horizon"}, {$ref: "#/components/parameters/holdout"},
        {$ref: "#/components/parameters/origins"}, {$ref: "#/components/parameters/origin_step"}, {$ref: "#/components/parameters/quantiles"},
        {$ref: "#/components/parameters/paths"}, {$ref: "#/components/parameters/seed"}, {$ref: "#/components/parameters/threshold"},
        {$ref: "#/components/parameters/damped"}, {$ref: "#/components/parameters/future_regressors"},
        {$ref: "#/components/parameters/batch.format"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/BatchRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              two:
                summary: Two series, without their profiles
                value:
                  series:
                    north: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1,
                            11.3, 13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8,
                            10.9, 12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5,
                            11.0, 11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                    south: [9.7, 10.2, 10.6, 7.6, 9.5, 10.0, 9.8, 10.3, 10.6, 9.3, 10.3, 9.9, 9.1, 10.0,
                            11.5, 9.1, 8.2, 7.8, 11.0, 9.8, 9.8, 9.1, 8.7, 7.4, 9.0, 9.5, 7.5, 7.8, 8.0,
                            8.7, 9.2, 10.3, 11.0, 11.2, 11.6, 9.4, 9.4, 10.9, 10.5, 10.2, 8.2, 7.5, 9.7,
                            9.8, 9.4, 9.2, 7.8, 9.3, 10.4, 11.4]
                  profile: false
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: A result for each series, in the order of the request.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Batch"}}
            application/x-ndjson: {schema: {$ref: "#/components/schemas/BatchLine"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/pool:
    post:
      tags: [Models]
      operationId: pool
      summary: Fit one d to replicate series, by group
      description: |
        A group shares d, AR and MA, and each of its series keeps its own mean and variance. Series
        may differ in length. All groups use one bound. CSV has a row for each group.
      parameters: [
        {$ref: "#/components/parameters/columns"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/trend"}, {$ref: "#/components/parameters/season.period"},
        {$ref: "#/components/parameters/season.harmonics"}, {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"},
        {$ref: "#/components/parameters/season.q"}, {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"},
        {$ref: "#/components/parameters/outliers"}, {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"},
        {$ref: "#/components/parameters/lags"}, {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"},
        {$ref: "#/components/parameters/epsilon"}, {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"},
        {$ref: "#/components/parameters/start_params"}, {$ref: "#/components/parameters/search"},
        {$ref: "#/components/parameters/checks"}, {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/p"},
        {$ref: "#/components/parameters/q"}, {$ref: "#/components/parameters/fixed.d"}, {$ref: "#/components/parameters/fixed.ar1"},
        {$ref: "#/components/parameters/fixed.ar2"}, {$ref: "#/components/parameters/fixed.ar3"}, {$ref: "#/components/parameters/fixed.ar4"},
        {$ref: "#/components/parameters/fixed.ar5"}, {$ref: "#/components/parameters/fixed.ar6"}, {$ref: "#/components/parameters/fixed.ar7"},
        {$ref: "#/components/parameters/fixed.ar8"}, {$ref: "#/components/parameters/fixed.ma1"}, {$ref: "#/components/parameters/fixed.ma2"},
        {$ref: "#/components/parameters/fixed.ma3"}, {$ref: "#/components/parameters/fixed.ma4"}, {$ref: "#/components/parameters/fixed.ma5"},
        {$ref: "#/components/parameters/fixed.ma6"}, {$ref: "#/components/parameters/fixed.ma7"}, {$ref: "#/components/parameters/fixed.ma8"},
        {$ref: "#/components/parameters/fixed.sar1"}, {$ref: "#/components/parameters/fixed.sar2"}, {$ref: "#/components/parameters/fixed.sma1"},
        {$ref: "#/components/parameters/fixed.sma2"}, {$ref: "#/components/parameters/fixed.noise"}, {$ref: "#/components/parameters/alpha"},
        {$ref: "#/components/parameters/profile"}, {$ref: "#/components/parameters/profile.from"}, {$ref: "#/components/parameters/profile.to"},
        {$ref: "#/components/parameters/profile.points"}, {$ref: "#/components/parameters/include"}, {$ref: "#/components/parameters/bandwidth"},
        {$ref: "#/components/parameters/response_steps"}, {$ref: "#/components/parameters/stability_at"},
        {$ref: "#/components/parameters/difference_window"}, {$ref: "#/components/parameters/anomaly_alpha"},
        {$ref: "#/components/parameters/surface"}, {$ref: "#/components/parameters/surface.x.parameter"},
        {$ref: "#/components/parameters/surface.x.from"}, {$ref: "#/components/parameters/surface.x.to"},
        {$ref: "#/components/parameters/surface.x.points"}, {$ref: "#/components/parameters/surface.y.parameter"},
        {$ref: "#/components/parameters/surface.y.from"}, {$ref: "#/components/parameters/surface.y.to"},
        {$ref: "#/components/parameters/surface.y.points"}, {$ref: "#/components/parameters/format"}, {$ref: "#/components/parameters/groups"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/PoolRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              groups:
                summary: Do two groups share one d?
                value:
                  series:
                    a: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                        13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                        12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                        11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                    b: [9.7, 10.2, 10.6, 7.6, 9.5, 10.0, 9.8, 10.3, 10.6, 9.3, 10.3, 9.9, 9.1, 10.0,
                        11.5, 9.1, 8.2, 7.8, 11.0, 9.8, 9.8, 9.1, 8.7, 7.4, 9.0, 9.5, 7.5, 7.8, 8.0, 8.7,
                        9.2, 10.3, 11.0, 11.2, 11.6, 9.4, 9.4, 10.9, 10.5, 10.2, 8.2, 7.5, 9.7, 9.8, 9.4,
                        9.2, 7.8, 9.3, 10.4, 11.4]
                    c: [8.7, 9.5, 9.7, 9.8, 11.1, 10.5, 11.1, 10.7, 9.9, 11.1, 9.9, 10.3, 9.1, 10.0,
                        9.7, 10.3, 11.8, 12.6, 11.4, 10.3, 11.0, 10.5, 9.6, 10.0, 9.8, 9.5, 11.4, 9.6,
                        9.6, 10.7, 9.4, 8.9, 9.1, 10.4, 10.4, 10.3, 9.6, 9.1, 10.8, 8.6, 9.7, 8.6, 9.4,
                        9.7, 11.1, 7.2, 11.1, 9.1, 10.2, 10.8]
                  groups: {control: [a, b], treated: [c]}
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: A fit for each group, and the test of equal d.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Pool"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rolling:
    post:
      tags: [Models]
      operationId: rolling
      summary: Fit d over moving windows
      description: |
        All windows use one bound, so d can cross 0.5 or 1.5 without a jump. With `auto`, each window
        gets its own automatic fit instead. CSV has a row for each window.
      parameters: [
        {$ref: "#/components/parameters/column"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/auto"},
        {$ref: "#/components/parameters/trend"}, {$ref: "#/components/parameters/season.period"},
        {$ref: "#/components/parameters/season.harmonics"}, {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"},
        {$ref: "#/components/parameters/season.q"}, {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"},
        {$ref: "#/components/parameters/outliers"}, {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"},
        {$ref: "#/components/parameters/lags"}, {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"},
        {$ref: "#/components/parameters/epsilon"}, {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"},
        {$ref: "#/components/parameters/start_params"}, {$ref: "#/components/parameters/search"},
        {$ref: "#/components/parameters/checks"}, {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/p"},
        {$ref: "#/components/parameters/q"}, {$ref: "#/components/parameters/fixed.d"}, {$ref: "#/components/parameters/fixed.ar1"},
        {$ref: "#/components/parameters/fixed.ar2"}, {$ref: "#/components/parameters/fixed.ar3"}, {$ref: "#/components/parameters/fixed.ar4"},
        {$ref: "#/components/parameters/fixed.ar5"}, {$ref: "#/components/parameters/fixed.ar6"}, {$ref: "#/components/parameters/fixed.ar7"},
        {$ref: "#/components/parameters/fixed.ar8"}, {$ref: "#/components/parameters/fixed.ma1"}, {$ref: "#/components/parameters/fixed.ma2"},
        {$ref: "#/components/parameters/fixed.ma3"}, {$ref: "#/components/parameters/fixed.ma4"}, {$ref: "#/components/parameters/fixed.ma5"},
        {$ref: "#/components/parameters/fixed.ma6"}, {$ref: "#/components/parameters/fixed.ma7"}, {$ref: "#/components/parameters/fixed.ma8"},
        {$ref: "#/components/parameters/fixed.sar1"}, {$ref: "#/components/parameters/fixed.sar2"}, {$ref: "#/components/parameters/fixed.sma1"},
        {$ref: "#/components/parameters/fixed.sma2"}, {$ref: "#/components/parameters/fixed.noise"}, {$ref: "#/components/parameters/format"},
        {$ref: "#/components/parameters/window"}, {$ref: "#/components/parameters/step"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/RollingRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              windows:
                summary: Windows of 30 values, 5 apart
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                  window: 30
                  step: 5
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: d in each window.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Rolling"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/select:
    post:
      tags: [Models]
      operationId: select
      summary: Choose p and q
      description: |
        Fits every order up to the maxima at one bound, so that their likelihoods are of the same
        data. CSV has a row for each candidate.
      parameters: [
        {$ref: "#/components/parameters/column"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/trend"}, {$ref: "#/components/parameters/season.period"},
        {$ref: "#/components/parameters/season.harmonics"}, {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"},
        {$ref: "#/components/parameters/season.q"}, {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"},
        {$ref: "#/components/parameters/outliers"}, {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"},
        {$ref: "#/components/parameters/lags"}, {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"},
        {$ref: "#/components/parameters/epsilon"}, {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"},
        {$ref: "#/components/parameters/checks"}, {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/alpha"},
        {$ref: "#/components/parameters/profile"}, {$ref: "#/components/parameters/profile.from"}, {$ref: "#/components/parameters/profile.to"},
        {$ref: "#/components/parameters/profile.points"}, {$ref: "#/components/parameters/include"}, {$ref: "#/components/parameters/bandwidth"},
        {$ref: "#/components/parameters/response_steps"}, {$ref: "#/components/parameters/stability_at"},
        {$ref: "#/components/parameters/difference_window"}, {$ref: "#/components/parameters/anomaly_alpha"},
        {$ref: "#/components/parameters/bootstrap"}, {$ref: "#/components/parameters/bootstrap.replicates"},
        {$ref: "#/components/parameters/bootstrap.seed"}, {$ref: "#/components/parameters/format"}, {$ref: "#/components/parameters/max_p"},
        {$ref: "#/components/parameters/max_q"}, {$ref: "#/components/parameters/criterion"}, {$ref: "#/components/parameters/fixed.d"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/SelectRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              orders:
                summary: Orders up to (1, 1), by AIC
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                  max_p: 1
                  max_q: 1
                  criterion: aic
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: The candidates, and the winner's fit.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Selection"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/forecast:
    post:
      tags: [Models]
      operationId: forecast
      summary: Fit, then forecast
      description: |
        Exact forecasts from the whole series. They start after the last row, even if gaps were
        trimmed from the end. CSV has a row for each step.
      parameters: [
        {$ref: "#/components/parameters/column"}, {$ref: "#/components/parameters/regressor_columns"}, {$ref: "#/components/parameters/time_column"},
        {$ref: "#/components/parameters/events"},
        {$ref: "#/components/parameters/where"}, {$ref: "#/components/parameters/by"}, {$ref: "#/components/parameters/path"},
        {$ref: "#/components/parameters/sheet"}, {$ref: "#/components/parameters/missing"}, {$ref: "#/components/parameters/decimal"},
        {$ref: "#/components/parameters/date_order"}, {$ref: "#/components/parameters/delimiter"}, {$ref: "#/components/parameters/header"},
        {$ref: "#/components/parameters/resample"}, {$ref: "#/components/parameters/aggregate"}, {$ref: "#/components/parameters/from"},
        {$ref: "#/components/parameters/to"}, {$ref: "#/components/parameters/grid"},
        {$ref: "#/components/parameters/skip_lines"}, {$ref: "#/components/parameters/auto"}, {$ref: "#/components/parameters/trend"},
        {$ref: "#/components/parameters/season.period"}, {$ref: "#/components/parameters/season.harmonics"},
        {$ref: "#/components/parameters/season.p"}, {$ref: "#/components/parameters/season.d"}, {$ref: "#/components/parameters/season.q"},
        {$ref: "#/components/parameters/noise"}, {$ref: "#/components/parameters/shifts"}, {$ref: "#/components/parameters/outliers"},
        {$ref: "#/components/parameters/transform"},
        {$ref: "#/components/parameters/lambda"}, {$ref: "#/components/parameters/variance"}, {$ref: "#/components/parameters/distribution"},
        {$ref: "#/components/parameters/floor"}, {$ref: "#/components/parameters/cap"}, {$ref: "#/components/parameters/weekdays"},
        {$ref: "#/components/parameters/weekend_harmonics"}, {$ref: "#/components/parameters/fixed.garch_omega"}, {$ref: "#/components/parameters/fixed.garch_alpha"},
        {$ref: "#/components/parameters/fixed.garch_beta"}, {$ref: "#/components/parameters/fixed.df"}, {$ref: "#/components/parameters/fixed.centre"},
        {$ref: "#/components/parameters/method"}, {$ref: "#/components/parameters/lags"},
        {$ref: "#/components/parameters/d_max"}, {$ref: "#/components/parameters/d_min"}, {$ref: "#/components/parameters/epsilon"},
        {$ref: "#/components/parameters/unit_root_check"}, {$ref: "#/components/parameters/level"}, {$ref: "#/components/parameters/checks"},
        {$ref: "#/components/parameters/start_params"}, {$ref: "#/components/parameters/search"},
        {$ref: "#/components/parameters/robust"}, {$ref: "#/components/parameters/p"}, {$ref: "#/components/parameters/q"},
        {$ref: "#/components/parameters/fixed.d"}, {$ref: "#/components/parameters/fixed.ar1"}, {$ref: "#/components/parameters/fixed.ar2"},
        {$ref: "#/components/parameters/fixed.ar3"}, {$ref: "#/components/parameters/fixed.ar4"}, {$ref: "#/components/parameters/fixed.ar5"},
        {$ref: "#/components/parameters/fixed.ar6"}, {$ref: "#/components/parameters/fixed.ar7"}, {$ref: "#/components/parameters/fixed.ar8"},
        {$ref: "#/components/parameters/fixed.ma1"}, {$ref: "#/components/parameters/fixed.ma2"}, {$ref: "#/components/parameters/fixed.ma3"},
        {$ref: "#/components/parameters/fixed.ma4"}, {$ref: "#/components/parameters/fixed.ma5"}, {$ref: "#/components/parameters/fixed.ma6"},
        {$ref: "#/components/parameters/fixed.ma7"}, {$ref: "#/components/parameters/fixed.ma8"}, {$ref: "#/components/parameters/fixed.sar1"},
        {$ref: "#/components/parameters/fixed.sar2"}, {$ref: "#/components/parameters/fixed.sma1"}, {$ref: "#/components/parameters/fixed.sma2"},
        {$ref: "#/components/parameters/fixed.noise"}, {$ref: "#/components/parameters/alpha"}, {$ref: "#/components/parameters/profile"},
        {$ref: "#/components/parameters/profile.from"}, {$ref: "#/components/parameters/profile.to"},
        {$ref: "#/components/parameters/profile.points"}, {$ref: "#/components/parameters/include"}, {$ref: "#/components/parameters/bandwidth"},
        {$ref: "#/components/parameters/response_steps"}, {$ref: "#/components/parameters/stability_at"},
        {$ref: "#/components/parameters/difference_window"}, {$ref: "#/components/parameters/anomaly_alpha"},
        {$ref: "#/components/parameters/surface"}, {$ref: "#/components/parameters/surface.x.parameter"},
        {$ref: "#/components/parameters/surface.x.from"}, {$ref: "#/components/parameters/surface.x.to"},
        {$ref: "#/components/parameters/surface.x.points"}, {$ref: "#/components/parameters/surface.y.parameter"},
        {$ref: "#/components/parameters/surface.y.from"}, {$ref: "#/components/parameters/surface.y.to"},
        {$ref: "#/components/parameters/surface.y.points"}, {$ref: "#/components/parameters/bootstrap"},
        {$ref: "#/components/parameters/bootstrap.replicates"}, {$ref: "#/components/parameters/bootstrap.seed"},
        {$ref: "#/components/parameters/format"}, {$ref: "#/components/parameters/horizon"}, {$ref: "#/components/parameters/holdout"},
        {$ref: "#/components/parameters/origins"}, {$ref: "#/components/parameters/origin_step"}, {$ref: "#/components/parameters/quantiles"},
        {$ref: "#/components/parameters/paths"}, {$ref: "#/components/parameters/seed"}, {$ref: "#/components/parameters/threshold"},
        {$ref: "#/components/parameters/damped"},
        {$ref: "#/components/parameters/future_regressors"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/ForecastRequest"}, {$ref: "#/components/schemas/Data"}]}
            examples:
              plain:
                summary: Six steps, with an 80% band
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                  horizon: 6
                  level: 0.8
              regressor:
                summary: With a regressor and its future values
                value:
                  series: [11.2, 12.7, 11.6, 11.8, 11.7, 13.0, 12.0, 11.3, 11.6, 10.9, 11.2, 11.1, 11.3,
                           13.0, 11.3, 11.3, 11.0, 11.8, 10.1, 10.1, 10.6, 11.2, 10.8, 10.3, 9.8, 10.9,
                           12.1, 11.5, 11.3, 11.5, 10.2, 10.4, 10.4, 10.9, 10.7, 9.5, 11.4, 12.5, 11.0,
                           11.4, 11.3, 11.9, 9.8, 12.2, 10.8, 12.2, 11.4, 10.8, 10.8, 11.8]
                  regressors:
                    price: [9.7, 10.2, 10.6, 7.6, 9.5, 10.0, 9.8, 10.3, 10.6, 9.3, 10.3, 9.9, 9.1, 10.0,
                            11.5, 9.1, 8.2, 7.8, 11.0, 9.8, 9.8, 9.1, 8.7, 7.4, 9.0, 9.5, 7.5, 7.8, 8.0,
                            8.7, 9.2, 10.3, 11.0, 11.2, 11.6, 9.4, 9.4, 10.9, 10.5, 10.2, 8.2, 7.5, 9.7,
                            9.8, 9.4, 9.2, 7.8, 9.3, 10.4, 11.4]
                  horizon: 3
                  future_regressors: {price: [10.5, 10.7, 11]}
          text/csv: {schema: {$ref: "#/components/schemas/Table"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}
      responses:
        "200":
          description: The fit and its forecasts.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Forecast"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/simulate:
    post:
      tags: [Models]
      operationId: simulate
      summary: Draw series from a model
      description: |
        Exact draws, with no burn-in. CSV has the columns `t`, `series1`, `series2` and so on, which
        the other routes read as they stand. It has no place for the seed, so give one to repeat it.
      parameters: [
        {$ref: "#/components/parameters/format"}, {$ref: "#/components/parameters/n"}, {$ref: "#/components/parameters/d"},
        {$ref: "#/components/parameters/ar"}, {$ref: "#/components/parameters/ma"}, {$ref: "#/components/parameters/sar"},
        {$ref: "#/components/parameters/sma"}, {$ref: "#/components/parameters/simulate.season.period"},
        {$ref: "#/components/parameters/simulate.season.d"}, {$ref: "#/components/parameters/simulate.noise"},
        {$ref: "#/components/parameters/sigma2"}, {$ref: "#/components/parameters/mean"}, {$ref: "#/components/parameters/count"},
        {$ref: "#/components/parameters/seed"},
        {$ref: "#/components/parameters/garch_alpha"}, {$ref: "#/components/parameters/garch_beta"}, {$ref: "#/components/parameters/df"},
        {$ref: "#/components/parameters/shape"}]
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SimulateRequest"}
            examples:
              arma:
                summary: Two series of ARFIMA(1,0.3,1) around a rising line
                value: {"n": 100, d: 0.3, ar: [0.5], ma: [0.3], mean: [10, 0.02], count: 2, seed: 1}
      responses:
        "200":
          description: The series, and the seed that repeats them.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Simulation"}}
            text/plain: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Unsupported"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "504": {$ref: "#/components/responses/PastDeadline"}
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      tags: [Operations]
      operationId: health
      summary: Liveness
      security: []
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Problem"}
  /readyz:
    get:
      tags: [Operations]
      operationId: readiness
      summary: Readiness
      description: Turns 503 once the server starts to shut down.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Status"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      tags: [Operations]
      operationId: metrics
      summary: Prometheus metrics
      security: []
      responses:
        "200":
          description: The text exposition format.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      tags: [Operations]
      operationId: specification
      summary: This specification
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content: {application/yaml: {schema: {type: string}}}
        "304": {description: The ETag in `If-None-Match` is current.}
        default: {$ref: "#/components/responses/Problem"}
  /:
    get:
      tags: [Operations]
      operationId: page
      summary: A page that fits a file and plots the result
      security: []
      responses:
        "200":
          description: The page.
          content: {text/html: {schema: {type: string}}}
        "304": {description: The ETag in `If-None-Match` is current.}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed for `/v1/*` where the server runs with `ARFIMAD_TOKEN`.

  # The options as a query string spells them. None is required here, since a body may hold it instead.
  parameters:
    aggregate: {name: aggregate, in: query, schema: {$ref: "#/components/schemas/option.aggregate"}}
    alpha: {name: alpha, in: query, schema: {$ref: "#/components/schemas/option.alpha"}}
    anomaly_alpha: {name: anomaly_alpha, in: query, schema: {$ref: "#/components/schemas/option.anomaly_alpha"}}
    ar: {name: ar, in: query, explode: false, schema: {$ref: "#/components/schemas/option.ar"}}
    auto: {name: auto, in: query, schema: {$ref: "#/components/schemas/option.auto"}}
    bandwidth: {name: bandwidth, in: query, schema: {$ref: "#/components/schemas/option.bandwidth"}}
    batch.format: {name: format, in: query, schema: {$ref: "#/components/schemas/option.batch.format"}}
    bootstrap: {name: bootstrap, in: query, schema: {allOf: [{$ref: "#/components/schemas/option.bootstrap"}, {type: boolean}]}}
    bootstrap.replicates: {name: bootstrap.replicates, in: query, schema: {$ref: "#/components/schemas/option.bootstrap.replicates"}}
    bootstrap.seed: {name: bootstrap.seed, in: query, schema: {$ref: "#/components/schemas/option.bootstrap.seed"}}
    by: {name: by, in: query, explode: false, schema: {$ref: "#/components/schemas/option.by"}}
    cap: {name: cap, in: query, schema: {$ref: "#/components/schemas/option.cap"}}
    checks: {name: checks, in: query, schema: {$ref: "#/components/schemas/option.checks"}}
    column: {name: column, in: query, schema: {$ref: "#/components/schemas/option.column"}}
    columns: {name: columns, in: query, explode: false, schema: {$ref: "#/components/schemas/option.columns"}}
    count: {name: count, in: query, schema: {$ref: "#/components/schemas/option.count"}}
    criterion: {name: criterion, in: query, schema: {$ref: "#/components/schemas/option.criterion"}}
    d: {name: d, in: query, schema: {$ref: "#/components/schemas/option.d"}}
    d_max: {name: d_max, in: query, schema: {$ref: "#/components/schemas/option.d_max"}}
    d_min: {name: d_min, in: query, schema: {$ref: "#/components/schemas/option.d_min"}}
    damped: {name: damped, in: query, schema: {$ref: "#/components/schemas/option.damped"}}
    date_order: {name: date_order, in: query, schema: {$ref: "#/components/schemas/option.date_order"}}
    decimal: {name: decimal, in: query, schema: {$ref: "#/components/schemas/option.decimal"}}
    delimiter: {name: delimiter, in: query, schema: {$ref: "#/components/schemas/option.delimiter"}}
    df: {name: df, in: query, schema: {$ref: "#/components/schemas/option.df"}}
    difference_window: {name: difference_window, in: query, schema: {$ref: "#/components/schemas/option.difference_window"}}
    distribution: {name: distribution, in: query, schema: {$ref: "#/components/schemas/option.distribution"}}
    epsilon: {name: epsilon, in: query, schema: {$ref: "#/components/schemas/option.epsilon"}}
    fixed.ar1: {name: fixed.ar1, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar2: {name: fixed.ar2, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar3: {name: fixed.ar3, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar4: {name: fixed.ar4, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar5: {name: fixed.ar5, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar6: {name: fixed.ar6, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar7: {name: fixed.ar7, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ar8: {name: fixed.ar8, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.centre: {name: fixed.centre, in: query, schema: {$ref: "#/components/schemas/option.fixed.centre"}}
    fixed.d: {name: fixed.d, in: query, schema: {$ref: "#/components/schemas/option.fixed.d"}}
    fixed.df: {name: fixed.df, in: query, schema: {$ref: "#/components/schemas/option.fixed.df"}}
    fixed.garch_alpha: {name: fixed.garch_alpha, in: query, schema: {$ref: "#/components/schemas/option.fixed.garch_alpha"}}
    fixed.garch_beta: {name: fixed.garch_beta, in: query, schema: {$ref: "#/components/schemas/option.fixed.garch_beta"}}
    fixed.garch_omega: {name: fixed.garch_omega, in: query, schema: {$ref: "#/components/schemas/option.fixed.garch_omega"}}
    fixed.ma1: {name: fixed.ma1, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma2: {name: fixed.ma2, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma3: {name: fixed.ma3, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma4: {name: fixed.ma4, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma5: {name: fixed.ma5, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma6: {name: fixed.ma6, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma7: {name: fixed.ma7, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.ma8: {name: fixed.ma8, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.noise: {name: fixed.noise, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.sar1: {name: fixed.sar1, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.sar2: {name: fixed.sar2, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.sma1: {name: fixed.sma1, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    fixed.sma2: {name: fixed.sma2, in: query, schema: {$ref: "#/components/schemas/option.fixed.term"}}
    floor: {name: floor, in: query, schema: {$ref: "#/components/schemas/option.floor"}}
    format: {name: format, in: query, schema: {$ref: "#/components/schemas/option.format"}}
    events:
      name: events
      in: query
      description: Each member is a parameter of its own, `events.NAME=DATE,DATE`. The body's `events` says what it means.
      example: {events.christmas: "2023-12-25,2024-12-25"}
      schema:
        type: object
        additionalProperties: false
        patternProperties: {'^events\..': {type: string}}
    future_regressors:
      name: future_regressors
      in: query
      description: Each member is a parameter of its own, `future_regressors.NAME=1.5,1.6`. The body's `future_regressors` says what it means.
      example: {future_regressors.price: "1.5,1.6"}
      schema:
        type: object
        additionalProperties: false
        patternProperties: {'^future_regressors\..': {type: string}}
    groups:
      name: groups
      in: query
      description: Each member is a parameter of its own, `groups.NAME=a,b`. The body's `groups` says what it means.
      example: {groups.control: "a,b"}
      schema:
        type: object
        additionalProperties: false
        patternProperties: {'^groups\..': {type: string}}
    from: {name: from, in: query, schema: {$ref: "#/components/schemas/option.from"}}
    garch_alpha: {name: garch_alpha, in: query, schema: {$ref: "#/components/schemas/option.garch_alpha"}}
    garch_beta: {name: garch_beta, in: query, schema: {$ref: "#/components/schemas/option.garch_beta"}}
    grid: {name: grid, in: query, schema: {$ref: "#/components/schemas/option.grid"}}
    header: {name: header, in: query, schema: {$ref: "#/components/schemas/option.header"}}
    holdout: {name: holdout, in: query, schema: {$ref: "#/components/schemas/option.holdout"}}
    horizon: {name: horizon, in: query, schema: {$ref: "#/components/schemas/option.horizon"}}
    include: {name: include, in: query, explode: false, schema: {$ref: "#/components/schemas/option.include"}}
    lags: {name: lags, in: query, schema: {$ref: "#/components/schemas/option.lags"}}
    lambda: {name: lambda, in: query, schema: {$ref: "#/components/schemas/option.lambda"}}
    level: {name: level, in: query, schema: {$ref: "#/components/schemas/option.level"}}
    ma: {name: ma, in: query, explode: false, schema: {$ref: "#/components/schemas/option.ma"}}
    max_p: {name: max_p, in: query, schema: {$ref: "#/components/schemas/option.max_p"}}
    max_q: {name: max_q, in: query, schema: {$ref: "#/components/schemas/option.max_q"}}
    mean: {name: mean, in: query, explode: false, schema: {$ref: "#/components/schemas/option.mean"}}
    method: {name: method, in: query, schema: {$ref: "#/components/schemas/option.method"}}
    missing: {name: missing, in: query, explode: false, schema: {$ref: "#/components/schemas/option.missing"}}
    "n": {name: "n", in: query, schema: {$ref: "#/components/schemas/option.n"}}
    noise: {name: noise, in: query, schema: {$ref: "#/components/schemas/option.noise"}}
    origin_step: {name: origin_step, in: query, schema: {$ref: "#/components/schemas/option.origin_step"}}
    origins: {name: origins, in: query, schema: {$ref: "#/components/schemas/option.origins"}}
    outliers: {name: outliers, in: query, explode: false, schema: {$ref: "#/components/schemas/option.outliers"}}
    p: {name: p, in: query, schema: {$ref: "#/components/schemas/option.p"}}
    path: {name: path, in: query, schema: {$ref: "#/components/schemas/option.path"}}
    paths: {name: paths, in: query, schema: {$ref: "#/components/schemas/option.paths"}}
    profile: {name: profile, in: query, schema: {allOf: [{$ref: "#/components/schemas/option.profile"}, {type: boolean}]}}
    profile.from: {name: profile.from, in: query, schema: {$ref: "#/components/schemas/option.profile.from"}}
    profile.points: {name: profile.points, in: query, schema: {$ref: "#/components/schemas/option.profile.points"}}
    profile.to: {name: profile.to, in: query, schema: {$ref: "#/components/schemas/option.profile.to"}}
    q: {name: q, in: query, schema: {$ref: "#/components/schemas/option.q"}}
    quantiles: {name: quantiles, in: query, explode: false, schema: {$ref: "#/components/schemas/option.quantiles"}}
    regressor_columns: {name: regressor_columns, in: query, explode: false, schema: {$ref: "#/components/schemas/option.regressor_columns"}}
    resample: {name: resample, in: query, schema: {$ref: "#/components/schemas/option.resample"}}
    response_steps: {name: response_steps, in: query, schema: {$ref: "#/components/schemas/option.response_steps"}}
    robust: {name: robust, in: query, schema: {$ref: "#/components/schemas/option.robust"}}
    sar: {name: sar, in: query, explode: false, schema: {$ref: "#/components/schemas/option.sar"}}
    search: {name: search, in: query, schema: {$ref: "#/components/schemas/option.search"}}
    season.d: {name: season.d, in: query, schema: {$ref: "#/components/schemas/option.season.d"}}
    season.harmonics: {name: season.harmonics, in: query, explode: false, schema: {$ref: "#/components/schemas/option.season.harmonics"}}
    season.p: {name: season.p, in: query, schema: {$ref: "#/components/schemas/option.season.p"}}
    season.period: {name: season.period, in: query, explode: false, schema: {$ref: "#/components/schemas/option.season.period"}}
    season.q: {name: season.q, in: query, schema: {$ref: "#/components/schemas/option.season.q"}}
    seed: {name: seed, in: query, schema: {$ref: "#/components/schemas/option.seed"}}
    shape: {name: shape, in: query, schema: {$ref: "#/components/schemas/option.shape"}}
    sheet: {name: sheet, in: query, schema: {$ref: "#/components/schemas/option.sheet"}}
    shifts: {name: shifts, in: query, explode: false, schema: {$ref: "#/components/schemas/option.shifts"}}
    sigma2: {name: sigma2, in: query, schema: {$ref: "#/components/schemas/option.sigma2"}}
    simulate.noise: {name: noise, in: query, schema: {$ref: "#/components/schemas/option.simulate.noise"}}
    simulate.season.d: {name: season.d, in: query, schema: {$ref: "#/components/schemas/option.simulate.season.d"}}
    simulate.season.period: {name: season.period, in: query, schema: {$ref: "#/components/schemas/option.simulate.season.period"}}
    skip_lines: {name: skip_lines, in: query, schema: {$ref: "#/components/schemas/option.skip_lines"}}
    sma: {name: sma, in: query, explode: false, schema: {$ref: "#/components/schemas/option.sma"}}
    stability_at: {name: stability_at, in: query, schema: {$ref: "#/components/schemas/option.stability_at"}}
    start_params: {name: start_params, in: query, explode: false, schema: {$ref: "#/components/schemas/option.start_params"}}
    step: {name: step, in: query, schema: {$ref: "#/components/schemas/option.step"}}
    surface: {name: surface, in: query, schema: {allOf: [{$ref: "#/components/schemas/option.surface"}, {type: boolean}]}}
    surface.x.from: {name: surface.x.from, in: query, schema: {$ref: "#/components/schemas/option.axis.from"}}
    surface.x.parameter: {name: surface.x.parameter, in: query, schema: {$ref: "#/components/schemas/option.axis.parameter"}}
    surface.x.points: {name: surface.x.points, in: query, schema: {$ref: "#/components/schemas/option.axis.points"}}
    surface.x.to: {name: surface.x.to, in: query, schema: {$ref: "#/components/schemas/option.axis.to"}}
    surface.y.from: {name: surface.y.from, in: query, schema: {$ref: "#/components/schemas/option.axis.from"}}
    surface.y.parameter: {name: surface.y.parameter, in: query, schema: {$ref: "#/components/schemas/option.axis.parameter"}}
    surface.y.points: {name: surface.y.points, in: query, schema: {$ref: "#/components/schemas/option.axis.points"}}
    surface.y.to: {name: surface.y.to, in: query, schema: {$ref: "#/components/schemas/option.axis.to"}}
    threshold: {name: threshold, in: query, schema: {$ref: "#/components/schemas/option.threshold"}}
    time_column: {name: time_column, in: query, schema: {$ref: "#/components/schemas/option.time_column"}}
    to: {name: to, in: query, schema: {$ref: "#/components/schemas/option.to"}}
    transform: {name: transform, in: query, schema: {$ref: "#/components/schemas/option.transform"}}
    trend: {name: trend, in: query, schema: {$ref: "#/components/schemas/option.trend"}}
    unit_root_check: {name: unit_root_check, in: query, schema: {$ref: "#/components/schemas/option.unit_root_check"}}
    where:
      name: where
      in: query
      description: Each member is a parameter of its own, `where.COLUMN=VALUE`. The body's `where` says what it means.
      example: {where.country: France}
      schema:
        type: object
        additionalProperties: false
        patternProperties: {'^where\..': {type: [string, number]}}
    variance: {name: variance, in: query, schema: {$ref: "#/components/schemas/option.variance"}}
    weekdays: {name: weekdays, in: query, schema: {$ref: "#/components/schemas/option.weekdays"}}
    weekend_harmonics: {name: weekend_harmonics, in: query, schema: {$ref: "#/components/schemas/option.weekend_harmonics"}}
    window: {name: window, in: query, schema: {$ref: "#/components/schemas/option.window"}}

  responses:
    Status:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [status]
            properties:
              status: {type: string}
    Unreadable:
      description: The body cannot be read.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Unauthorized:
      description: The server wants a bearer token, and it is missing or wrong.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    TooLarge:
      description: The body is larger than the server takes.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Unsupported:
      description: The body has a Content-Encoding other than gzip, or is a file of a kind that is not read.
      headers:
        Accept-Encoding: {description: "With `unsupported_encoding`: the codings that a body may have.", schema: {type: string, examples: [gzip]}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Invalid:
      description: The request can be read, but is not a valid job.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example:
            status: 422
            title: Unprocessable Content
            code: unknown_option
            detail: There is no option "dmax". Did you mean "d_max"?
            pointer: /dmax
    Unavailable:
      description: The server is full or shutting down. Try again.
      headers:
        Retry-After: {description: Seconds to wait., schema: {type: integer}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    PastDeadline:
      description: The job ran past its deadline.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Problem:
      description: Any other refusal.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    # Requests.
    FitRequest:
      description: The data and options of `/v1/fit`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/OneSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/AutoOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/OrderOptions"
        - $ref: "#/components/schemas/ReportOptions"
        - $ref: "#/components/schemas/SurfaceOptions"
        - $ref: "#/components/schemas/BootstrapOptions"
        - $ref: "#/components/schemas/FormatOptions"
      properties:
        holdout: {$ref: "#/components/schemas/option.holdout"}
    BatchRequest:
      description: The data and options of `/v1/batch`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/NamedSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/AutoOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/OrderOptions"
        - $ref: "#/components/schemas/ReportOptions"
        - $ref: "#/components/schemas/SurfaceOptions"
        - $ref: "#/components/schemas/BootstrapOptions"
        - $ref: "#/components/schemas/ForecastOptions"
      properties:
        format: {$ref: "#/components/schemas/option.batch.format"}
    PoolRequest:
      description: The data and options of `/v1/pool`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/NamedSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/OrderOptions"
        - $ref: "#/components/schemas/ReportOptions"
        - $ref: "#/components/schemas/SurfaceOptions"
        - $ref: "#/components/schemas/FormatOptions"
      properties:
        groups: {$ref: "#/components/schemas/option.groups"}
    RollingRequest:
      description: The data and options of `/v1/rolling`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/OneSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/AutoOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/OrderOptions"
        - $ref: "#/components/schemas/FormatOptions"
      required: [window]
      properties:
        window: {$ref: "#/components/schemas/option.window"}
        step: {$ref: "#/components/schemas/option.step"}
    SelectRequest:
      description: The data and options of `/v1/select`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/OneSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/ReportOptions"
        - $ref: "#/components/schemas/BootstrapOptions"
        - $ref: "#/components/schemas/FormatOptions"
      properties:
        max_p: {$ref: "#/components/schemas/option.max_p"}
        max_q: {$ref: "#/components/schemas/option.max_q"}
        criterion: {$ref: "#/components/schemas/option.criterion"}
        fixed:
          type: object
          additionalProperties: false
          description: Holds d at one value in every candidate.
          properties:
            d: {$ref: "#/components/schemas/option.fixed.d"}
            garch_omega: {$ref: "#/components/schemas/option.fixed.garch_omega"}
            garch_alpha: {$ref: "#/components/schemas/option.fixed.garch_alpha"}
            garch_beta: {$ref: "#/components/schemas/option.fixed.garch_beta"}
            df: {$ref: "#/components/schemas/option.fixed.df"}
            centre: {$ref: "#/components/schemas/option.fixed.centre"}
    ForecastRequest:
      description: The data and options of `/v1/forecast`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/OneSeries"
        - $ref: "#/components/schemas/TableOptions"
        - $ref: "#/components/schemas/AutoOptions"
        - $ref: "#/components/schemas/ModelOptions"
        - $ref: "#/components/schemas/OrderOptions"
        - $ref: "#/components/schemas/ReportOptions"
        - $ref: "#/components/schemas/SurfaceOptions"
        - $ref: "#/components/schemas/BootstrapOptions"
        - $ref: "#/components/schemas/FormatOptions"
        - $ref: "#/components/schemas/ForecastOptions"
        - anyOf:
            - {required: [horizon], properties: {horizon: {$ref: "#/components/schemas/option.horizon"}}}
            - {required: [holdout], properties: {holdout: {$ref: "#/components/schemas/option.holdout"}}}
    SimulateRequest:
      description: The options of `/v1/simulate`.
      unevaluatedProperties: false
      allOf:
        - $ref: "#/components/schemas/FormatOptions"
      required: ["n"]
      properties:
        "n": {$ref: "#/components/schemas/option.n"}
        d: {$ref: "#/components/schemas/option.d"}
        ar: {$ref: "#/components/schemas/option.ar"}
        ma: {$ref: "#/components/schemas/option.ma"}
        sar: {$ref: "#/components/schemas/option.sar"}
        sma: {$ref: "#/components/schemas/option.sma"}
        season:
          type: object
          additionalProperties: false
          required: [period]
          description: For `sar`, `sma` and a seasonal difference.
          properties:
            period: {$ref: "#/components/schemas/option.simulate.season.period"}
            d: {$ref: "#/components/schemas/option.simulate.season.d"}
        noise: {$ref: "#/components/schemas/option.simulate.noise"}
        sigma2: {$ref: "#/components/schemas/option.sigma2"}
        mean: {$ref: "#/components/schemas/option.mean"}
        count: {$ref: "#/components/schemas/option.count"}
        seed: {$ref: "#/components/schemas/option.seed"}
        shape: {$ref: "#/components/schemas/option.shape"}
        garch_alpha: {$ref: "#/components/schemas/option.garch_alpha"}
        garch_beta: {$ref: "#/components/schemas/option.garch_beta"}
        df: {$ref: "#/components/schemas/option.df"}

    Series:
      type: [array, object]
      additionalProperties: {}
      description: >-
        Numbers, oldest first; null is a missing value. Also read are numbers in strings,
        `[time, value]` pairs, rows, records, columns, pandas' layouts, and a document that holds any
        of these, such as a Prometheus range reply.
    ManySeries:
      type: [array, object]
      additionalProperties: {}
      description: '`{"name": [...]}`, or any form of one series that has several columns.'
    Data:
      type: [array, object]
      additionalProperties: {}
      description: >-
        What `series` would hold, as the whole body. The options go in the query string, the required
        ones too. A document with a `series` of its own is read as well, if its other members are
        plainly no options.
      properties:
        series: false
    Table:
      type: string
      description: >-
        Columns set off by commas, tabs, semicolons, pipes or spaces, or one number on each line. Any
        content type will do. The options go in the query string.
    Upload:
      type: object
      description: One file that holds a table, a workbook or JSON. Other fields are options, spelled as in a query string.
      properties:
        file: {type: string, contentMediaType: application/octet-stream}
        series: false # Or else a generated client takes any JSON request for an upload, unchecked.
    Column:
      type: [string, integer]
      description: A column's name in any letter case, or its number from 1.

    OneSeries:
      type: object
      properties:
        series: {$ref: "#/components/schemas/Series"}
        column: {$ref: "#/components/schemas/option.column"}
    NamedSeries:
      type: object
      properties:
        series: {$ref: "#/components/schemas/ManySeries"}
        columns: {$ref: "#/components/schemas/option.columns"}
    TableOptions:
      type: object
      properties:
        regressor_columns: {$ref: "#/components/schemas/option.regressor_columns"}
        time_column: {$ref: "#/components/schemas/option.time_column"}
        where: {$ref: "#/components/schemas/option.where"}
        by: {$ref: "#/components/schemas/option.by"}
        path: {$ref: "#/components/schemas/option.path"}
        sheet: {$ref: "#/components/schemas/option.sheet"}
        missing: {$ref: "#/components/schemas/option.missing"}
        decimal: {$ref: "#/components/schemas/option.decimal"}
        date_order: {$ref: "#/components/schemas/option.date_order"}
        delimiter: {$ref: "#/components/schemas/option.delimiter"}
        header: {$ref: "#/components/schemas/option.header"}
        skip_lines: {$ref: "#/components/schemas/option.skip_lines"}
        resample: {$ref: "#/components/schemas/option.resample"}
        aggregate: {$ref: "#/components/schemas/option.aggregate"}
        from: {$ref: "#/components/schemas/option.from"}
        to: {$ref: "#/components/schemas/option.to"}
        grid: {$ref: "#/components/schemas/option.grid"}
        events: {$ref: "#/components/schemas/option.events"}
    AutoOptions:
      type: object
      properties:
        auto: {$ref: "#/components/schemas/option.auto"}
    ForecastOptions:
      type: object
      properties:
        horizon: {$ref: "#/components/schemas/option.horizon"}
        holdout: {$ref: "#/components/schemas/option.holdout"}
        origins: {$ref: "#/components/schemas/option.origins"}
        origin_step: {$ref: "#/components/schemas/option.origin_step"}
        quantiles: {$ref: "#/components/schemas/option.quantiles"}
        paths: {$ref: "#/components/schemas/option.paths"}
        seed: {$ref: "#/components/schemas/option.seed"}
        threshold: {$ref: "#/components/schemas/option.threshold"}
        damped: {$ref: "#/components/schemas/option.damped"}
        future_regressors: {$ref: "#/components/schemas/option.future_regressors"}
    ModelOptions:
      type: object
      properties:
        trend: {$ref: "#/components/schemas/option.trend"}
        regressors:
          type: object
          additionalProperties: {}
          description: 'Up to 100 regressors in the mean, as `{"name": [...]}`, each as long as the series. Only in a JSON body.'
        season:
          type: object
          additionalProperties: false
          required: [period]
          description: >-
            A fixed season in the mean, seasonal AR and MA terms, or a seasonal difference. The last
            two multiply the model's polynomials, have the signs of R's `arima`, and need a whole
            period of up to 1,000.
          properties:
            period: {$ref: "#/components/schemas/option.season.period"}
            harmonics: {$ref: "#/components/schemas/option.season.harmonics"}
            p: {$ref: "#/components/schemas/option.season.p"}
            d: {$ref: "#/components/schemas/option.season.d"}
            q: {$ref: "#/components/schemas/option.season.q"}
        noise: {$ref: "#/components/schemas/option.noise"}
        shifts: {$ref: "#/components/schemas/option.shifts"}
        outliers: {$ref: "#/components/schemas/option.outliers"}
        transform: {$ref: "#/components/schemas/option.transform"}
        lambda: {$ref: "#/components/schemas/option.lambda"}
        variance: {$ref: "#/components/schemas/option.variance"}
        distribution: {$ref: "#/components/schemas/option.distribution"}
        floor: {$ref: "#/components/schemas/option.floor"}
        cap: {$ref: "#/components/schemas/option.cap"}
        weekdays: {$ref: "#/components/schemas/option.weekdays"}
        weekend_harmonics: {$ref: "#/components/schemas/option.weekend_harmonics"}
        method: {$ref: "#/components/schemas/option.method"}
        lags: {$ref: "#/components/schemas/option.lags"}
        d_max: {$ref: "#/components/schemas/option.d_max"}
        d_min: {$ref: "#/components/schemas/option.d_min"}
        epsilon: {$ref: "#/components/schemas/option.epsilon"}
        unit_root_check: {$ref: "#/components/schemas/option.unit_root_check"}
        level: {$ref: "#/components/schemas/option.level"}
        checks: {$ref: "#/components/schemas/option.checks"}
        robust: {$ref: "#/components/schemas/option.robust"}
    OrderOptions:
      type: object
      properties:
        p: {$ref: "#/components/schemas/option.p"}
        q: {$ref: "#/components/schemas/option.q"}
        start_params: {$ref: "#/components/schemas/option.start_params"}
        search: {$ref: "#/components/schemas/option.search"}
        fixed:
          type: object
          additionalProperties: false
          description: >-
            Parameters to hold at a value: `d`, `ar1` to `ar8`, `ma1` to `ma8`, `sar1`, `sar2`, `sma1`,
            `sma2` and `noise`. Fixing all of them evaluates a model on new data.
          properties:
            d: {$ref: "#/components/schemas/option.fixed.d"}
            garch_omega: {$ref: "#/components/schemas/option.fixed.garch_omega"}
            garch_alpha: {$ref: "#/components/schemas/option.fixed.garch_alpha"}
            garch_beta: {$ref: "#/components/schemas/option.fixed.garch_beta"}
            df: {$ref: "#/components/schemas/option.fixed.df"}
            centre: {$ref: "#/components/schemas/option.fixed.centre"}
          patternProperties:
            "^((ar|ma)[1-8]|s(ar|ma)[12]|noise)$": {$ref: "#/components/schemas/option.fixed.term"}
    ReportOptions:
      type: object
      properties:
        alpha: {$ref: "#/components/schemas/option.alpha"}
        profile: {$ref: "#/components/schemas/option.profile"}
        include: {$ref: "#/components/schemas/option.include"}
        bandwidth: {$ref: "#/components/schemas/option.bandwidth"}
        response_steps: {$ref: "#/components/schemas/option.response_steps"}
        stability_at: {$ref: "#/components/schemas/option.stability_at"}
        difference_window: {$ref: "#/components/schemas/option.difference_window"}
        anomaly_alpha: {$ref: "#/components/schemas/option.anomaly_alpha"}
    SurfaceOptions:
      type: object
      properties:
        surface: {$ref: "#/components/schemas/option.surface"}
    Axis:
      type: object
      additionalProperties: false
      description: A grid over one parameter. What is left out is chosen from the fit.
      properties:
        parameter: {$ref: "#/components/schemas/option.axis.parameter"}
        from: {$ref: "#/components/schemas/option.axis.from"}
        to: {$ref: "#/components/schemas/option.axis.to"}
        points: {$ref: "#/components/schemas/option.axis.points"}
    BootstrapOptions:
      type: object
      properties:
        bootstrap: {$ref: "#/components/schemas/option.bootstrap"}
    FormatOptions:
      type: object
      properties:
        format: {$ref: "#/components/schemas/option.format"}

    # Each option, for a body and a query string alike. A default stands here and not beside the
    # property, where generators take it to mean that the property is always present.
    option.aggregate:
      type: string
      enum: [mean, sum, count, first, last, min, max]
      description: >-
        How the rows of one step are joined; with `resample`, by default as `mean`. Without
        `resample`, it joins rows that have the same time. Missing values are left out. Regressors
        are joined in the same way, but averaged for a count. A count needs no column of values.
    option.alpha: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.05, description: The size of the tests.}
    option.anomaly_alpha:
      type: number
      exclusiveMinimum: 0
      exclusiveMaximum: 1
      description: With `include=anomalies`, the chance of any false alarm among the rows that are scored. By default 0.05.
    option.ar: {type: array, maxItems: 8, items: {type: number}, description: "AR coefficients, which must be stationary."}
    option.auto:
      type: boolean
      default: false
      description: >-
        Chooses all of the model that the request leaves open, and gives one interval for d over all
        the candidates. What the request names is held, but `season.period` alone names a period to
        consider.
    option.axis.from: {type: number, description: The lowest value.}
    option.axis.parameter:
      enum: [d, ar1, ar2, ar3, ar4, ar5, ar6, ar7, ar8, ma1, ma2, ma3, ma4, ma5, ma6, ma7, ma8,
             sar1, sar2, sma1, sma2, noise]
      description: By default one axis has d, and the other the first AR or MA term.
    option.axis.points: {type: integer, minimum: 2, maximum: 201, description: Evenly spaced.}
    option.axis.to: {type: number, description: The highest value.}
    option.bandwidth:
      type: integer
      minimum: 3
      maximum: 2000000
      description: The frequencies that `include=semiparametric` uses, up to n / 2. By default `floor(n^0.65)`.
    option.batch.format:
      enum: [json, text, csv, ndjson]
      description: Overrides `Accept`. NDJSON streams each result once it and all before it are ready.
    option.bootstrap:
      type: [boolean, object]
      additionalProperties: false
      default: false
      description: >-
        A parametric bootstrap, with the bound search inside each replicate. It adds intervals
        for d, AR and MA, and widens forecast bands by the error in them.
      properties:
        replicates: {$ref: "#/components/schemas/option.bootstrap.replicates"}
        seed: {$ref: "#/components/schemas/option.bootstrap.seed"}
    option.bootstrap.replicates: {type: integer, minimum: 19, maximum: 10000, default: 999, description: Series to draw and fit.}
    option.bootstrap.seed: {type: integer, minimum: 0, maximum: 9007199254740991, default: 1, description: Fixes the result.}
    option.by:
      type: array
      items: {$ref: "#/components/schemas/Column"}
      description: >-
        The columns that tell the series of a long table apart, if they are not found by
        themselves. `none` never splits the table.
    option.cap:
      anyOf: [{type: number}, {const: none}]
      description: >-
        The same as `floor`, from above.
    option.checks:
      type: boolean
      default: true
      description: Checks the model against its residuals. Each that fails adds a warning with `options`.
    option.column:
      $ref: "#/components/schemas/Column"
      description: The column to fit, by name or by number from 1. Needed where there are several candidates.
    option.columns:
      type: array
      items: {$ref: "#/components/schemas/Column"}
      description: The columns to fit. By default, all that could be a series.
    option.count:
      type: integer
      minimum: 1
      maximum: 10000
      default: 1
      description: The number of series. `n * count` may be up to 2,000,000.
    option.criterion: {enum: [bic, aic], default: bic, description: The candidate with the lowest wins.}
    option.d: {type: number, minimum: -2.5, exclusiveMaximum: 5.5, default: 0, description: The memory parameter.}
    option.d_max:
      anyOf: [{const: auto}, {type: number, minimum: 0.5, maximum: 5.5}]
      default: auto
      description: >-
        The upper bound for d. `auto` raises it from 0.5 until it leaves room above the estimate
        or, with d fixed, takes the smallest bound above d.
    option.d_min: {type: number, minimum: -2.5, exclusiveMaximum: 5.5, default: -1.5, description: The lower bound for d.}
    option.damped:
      type: boolean
      description: The trend of an automatic fit may end by default. With `false` it goes on for good, as a named model's does.
    option.date_order: {enum: [auto, dmy, mdy, ymd], default: auto, description: How to read a date such as 01/02/03.}
    option.decimal: {enum: [auto, point, comma], default: auto, description: The decimal mark.}
    option.delimiter:
      enum: [auto, comma, semicolon, tab, space, pipe, none]
      default: auto
      description: What sets a table's columns off. `none` means one value on each line.
    option.df:
      type: number
      exclusiveMinimum: 2
      maximum: 1000000
      description: >-
        Gives Student's t errors, scaled to the variance `sigma2`.
    option.difference_window:
      type: integer
      minimum: 1
      maximum: 2000000
      description: >-
        With `include=differenced`, the filter has this many weights, and the rows before the first
        whole window are null. No row then uses a later value, given d.
    option.distribution:
      enum: [normal, t]
      default: normal
      description: >-
        With `t`, the errors follow Student's t about a free centre. It needs the method `exact` or
        `reml`.
    option.epsilon:
      type: number
      exclusiveMinimum: 0
      maximum: 0.5
      description: >-
        The tail probability of the room that the bound must leave; 0.5 asks only for an interior
        maximum. The default is 5e-16 for the exact method, and 0.5 for the others.
    option.fixed.centre:
      type: number
      minimum: -100
      maximum: 100
      description: >-
        With `distribution: t`.
    option.fixed.d: {type: number, minimum: -2.5, exclusiveMaximum: 5.5, description: The value to hold d at.}
    option.fixed.df:
      type: number
      exclusiveMinimum: 2
      maximum: 1000000
      description: >-
        With `distribution: t`.
    option.fixed.garch_alpha:
      type: number
      minimum: 0
      maximum: 1
      description: >-
        With `variance: garch`.
    option.fixed.garch_beta:
      type: number
      minimum: 0
      maximum: 1
      description: >-
        With `variance: garch`. With alpha, it may sum to 1 at most.
    option.fixed.garch_omega:
      type: number
      exclusiveMinimum: 0
      description: >-
        With `variance: garch`.
    option.fixed.term: {type: number, description: The value to hold this parameter at.}
    option.floor:
      anyOf: [{type: number}, {const: none}]
      description: >-
        No forecast, band, fitted or imputed value lies below it, and data below it are refused. `auto`
        sets 0 for a series that is never negative and might reach it, unless this is `none`.
    option.format:
      enum: [json, text, csv]
      description: Overrides `Accept`. CSV holds one table, so options that ask for another are refused.
    option.from:
      type: [string, number]
      description: Keeps the rows from this time on. Write it as replies do, or as a year or a month.
    option.events:
      type: object
      additionalProperties: {type: [string, number, array], minItems: 1, items: {type: [string, number]}}
      description: >-
        Each is a regressor that is 1 on its dates, past and future, and otherwise 0
        (`events.christmas=2023-12-25,2024-12-25`). A day marks all its rows, or the week or month
        that holds it. Times are written as for `from`. A whole number that is no time is a row's
        position from 1, and may pass the end. Events count among the 100 regressors.
    option.future_regressors:
      type: object
      additionalProperties: {type: array}
      description: >-
        One value of each regressor for each step after the last row
        (`future_regressors.price=1.5,1.6`). Rows that are held out bring their own. For a regressor
        that is not given here, the last rows that have regressors and no value give the future,
        and the forecast starts at them. In a batch, these values serve every series.
    option.garch_alpha:
      type: number
      minimum: 0
      maximum: 1
      default: 0
      description: >-
        Gives GARCH(1,1) errors, whose long-run variance is `sigma2`.
    option.garch_beta:
      type: number
      minimum: 0
      maximum: 1
      default: 0
      description: >-
        With `garch_alpha`. Their sum must be below 1.
    option.grid:
      type: string
      enum: [auto, calendar, rows]
      default: auto
      description: >-
        What a holiday or a clock change does. With `rows` the steps run on through it. With
        `calendar` a holiday or a skipped hour is a missing value and a repeated hour is averaged,
        so that weekly and daily cycles keep their phase. `auto` takes `calendar` where the values
        have such a cycle, or `season.period` is a whole number of working weeks.
    option.groups:
      type: object
      additionalProperties: {type: array, minItems: 1, items: {type: [string, integer]}}
      description: >-
        Each group's series by name (`groups.control=a,b`). Every series must be in exactly one.
        By default there is one group, `all`.
    option.header: {enum: [auto, true, false], default: auto, description: Whether a table's first row names its columns.}
    option.holdout:
      type: integer
      minimum: 1
      maximum: 10000
      description: >-
        Fits without so many of the last values, forecasts them, and adds `accuracy`. The horizon is
        as long unless it is given. With `include=anomalies`, only those values are scored, one step at
        a time; `/v1/fit` takes it only for that.
    option.horizon:
      type: integer
      minimum: 1
      maximum: 10000
      description: The steps to forecast. `/v1/forecast` needs this or `holdout`.
    option.include:
      type: array
      items: {enum: [observed, fitted, residuals, differenced, diagnostics, semiparametric, spectrum, imputed, volatility,
                     impulse_response, stability, anomalies, history, total]}
      description: Further fields for the fit. `history` and `total` are parts of a forecast.
    option.lags:
      type: integer
      minimum: 1
      maximum: 2000
      description: Only for `gmd`. The autocorrelations to minimise; by default `floor(sqrt(n))`.
    option.lambda:
      type: number
      minimum: -5
      maximum: 5
      description: >-
        For `transform: box_cox`, which fits `(y^lambda - 1) / lambda`, or at 0 the logarithm.
    option.level:
      type: number
      exclusiveMinimum: 0
      exclusiveMaximum: 1
      default: 0.95
      description: Of intervals and bands, and of the cut-off for modes.
    option.ma: {type: array, maxItems: 8, items: {type: number}, description: MA coefficients.}
    option.max_p: {type: integer, minimum: 0, maximum: 8, default: 2, description: The highest AR order to try. A short series lowers the default.}
    option.max_q: {type: integer, minimum: 0, maximum: 8, default: 2, description: The highest MA order to try. A short series lowers the default.}
    option.mean:
      type: array
      maxItems: 6
      items: {type: number}
      description: The coefficients of 1, t, t^2 and so on, with t from 1. By default the mean is 0.
    option.method:
      enum: [exact, whittle, scss, css, gmd, reml]
      default: exact
      description: >-
        The exact likelihood, one of three approximations to it, or minimum distance. `reml` is the
        exact likelihood with the mean's coefficients integrated out. Only `exact` and `reml` take
        gaps, noise, seasonal ARMA terms and a seasonal difference.
    option.missing:
      type: array
      items: {type: [string, number]}
      description: Up to 32 further numbers or words that mark a missing value, such as -200. `empty` counts a table's empty rows too.
    option.n: {type: integer, minimum: 1, maximum: 2000000, description: Required. The length of each series.}
    option.noise:
      type: boolean
      default: false
      description: Adds white noise to the process. `parameters.noise` is its variance over `sigma2`.
    option.origin_step:
      type: integer
      minimum: 1
      maximum: 2000000
      description: The steps between origins. By default `holdout`.
    option.origins:
      type: integer
      minimum: 1
      maximum: 100
      description: Repeats the holdout from so many origins, each with a fit of its own. The last is the plain holdout.
    option.outliers:
      type: array
      items: {type: [string, number]}
      description: Rows to treat as missing, named as for `shifts`. They count among the missing values.
    option.p: {type: integer, minimum: 0, maximum: 8, default: 0, description: The AR order.}
    option.path:
      type: string
      description: A JSON pointer to the data inside a document. Needed where there are several candidates.
    option.paths:
      type: integer
      minimum: 1
      maximum: 10000
      description: Draws so many futures from the distribution that the band is read from. They count towards the reply's 2,000,000 values.
    option.profile:
      type: [boolean, object]
      additionalProperties: false
      default: true
      description: The profile likelihood of d. The default grid has 41 points, and covers every reported mode.
      properties:
        from: {$ref: "#/components/schemas/option.profile.from"}
        to: {$ref: "#/components/schemas/option.profile.to"}
        points: {$ref: "#/components/schemas/option.profile.points"}
    option.profile.from: {type: number, minimum: -2.5, maximum: 5.5, description: The lowest d.}
    option.profile.points: {type: integer, minimum: 2, maximum: 1001, description: Evenly spaced.}
    option.profile.to: {type: number, minimum: -2.5, maximum: 5.5, description: The highest d.}
    option.q: {type: integer, minimum: 0, maximum: 8, default: 0, description: The MA order.}
    option.quantiles:
      type: [number, array]
      exclusiveMinimum: 0
      exclusiveMaximum: 1
      maxItems: 99
      items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      description: The probabilities at which to give the forecast's quantiles. In CSV they are the columns `q0.1` and so on.
    option.regressor_columns:
      type: array
      items: {$ref: "#/components/schemas/Column"}
      description: Columns to use as regressors.
    option.resample:
      type: [string, number]
      examples: [5min, 1d, 1mo]
      description: >-
        Puts the rows on a grid of this step: a number with `ms`, `s`, `min`, `h`, `d`, `w`, `mo`, `q`
        or `y`, or a bare number in the times' own unit, which for dates is the second. Each step is
        named by its start, and weeks start on Monday. An empty step is a missing value, or 0 for a
        sum or a count. Of years, quarters and months stacked in one column, `1y` and `1q` pick those rows.
    option.response_steps:
      type: integer
      minimum: 1
      maximum: 10000
      description: With `include=impulse_response`, its last step. By default 100.
    option.robust:
      type: boolean
      default: false
      description: >-
        Allows the errors' variance to change. Standard errors, intervals, p-values and the
        profile's cut-off follow it, and the bootstrap is wild. The estimates stay as they are.
    option.sar: {type: array, maxItems: 2, items: {type: number}, description: "Seasonal AR coefficients, which must be stationary."}
    option.search:
      enum: [global, local]
      default: global
      description: "`local` starts only from `start_params`. The fit is then the maximum next to them, which may not be the highest."
    option.season.d:
      type: integer
      minimum: 0
      maximum: 1
      default: 0
      description: >-
        One seasonal difference. The memory at frequency zero is then d + 1: `parameters.d` and
        `d_max` refer to d, and `tests` and `summary` to d + 1.
    option.season.harmonics:
      anyOf:
        - {type: array, maxItems: 4, items: {type: integer, minimum: 0, maximum: 50}}
        - {type: integer, minimum: 0, maximum: 50}
      description: >-
        Pairs of a cosine and a sine, for all periods or for each, and up to 50 in all. By default
        all that the period allows, up to 6; but none for the first period if `p`, `d` or `q` is
        above 0. One that an earlier period has, or that the difference wipes out, is left out.
    option.season.p: {type: integer, minimum: 0, maximum: 2, default: 0, description: The seasonal AR order.}
    option.season.period:
      anyOf: [{type: array, minItems: 1, maxItems: 4, items: {type: number, minimum: 2}}, {type: number, minimum: 2}]
      description: Required. In rows, and it may be fractional. Of several, `p`, `d` and `q` use the first.
    option.season.q: {type: integer, minimum: 0, maximum: 2, default: 0, description: The seasonal MA order.}
    option.seed:
      type: integer
      minimum: 0
      maximum: 9007199254740991
      description: >-
        One seed always gives the same draws. For a simulation the server picks one by default, and
        returns it. For a forecast's paths, totals and crossings it is 0 by default.
    option.shape:
      type: number
      minimum: 0.2
      maximum: 100
      default: 2
      description: Of the generalised normal errors. 2 is normal, and 1 is Laplace.
    option.sheet:
      type: [string, integer]
      description: A workbook's sheet or an archive's file, by name or by number from 1. By default the only one with data.
    option.shifts:
      type: array
      items: {type: [string, number]}
      description: >-
        Up to 50 rows at which the level steps, each the first at its new level. A row is named by
        its time, written as replies write it, or by its position from 1. A number that could be
        either is a time. A time between two rows stands for the later one. `none`, here or in
        `outliers`, keeps `auto` from finding any. A time that the series has moved past is left
        out, with a warning.
    option.sigma2: {type: number, exclusiveMinimum: 0, default: 1, description: The variance of the errors.}
    option.simulate.noise:
      type: number
      minimum: 0
      maximum: 1000000000000
      default: 0
      description: The variance of added white noise, over `sigma2`.
    option.simulate.season.d: {type: integer, minimum: 0, maximum: 1, default: 0, description: Whether the series needs a seasonal difference.}
    option.simulate.season.period: {type: number, minimum: 2, description: "Required. A whole number, up to 1,000."}
    option.skip_lines: {type: integer, minimum: 0, maximum: 2000000, default: 0, description: Lines to pass over at the top of a table.}
    option.sma: {type: array, maxItems: 2, items: {type: number}, description: Seasonal MA coefficients.}
    option.stability_at:
      type: [string, number]
      description: With `include=stability`, the first row after the change, named as in `shifts`. By default it is searched for.
    option.start_params:
      type: [number, array]
      maxItems: 22
      items: {type: number}
      description: >-
        A value for d and for each AR, MA, seasonal AR, seasonal MA and noise parameter, in that order.
        The search starts there as well, and the fit has no profile unless that is asked for. With `auto`,
        or if the model has another number of parameters, they are passed over and the search is global.
    option.step:
      type: integer
      minimum: 1
      maximum: 2000000
      description: From one window's start to the next. By default a tenth of the window, rounded up.
    option.surface:
      type: [boolean, object]
      additionalProperties: false
      default: false
      description: The likelihood over two parameters, with the rest profiled out.
      properties:
        x: {$ref: "#/components/schemas/Axis"}
        "y": {$ref: "#/components/schemas/Axis"}
    option.threshold:
      type: number
      description: Gives the chance that the series has reached this value by each step, from the side of its last value.
    option.time_column:
      $ref: "#/components/schemas/Column"
      description: The column of times, if it is not found by itself. `none` takes the rows as they stand.
    option.to:
      type: [string, number]
      description: Keeps the rows up to this time. A year, a month or a day counts to its end.
    option.transform:
      enum: [none, log, sqrt, log1p, box_cox]
      default: none
      description: >-
        The function of the values that is fitted. Forecasts come back as medians and bands on the
        original scale. The likelihood includes the Jacobian, so that `bic` compares transforms, except
        under `log`. To compare the logarithm, use `box_cox` with `lambda: 0`.
    option.trend:
      enum: [none, constant, linear, quadratic]
      default: constant
      description: The polynomial in the mean, in t = 1..n.
    option.unit_root_check:
      type: boolean
      default: true
      description: With the exact method, also raise the bound while an AR root could be hiding a unit root.
    option.variance:
      enum: [constant, garch]
      default: constant
      description: >-
        With `garch`, the errors' variance follows GARCH(1,1), and forecast bands start from its present
        value. It needs the method `exact` or `reml`.
    option.weekdays:
      type: boolean
      default: false
      description: >-
        Gives each day of the week its own level. It needs dated rows, several a day, and two weeks of
        them.
    option.weekend_harmonics:
      type: integer
      minimum: 0
      maximum: 12
      default: 0
      description: >-
        So many harmonics of the day are added on Saturdays and Sundays, which then have a daily shape
        of their own. It needs the same rows as `weekdays`.
    option.where:
      type: object
      additionalProperties: {type: [string, number, array], items: {type: [string, number]}}
      description: >-
        Keeps the rows that have this value in each named column (`where.country=France`). A
        list, or one column named again in a query string, keeps rows with any of the values. In
        a Prometheus reply, it keeps the results that have these labels.
    option.window: {type: integer, minimum: 1, maximum: 2000000, description: Required. The values in each window.}

    # Replies.
    Number: {type: [number, "null"]}
    Numbers: {type: array, items: {type: [number, "null"]}}
    PValue: {type: [number, "null"], minimum: 0, maximum: 1}
    Interval: {type: [array, "null"], minItems: 2, maxItems: 2, items: {type: number}}
    Time:
      type: [string, number]
      description: ISO 8601, a quarter such as `2024-Q1`, a fiscal year such as `2023/24`, or a number for a year or a counter.
    Times:
      type: array
      items: {type: [string, number]}
      description: The time of each entry, where the rows have times.
    Row:
      type: [string, number]
      description: A row as `shifts` and `outliers` name it. That is its time if it has one, or else its position.

    Scale:
      enum: [original, log, sqrt, log1p, box_cox]
      description: The scale that a figure is on. That is the series' own, or its transform's.
    PerTime:
      type: object
      additionalProperties: false
      required: [unit, estimate, interval]
      description: >-
        A slope per unit of time, where the rows' times have one. The unit is a year for daily and
        longer steps, a day for steps from a minute up, and otherwise an hour.
      properties:
        unit: {enum: [year, day, hour]}
        estimate: {type: number}
        interval: {$ref: "#/components/schemas/Interval"}

    Estimate:
      type: object
      additionalProperties: false
      required: [estimate, std_error, interval]
      properties:
        estimate: {$ref: "#/components/schemas/Number"}
        std_error:
          $ref: "#/components/schemas/Number"
          description: Null for a fixed parameter, on a bound, or where the method or the likelihood gives none.
        interval:
          $ref: "#/components/schemas/Interval"
          description: Wald's, at `level`. That of a slope, a curvature or a regressor allows for the doubt about d instead.
        per_time: {$ref: "#/components/schemas/PerTime"}
        long_run: {$ref: "#/components/schemas/Estimate", description: "Of a regressor that has the warning `regressor_feedback`: its coefficient at the lowest frequencies."}
        scale: {$ref: "#/components/schemas/Scale", description: "Of a coefficient of the mean, under a transform."}
        fixed: {const: true, description: Present where the request fixed this parameter.}
        bootstrap_interval: {$ref: "#/components/schemas/Interval", description: With `bootstrap`.}
        reason: {type: string, description: Why a coefficient of the mean is null.}
    Model:
      type: object
      additionalProperties: false
      required: [p, q, trend, method]
      properties:
        p: {type: integer}
        q: {type: integer}
        trend: {enum: [none, constant, linear, quadratic]}
        method: {enum: [exact, whittle, scss, css, gmd, reml]}
        lags: {type: integer, description: For `gmd`.}
        robust: {const: true}
        transform: {enum: [log, sqrt, log1p, box_cox]}
        lambda: {type: number}
        variance: {const: garch}
        distribution: {const: t}
        weekdays: {const: true}
        weekend_harmonics: {type: integer}
        season:
          type: object
          additionalProperties: false
          required: [period]
          properties:
            period: {type: number, description: "The first, if there are several."}
            periods: {type: array, items: {type: number}, description: Only where there are several.}
            p: {type: integer, description: "This, `d` and `q` are absent where all are 0."}
            d: {type: integer}
            q: {type: integer}
        noise: {const: true}
    Mean:
      type: object
      additionalProperties: false
      description: >-
        The coefficients that the model has, by generalised least squares on as few differences as d
        allows. One that those differences wipe out is null, with a `reason`.
      properties:
        intercept: {$ref: "#/components/schemas/Estimate"}
        slope: {$ref: "#/components/schemas/Estimate", description: Of t.}
        curvature: {$ref: "#/components/schemas/Estimate", description: Of t^2.}
        season:
          type: object
          description: '`cos1`, `sin1`, `cos2` and so on, of `cos(2 pi j t / period)` and its sine. With several periods, as in `cos1_168`.'
          propertyNames: {pattern: "^(cos|sin)[0-9]+(_[0-9.]+)?$"}
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        weekdays:
          type: object
          description: From `tuesday` to `sunday`, each day's level less Monday's.
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        weekend:
          type: object
          description: '`cos1`, `sin1` and so on, of the day, as added on Saturdays and Sundays.'
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        regressors:
          type: object
          description: By name.
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        shifts:
          type: array
          description: In time order. Each is the step from the level before.
          items:
            type: object
            additionalProperties: false
            required: [at, index, estimate, std_error, interval]
            properties:
              at: {$ref: "#/components/schemas/Row"}
              index: {type: integer, minimum: 1}
              estimate: {$ref: "#/components/schemas/Number"}
              std_error: {$ref: "#/components/schemas/Number"}
              interval: {$ref: "#/components/schemas/Interval"}
              scale: {$ref: "#/components/schemas/Scale"}
              reason: {type: string, description: Why it is null.}
    Test:
      type: object
      additionalProperties: false
      required: ["null", wald_p, lr_p, reject]
      description: One-sided. To reject the null is to establish what the test is named for.
      properties:
        "null": {enum: ["d <= 0", "d >= 0.5", "d >= 1"]}
        wald_p: {$ref: "#/components/schemas/PValue"}
        lr_p: {$ref: "#/components/schemas/PValue", description: Needs `profile`.}
        probability: {$ref: "#/components/schemas/PValue", description: "With `auto`, that of the null over all the candidates."}
        reject:
          type: [boolean, "null"]
          description: >-
            By Wald's test, or by the likelihood ratio where there is no standard error. False where a
            reported mode lies in the null, and null without a p-value. With `auto`, whether
            `probability` is below `alpha`.
    Mode:
      type: object
      additionalProperties: false
      required: [parameters, log_likelihood, on_bound]
      properties:
        parameters:
          type: object
          required: [d]
          propertyNames: {pattern: "^(d|(ar|ma)[1-8]|s(ar|ma)[12]|noise)$"}
          properties:
            d: {type: number}
          additionalProperties: {type: number}
        log_likelihood: {type: number}
        on_bound: {type: boolean, description: "d is at an end of its range, an AR or MA root is on the unit circle, or the noise is 0."}
    SearchStep:
      type: object
      additionalProperties: false
      required: [d_max, outcome]
      properties:
        d_max: {type: number}
        outcome:
          enum: [accepted, rising, too_close, unit_root]
          description: >-
            `rising`: the likelihood still rises at the bound. `too_close`: the bound leaves too little
            room above d. `unit_root`: an AR root could be hiding a unit root.
    Profile:
      type: object
      additionalProperties: false
      required: [d, log_likelihood, intervals, cutoff]
      description: Absent where `profile` is false or d is fixed. With `auto`, a costly one is left out unless it is asked for.
      properties:
        d: {type: array, items: {type: number}}
        log_likelihood: {$ref: "#/components/schemas/Numbers"}
        intervals:
          type: array
          items: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
          description: The likelihood-ratio confidence set for d, with one piece for each mode that reaches it.
        cutoff: {$ref: "#/components/schemas/Number", description: The log-likelihood at the edge of that set.}
    Surface:
      type: object
      additionalProperties: false
      required: [x_parameter, y_parameter, x, "y", log_likelihood]
      properties:
        x_parameter: {type: string}
        y_parameter: {type: string}
        x: {type: array, items: {type: number}}
        "y": {type: array, items: {type: number}}
        log_likelihood:
          type: array
          items: {$ref: "#/components/schemas/Numbers"}
          description: One row for each y. Null where the model is not stationary or not invertible.
    Statistic:
      type: object
      additionalProperties: false
      required: [statistic, p_value]
      properties:
        statistic: {$ref: "#/components/schemas/Number"}
        p_value: {$ref: "#/components/schemas/PValue"}
        lags: {type: integer, description: For Ljung-Box.}
        df: {type: integer, description: For Ljung-Box.}
    Diagnostics:
      type: object
      additionalProperties: false
      required: [acf, acf_limit, ljung_box]
      description: Of the residuals.
      properties:
        acf: {$ref: "#/components/schemas/Numbers", description: From lag 1.}
        acf_limit: {type: number, description: "White noise stays within plus or minus this, at `level`."}
        ljung_box: {$ref: "#/components/schemas/Statistic"}
        shapiro_wilk: {$ref: "#/components/schemas/Statistic", description: "For up to 5,000 residuals."}
        jarque_bera: {$ref: "#/components/schemas/Statistic", description: For more.}
    Imputed:
      type: array
      description: An estimate of each missing value, from the whole series.
      items:
        type: object
        additionalProperties: false
        required: [index, value, std_error]
        properties:
          index: {type: integer, minimum: 1}
          time: {$ref: "#/components/schemas/Time"}
          value: {$ref: "#/components/schemas/Number", description: "With a transform, the median."}
          std_error: {$ref: "#/components/schemas/Number", description: "With a transform, on its scale."}
    Outliers:
      type: array
      description: The rows that `outliers` named, each with what the model puts in its place.
      items:
        type: object
        additionalProperties: false
        required: [at, index, observed, value, std_error]
        properties:
          at: {$ref: "#/components/schemas/Row"}
          index: {type: integer, minimum: 1}
          observed: {$ref: "#/components/schemas/Number"}
          value: {$ref: "#/components/schemas/Number", description: As in `imputed`.}
          std_error: {$ref: "#/components/schemas/Number"}
    Check:
      type: object
      additionalProperties: false
      required: [passed, statistic, critical_value]
      properties:
        passed:
          type: boolean
          description: False where the statistic is above its critical value, and the fault matters to d, a verdict or the forecast.
        statistic:
          $ref: "#/components/schemas/Number"
          description: >-
            Twice the log-likelihood that mending the fault would gain. For `outliers`, the largest in
            standard deviations. For `variance`, the robust standard error of d over the usual one.
        critical_value: {$ref: "#/components/schemas/Number"}
        d: {type: number, description: "Roughly what d would be with the fault mended, where the statistic is significant and that can be told."}
        series: {type: string, description: "In a pool, the series at fault."}
        period: {type: number, description: Of a season that was found.}
        rows:
          type: array
          description: The shifts or the outliers that were found. Of outliers, the largest 200.
          items:
            type: object
            additionalProperties: false
            required: [at, index]
            properties:
              at: {$ref: "#/components/schemas/Row"}
              index: {type: integer, minimum: 1}
    Semiparametric:
      type: object
      additionalProperties: false
      required: [bandwidth, differences, gph, local_whittle, exact_local_whittle, spurious_memory]
      description: Estimates of d from the lowest frequencies of the series about its mean, with no model for the rest.
      properties:
        bandwidth: {type: integer}
        differences:
          type: integer
          description: From d = 0.75 up, `gph` and `local_whittle` are made on this many differences, which are added back.
        gph: {$ref: "#/components/schemas/Estimate"}
        local_whittle: {$ref: "#/components/schemas/Estimate"}
        exact_local_whittle: {$ref: "#/components/schemas/Estimate"}
        spurious_memory:
          type: object
          additionalProperties: false
          required: [statistic, critical_value, alpha, reject]
          description: Qu's test. To reject is to find that shifts or a trend may be behind the memory.
          properties:
            statistic: {$ref: "#/components/schemas/Number"}
            critical_value: {type: number}
            alpha: {enum: [0.1, 0.05, 0.01], description: "The largest of these within the request's `alpha`, or else 0.01."}
            reject: {type: [boolean, "null"]}
    Spectrum:
      type: object
      additionalProperties: false
      required: [frequency, periodogram, fitted]
      description: Averaged into at most 500 bins that suit logarithmic axes. For white noise, both are near its variance.
      properties:
        frequency: {type: array, items: {type: number}, description: "In cycles for each row, up to 0.5."}
        periodogram: {$ref: "#/components/schemas/Numbers", description: Of the series about its mean.}
        fitted: {$ref: "#/components/schemas/Numbers", description: What the model expects of it.}

    StationaryFrom:
      type: number
      description: With `include=differenced`, the least difference that leaves the whole interval for d under 0.5.
    ImpulseResponse:
      type: [object, "null"]
      additionalProperties: false
      required: [estimate, lower, upper, cumulative, cumulative_lower, cumulative_upper, half_life, quarter_life, tenth_life, steps_searched, scale]
      description: >-
        The change in the forecasts for a surprise of 1 in the last value. The arrays start at step 0.
        The band allows for the doubt about the parameters, and with `auto` about the model.
      properties:
        estimate: {$ref: "#/components/schemas/Numbers"}
        lower: {$ref: "#/components/schemas/Numbers"}
        upper: {$ref: "#/components/schemas/Numbers"}
        cumulative: {$ref: "#/components/schemas/Numbers", description: The running sum of `estimate`.}
        cumulative_lower: {$ref: "#/components/schemas/Numbers"}
        cumulative_upper: {$ref: "#/components/schemas/Numbers"}
        half_life: {$ref: "#/components/schemas/Life"}
        quarter_life: {$ref: "#/components/schemas/Life"}
        tenth_life: {$ref: "#/components/schemas/Life"}
        steps_searched: {type: integer, description: "The lives are sought for as long as the series has lasted, from 100 steps to 10,000."}
        scale: {$ref: "#/components/schemas/Scale"}
        reason: {type: string, description: Why the band is null.}
    Life:
      type: [object, "null"]
      additionalProperties: false
      required: [estimate, interval]
      description: The first step from which the response stays under that share. Null if it is not reached.
      properties:
        estimate: {type: integer}
        interval:
          type: [array, "null"]
          minItems: 2
          maxItems: 2
          items: {type: [integer, "null"]}
          description: Its upper end is null if it is not reached.
    Stability:
      type: [object, "null"]
      additionalProperties: false
      required: [statistic, p_value, reject, searched, at, index, before, after]
      description: The score test of the null that d is constant.
      properties:
        statistic: {type: number, description: "After a search, the height of a Brownian bridge. At a named row, a normal deviate."}
        p_value: {$ref: "#/components/schemas/PValue"}
        reject: {type: boolean, description: At `alpha`.}
        searched: {type: boolean, description: "The row was searched for. The p-value allows for that, but the intervals do not."}
        at: {$ref: "#/components/schemas/Row", description: The first row after the change.}
        index: {type: integer, minimum: 1}
        before: {anyOf: [{$ref: "#/components/schemas/Estimate"}, {type: "null"}], description: "d before that row, or null if that part cannot be fitted."}
        after: {anyOf: [{$ref: "#/components/schemas/Estimate"}, {type: "null"}]}
    Predicted:
      type: object
      additionalProperties: false
      required: [expected, lower, upper, tail_probability]
      description: >-
        Each row's prediction from those before it, with earlier anomalies taken out. The rows that
        are held out are among them, and the others are then null. So is a gap.
      properties:
        time: {$ref: "#/components/schemas/Times"}
        expected: {$ref: "#/components/schemas/Numbers"}
        lower: {$ref: "#/components/schemas/Numbers", description: "The one-step band, at `level`."}
        upper: {$ref: "#/components/schemas/Numbers"}
        tail_probability: {$ref: "#/components/schemas/Numbers", description: "The chance of an error as large, to either side."}
    Anomaly:
      type: object
      additionalProperties: false
      required: [at, index, kind, observed, expected, tail_probability]
      properties:
        at: {$ref: "#/components/schemas/Row"}
        index: {type: integer, minimum: 1}
        kind: {enum: [spike, shift], description: A shift lasts for more than three rows. At the very end it still looks like a spike.}
        observed: {type: number}
        expected: {$ref: "#/components/schemas/Number"}
        tail_probability: {$ref: "#/components/schemas/PValue"}
    Auto:
      type: object
      additionalProperties: false
      required: [d, grid, candidates]
      description: >-
        What `auto` adds. The rest of the fit is that of the weightiest candidate. Every d here is the
        memory at frequency zero. A seasonal difference adds 1 to a candidate's, and to the mixture's
        where the season drifts fast enough for the series to show that.
      properties:
        d:
          type: object
          additionalProperties: false
          required: [estimate, interval, probability_of_zero, probability_of_one]
          description: Over all the candidates.
          properties:
            estimate: {type: number, description: The median.}
            interval: {$ref: "#/components/schemas/Interval", description: "Equal-tailed, at `level`."}
            probability_of_zero: {type: number, description: That d is exactly 0.}
            probability_of_one: {type: number, description: That d is exactly 1.}
        grid:
          type: object
          additionalProperties: false
          required: [d, density]
          description: The density of d, on an even grid. Whole values that have a mass show as spikes. Empty where d is fixed.
          properties:
            d: {type: array, items: {type: number}}
            density: {type: array, items: {type: number}}
        candidates:
          type: array
          minItems: 1
          description: Up to 12, weightiest first. The weights sum to 1.
          items:
            type: object
            additionalProperties: false
            required: [options, weight, d]
            properties:
              options: {type: string, description: "A query string. Sent with the same data and without `auto`, it fits this candidate."}
              weight: {type: number}
              d: {type: number, description: The estimate of that fit.}
        explanations:
          type: array
          minItems: 1
          maxItems: 3
          description: The weight, grouped into accounts that differ in d, weightiest first. There is one where the candidates agree.
          items:
            type: object
            additionalProperties: false
            required: [weight, d, description, options]
            properties:
              weight: {type: number}
              d:
                type: object
                additionalProperties: false
                required: [estimate, interval]
                properties:
                  estimate: {type: number}
                  interval: {$ref: "#/components/schemas/Interval"}
              description: {type: string, description: Its wording may change.}
              options: {type: string, description: Those of its weightiest candidate.}
        trend:
          type: object
          additionalProperties: false
          required: [slope, probability_rising, scale]
          description: There where the request or the summary names a trend. A candidate without one counts with a slope of 0.
          properties:
            slope:
              type: object
              additionalProperties: false
              required: [estimate, interval]
              description: The mean change in one step over the series, in its own units, over all the candidates and d.
              properties:
                estimate: {type: number}
                interval: {$ref: "#/components/schemas/Interval"}
                per_time: {$ref: "#/components/schemas/PerTime"}
            probability_rising: {type: number}
            scale: {$ref: "#/components/schemas/Scale"}
        low_frequency_d:
          type: object
          additionalProperties: false
          required: [estimate, interval]
          description: The exact local Whittle estimate, which needs no model. It is there from 30 values up, and wherever the model is in doubt.
          properties:
            estimate: {type: number}
            interval: {$ref: "#/components/schemas/Interval"}
    Fit:
      type: object
      additionalProperties: false
      required: [summary, model, "n", n_missing, d_max, differences, level, parameters, log_likelihood,
                 aic, bic, converged, tests, modes, search, warnings]
      properties:
        summary: {type: string, description: The finding in a few sentences. Its wording may change.}
        auto: {$ref: "#/components/schemas/Auto"}
        model: {$ref: "#/components/schemas/Model"}
        "n": {type: integer, description: "The length of the series, missing values included but trimmed gaps not."}
        n_missing: {type: integer}
        d_max: {type: number, description: The bound that was used.}
        differences:
          type: integer
          description: The likelihood is of this many differences. Compare likelihoods only where it is the same.
        level: {type: number}
        parameters:
          type: object
          required: [d]
          description: '`d`, then those that the model has of `ar1`, `ma1`, `sar1` and `sma1` onward, and `noise`.'
          propertyNames: {pattern: "^(d|(ar|ma)[1-8]|s(ar|ma)[12]|noise|garch_(omega|alpha|beta)|df|centre)$"}
          properties:
            d: {$ref: "#/components/schemas/Estimate"}
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        mean: {$ref: "#/components/schemas/Mean"}
        sigma2: {$ref: "#/components/schemas/Number", description: The variance of the errors.}
        log_likelihood:
          $ref: "#/components/schemas/Number"
          description: >-
            Null for `gmd`, whose modes, profile and surface hold -n/2 times its sum of squared
            autocorrelations instead.
        aic: {$ref: "#/components/schemas/Number", description: Null where the method gives no valid one.}
        bic: {$ref: "#/components/schemas/Number"}
        log_jacobian:
          $ref: "#/components/schemas/Number"
          description: Of a transform. It is part of `log_likelihood`, except under `log`.
        design_effect:
          type: number
          minimum: 1
          description: Only in a pool's group. The factor by which correlation between its series raises the variances.
        converged: {type: boolean}
        tests:
          type: object
          additionalProperties: false
          required: [long_memory, stationary, mean_reverting]
          properties:
            long_memory: {$ref: "#/components/schemas/Test"}
            stationary: {$ref: "#/components/schemas/Test"}
            mean_reverting: {$ref: "#/components/schemas/Test"}
        model_in_doubt:
          type: boolean
          description: >-
            Whether a check failed; with `auto`, one whose mending would move d out of its interval.
            `tests` and intervals then hold only within a model that does not fit. Absent where `checks`
            is false.
        checks:
          type: object
          description: Those that could be made. One that only echoes another's failure is left out.
          propertyNames: {enum: [season, outliers, trend, shift, short_memory, low_frequencies, autocorrelation, variance]}
          additionalProperties: {$ref: "#/components/schemas/Check"}
        modes:
          type: array
          items: {$ref: "#/components/schemas/Mode"}
          description: The local maxima within the cut-off for `level`, best first.
        search:
          type: array
          items: {$ref: "#/components/schemas/SearchStep"}
          description: The bounds that were tried. Empty where the bound was given, or follows from a fixed d.
        profile: {$ref: "#/components/schemas/Profile"}
        surface: {$ref: "#/components/schemas/Surface"}
        bootstrap:
          type: object
          additionalProperties: false
          required: [replicates, failed, seed]
          properties:
            replicates: {type: integer}
            failed: {type: integer, description: Replicates that could not be fitted.}
            seed: {type: integer}
        time: {$ref: "#/components/schemas/Times"}
        observed: {$ref: "#/components/schemas/Numbers", description: The n values as they were read.}
        fitted: {$ref: "#/components/schemas/Numbers", description: "n one-step predictions, on the original scale."}
        residuals:
          $ref: "#/components/schemas/Numbers"
          description: n one-step errors, each scaled to the variance `sigma2`.
        differenced: {$ref: "#/components/schemas/Numbers", description: "The truncated fractional difference, n values."}
        volatility: {$ref: "#/components/schemas/Numbers", description: "The standard deviation of each row's one-step error, on the scale of any transform."}
        diagnostics: {$ref: "#/components/schemas/Diagnostics"}
        imputed: {$ref: "#/components/schemas/Imputed"}
        outliers: {$ref: "#/components/schemas/Outliers"}
        semiparametric: {$ref: "#/components/schemas/Semiparametric"}
        spectrum: {$ref: "#/components/schemas/Spectrum"}
        stationary_from: {$ref: "#/components/schemas/StationaryFrom"}
        differenced_reason: {type: string, description: Why every row of `differenced` is null.}
        impulse_response: {$ref: "#/components/schemas/ImpulseResponse"}
        impulse_response_reason: {type: string, description: Why it is null.}
        stability: {$ref: "#/components/schemas/Stability"}
        stability_reason: {type: string, description: Why it is null.}
        predicted: {$ref: "#/components/schemas/Predicted"}
        anomalies: {type: array, items: {$ref: "#/components/schemas/Anomaly"}}
        series:
          type: object
          description: Only in a pool's group. Its members by name.
          additionalProperties: {$ref: "#/components/schemas/Member"}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        input: {$ref: "#/components/schemas/Input"}
    SeriesFit:
      allOf: [{$ref: "#/components/schemas/Fit"}]
      required: [mean, sigma2]
      description: The fit of one series.
    GroupFit:
      allOf: [{$ref: "#/components/schemas/Fit"}]
      required: [series]
      description: What a group shares. `n` and `n_missing` are totals, and `mean` and `sigma2` stand in `series`.
    Member:
      type: object
      additionalProperties: false
      required: ["n", n_missing, mean, sigma2, log_likelihood, input]
      description: What is one series' own in a pool. The fields mean what they do in a fit.
      properties:
        "n": {type: integer}
        n_missing: {type: integer}
        mean: {$ref: "#/components/schemas/Mean"}
        sigma2: {$ref: "#/components/schemas/Number"}
        log_likelihood: {$ref: "#/components/schemas/Number"}
        time: {$ref: "#/components/schemas/Times"}
        observed: {$ref: "#/components/schemas/Numbers"}
        fitted: {$ref: "#/components/schemas/Numbers"}
        residuals: {$ref: "#/components/schemas/Numbers"}
        differenced: {$ref: "#/components/schemas/Numbers"}
        volatility: {$ref: "#/components/schemas/Numbers"}
        parameters:
          type: object
          description: Those of `variance` and `distribution`, which each series has for itself.
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        diagnostics: {$ref: "#/components/schemas/Diagnostics"}
        imputed: {$ref: "#/components/schemas/Imputed"}
        outliers: {$ref: "#/components/schemas/Outliers"}
        semiparametric: {$ref: "#/components/schemas/Semiparametric"}
        spectrum: {$ref: "#/components/schemas/Spectrum"}
        stationary_from: {$ref: "#/components/schemas/StationaryFrom"}
        differenced_reason: {type: string, description: Why every row of `differenced` is null.}
        impulse_response: {$ref: "#/components/schemas/ImpulseResponse"}
        impulse_response_reason: {type: string, description: Why it is null.}
        stability: {$ref: "#/components/schemas/Stability"}
        stability_reason: {type: string, description: Why it is null.}
        predicted: {$ref: "#/components/schemas/Predicted"}
        anomalies: {type: array, items: {$ref: "#/components/schemas/Anomaly"}}
        input: {$ref: "#/components/schemas/Input"}

    Batch:
      type: object
      additionalProperties: false
      required: [results, input]
      properties:
        results: {type: array, items: {$ref: "#/components/schemas/BatchResult"}}
        input: {$ref: "#/components/schemas/Input"}
    BatchResult:
      type: object
      additionalProperties: false
      required: [name]
      minProperties: 2
      not: {required: [fit, error]}
      description: A series' name, with either its fit and any forecast, or its error.
      properties:
        name: {type: string}
        labels: {$ref: "#/components/schemas/Labels"}
        fit: {$ref: "#/components/schemas/SeriesFit"}
        history: {$ref: "#/components/schemas/History"}
        forecast: {$ref: "#/components/schemas/Path"}
        accuracy: {$ref: "#/components/schemas/Accuracy"}
        error: {$ref: "#/components/schemas/Problem"}
    Labels:
      type: object
      additionalProperties: {type: string}
      description: >-
        The labels of a result of Prometheus. A batch's CSV ends with a column for each of the first
        100 names, with `label_` in front where an earlier column has that name.
    BatchLine:
      description: >-
        One line of the stream. If the job fails after the stream has begun, the last line is an
        `error` with no `name`.
      anyOf:
        - $ref: "#/components/schemas/BatchResult"
        - type: object
          additionalProperties: false
          required: [error]
          properties:
            error: {$ref: "#/components/schemas/Problem"}
    Pool:
      type: object
      additionalProperties: false
      required: [d_max, equal_d, groups, input]
      properties:
        d_max: {type: number, description: Common to all groups.}
        design_effect: {type: number, minimum: 1, description: The largest of the groups'.}
        equal_d:
          type: [object, "null"]
          additionalProperties: false
          required: [statistic, df, p_value, reject, common_d]
          description: >-
            The likelihood-ratio test of one d for all groups, each with its own AR and MA. Null with
            one group, a fixed d, or `gmd`.
          properties:
            statistic: {type: number}
            df: {type: integer}
            p_value: {$ref: "#/components/schemas/PValue"}
            reject: {type: [boolean, "null"], description: At `alpha`.}
            common_d: {$ref: "#/components/schemas/Number", description: The estimate under the null.}
        groups: {type: object, description: By name., additionalProperties: {$ref: "#/components/schemas/GroupFit"}}
        input: {$ref: "#/components/schemas/Input"}
    Rolling:
      type: object
      additionalProperties: false
      required: [summary, model, "n", n_missing, d_max, differences, level, window, step, windows, warnings, input]
      properties:
        summary: {type: string}
        model: {$ref: "#/components/schemas/Model"}
        "n": {type: integer}
        n_missing: {type: integer}
        auto: {const: true, description: "Each window's `d` is then over all of its candidates, and `model` holds only what the request named."}
        d_max: {type: number, description: "Common to all windows. With `auto`, the highest."}
        differences: {type: integer}
        level: {type: number}
        window: {type: integer}
        step: {type: integer}
        windows: {type: array, items: {$ref: "#/components/schemas/Window"}}
        model_in_doubt: {type: boolean, description: In any window. Absent where `checks` is false.}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Warning"}
          description: Each warning that any window raised, once.
        input: {$ref: "#/components/schemas/Input"}
    Window:
      type: object
      additionalProperties: false
      required: [start, end, d, log_likelihood, warning_codes]
      properties:
        start: {type: integer, minimum: 1, description: "Its first value, counted from 1."}
        end: {type: integer, minimum: 1, description: Its last value.}
        start_time: {$ref: "#/components/schemas/Time"}
        end_time: {$ref: "#/components/schemas/Time"}
        d: {$ref: "#/components/schemas/Estimate"}
        log_likelihood: {$ref: "#/components/schemas/Number"}
        model_in_doubt: {type: boolean}
        warning_codes: {type: array, items: {type: string}, description: Their messages are in the reply's `warnings`.}
        error: {$ref: "#/components/schemas/Problem", description: Why this window could not be fitted.}
    Selection:
      type: object
      additionalProperties: false
      required: [criterion, d_max, candidates, fit, input]
      properties:
        criterion: {enum: [bic, aic]}
        d_max: {type: number, description: Common to all candidates.}
        candidates:
          type: array
          description: By p, then q.
          items:
            type: object
            additionalProperties: false
            required: [p, q, d, log_likelihood, aic, bic, converged, selected]
            properties:
              p: {type: integer}
              q: {type: integer}
              d: {$ref: "#/components/schemas/Number"}
              log_likelihood: {$ref: "#/components/schemas/Number"}
              aic: {$ref: "#/components/schemas/Number"}
              bic: {$ref: "#/components/schemas/Number"}
              converged: {type: boolean}
              selected: {type: boolean}
        fit: {$ref: "#/components/schemas/SeriesFit"}
        input: {$ref: "#/components/schemas/Input"}
    Forecast:
      type: object
      additionalProperties: false
      required: [fit, forecast, input]
      properties:
        fit: {$ref: "#/components/schemas/SeriesFit"}
        history: {$ref: "#/components/schemas/History"}
        forecast: {$ref: "#/components/schemas/Path"}
        accuracy: {$ref: "#/components/schemas/Accuracy"}
        input: {$ref: "#/components/schemas/Input"}
    Path:
      type: object
      additionalProperties: false
      required: [mean, std_error, lower, upper]
      description: A forecast, with one entry for each step.
      properties:
        time: {$ref: "#/components/schemas/Times"}
        mean: {$ref: "#/components/schemas/Numbers", description: "The best linear prediction, carried back through any transform. With `auto`, the median."}
        std_error:
          $ref: "#/components/schemas/Numbers"
          description: >-
            It includes the error in the mean's coefficients. With a transform, it is on that
            scale. With `auto`, it is that of a normal law with as wide a band, on the original scale.
        lower:
          $ref: "#/components/schemas/Numbers"
          description: >-
            The band at `level`. With `bootstrap`, it includes the error in d, AR, MA and sigma2. With
            `auto`, it is that of the mixture over the candidates, d and sigma2.
        upper: {$ref: "#/components/schemas/Numbers"}
        floor: {type: number, description: "Where the request named one, or `auto` set one."}
        cap: {type: number}
        observed: {$ref: "#/components/schemas/Numbers", description: The values that were held out.}
        std_error_scale: {$ref: "#/components/schemas/Scale", description: Where the model has a transform.}
        median: {$ref: "#/components/schemas/Numbers"}
        expected:
          $ref: "#/components/schemas/Numbers"
          description: The expectation on the series' own scale, within any limits. Heavy tails end near their quantile of 1 in 10,000.
        quantiles:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [probability, values]
            properties:
              probability: {type: number}
              values: {$ref: "#/components/schemas/Numbers"}
        total:
          type: object
          additionalProperties: false
          required: [median, expected, lower, upper]
          description: With `include=total`, the sum from the first step to each.
          properties:
            median: {$ref: "#/components/schemas/Numbers"}
            expected: {$ref: "#/components/schemas/Numbers"}
            lower: {$ref: "#/components/schemas/Numbers"}
            upper: {$ref: "#/components/schemas/Numbers"}
        crossing:
          type: object
          additionalProperties: false
          required: [threshold, direction, probability, median_step]
          properties:
            threshold: {type: number}
            direction: {enum: [up, down], description: It is `up` unless the threshold is below the last value.}
            probability: {$ref: "#/components/schemas/Numbers", description: That the series has reached the threshold by each step.}
            median_step: {type: [integer, "null"], description: "The first step at which that is at least a half, from 1."}
            median_time: {$ref: "#/components/schemas/Time"}
        paths: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
    History:
      type: object
      additionalProperties: false
      required: [observed, mean, lower, upper]
      description: >-
        With `include=history`, the fitted rows with their one-step predictions and bands. In CSV they
        come before the forecasts, at the steps up to 0.
      properties:
        time: {$ref: "#/components/schemas/Times"}
        observed: {$ref: "#/components/schemas/Numbers"}
        mean: {$ref: "#/components/schemas/Numbers"}
        lower: {$ref: "#/components/schemas/Numbers"}
        upper: {$ref: "#/components/schemas/Numbers"}
    Measures:
      type: object
      required: [mae, rmse, smape, mase, coverage, naive_mase, interval_score, count]
      properties:
        mae: {$ref: "#/components/schemas/Number", description: The mean absolute error.}
        rmse: {$ref: "#/components/schemas/Number", description: The root mean squared error.}
        smape: {$ref: "#/components/schemas/Number", description: "The mean of 200 |error| / (|value| + |forecast|)."}
        mase:
          $ref: "#/components/schemas/Number"
          description: "`mae` over the mean absolute change across one `period` in the values that were fitted."
        coverage: {$ref: "#/components/schemas/Number", description: The share of the values inside the band.}
        naive_mase: {$ref: "#/components/schemas/Number", description: The `mase` of repeating the last `period` values.}
        count: {type: integer, description: Of the values that were compared.}
        interval_score:
          $ref: "#/components/schemas/Number"
          description: The band's mean width, plus `2 / (1 - level)` times the mean distance of a value outside it.
    Accuracy:
      allOf: [{$ref: "#/components/schemas/Measures"}]
      unevaluatedProperties: false
      required: [period]
      description: Of the forecasts, on the values that were held out, over all origins. One that is missing or named as an outlier counts nowhere.
      properties:
        period:
          type: integer
          description: >-
            Of the naive forecast. Among the model's periods, a week of its weekdays, and the period that
            the time step suggests if none is named, it is the one that did best on the fitted values.
            Without any it is 1.
        by_step:
          type: array
          description: With `origins`.
          items:
            allOf: [{$ref: "#/components/schemas/Measures"}]
            unevaluatedProperties: false
            required: [step]
            properties:
              step: {type: integer, minimum: 1}
        origins:
          type: array
          description: With `origins`, oldest first. Each has its own fit, and its own naive forecast.
          items:
            allOf: [{$ref: "#/components/schemas/Measures"}]
            unevaluatedProperties: false
            required: [at, index, period, forecast]
            properties:
              at: {$ref: "#/components/schemas/Row", description: The first row that is held out.}
              index: {type: integer, minimum: 1}
              period: {type: integer}
              forecast: {$ref: "#/components/schemas/Path"}
    Simulation:
      type: object
      additionalProperties: false
      required: [seed, series]
      properties:
        seed: {type: integer, minimum: 0, maximum: 9007199254740991}
        series: {type: array, items: {$ref: "#/components/schemas/Numbers"}}

    Input:
      type: object
      additionalProperties: false
      description: >-
        What was read. A field that does not apply is absent. With many series, the reply's own
        `input` tells of the body, and each series has the fields from `column` on.
      properties:
        format: {enum: [json, table]}
        packing: {enum: [gzip, zip, xlsx], description: What the data were unpacked from.}
        sheet: {type: string, description: The workbook's sheet or the archive's file.}
        path: {type: string, description: "Where the data stood in a JSON document, if in one place."}
        shape:
          enum: [long, wide, years_by_months, years_by_quarters]
          description: Absent where each series has a column of its own.
        by: {type: array, items: {type: string}, description: The columns that told the series apart.}
        layout: {type: string, description: "For JSON: `array`, `pairs`, `records`, `columns`, `pandas` or `prometheus`."}
        encoding: {enum: [utf-8, utf-16, utf-32, windows-1252]}
        delimiter: {enum: [comma, semicolon, tab, space, pipe, none]}
        decimal: {enum: [point, comma]}
        header: {type: boolean}
        rows: {type: integer, description: Rows of data in the body; of the longest series if they differ.}
        skipped_lines: {type: integer, description: "Titles, comments, empty rows and footnotes."}
        passed_over:
          type: array
          description: What stands in the body, and was not read as data.
          items:
            type: object
            additionalProperties: false
            required: [kind, count, text]
            properties:
              kind:
                enum: [title, notes, table, row, columns, flags, metadata, frequencies]
                description: >-
                  Lines above or below the table, another table, a row that is no observation,
                  columns beside the periods of a wide table, flags after values, lines between the
                  header and the data, or rows of another frequency.
              count: {type: integer, description: "Of lines, rows, columns or flags."}
              line: {type: integer, description: Of the first.}
              text: {type: string, description: The start of the first.}
        inserted_rows: {type: integer, description: "Steps in time without a row, which became missing values."}
        reversed: {type: boolean, description: The body had the newest row first.}
        sorted: {type: boolean, description: "The rows were out of order, and were sorted by time."}
        clock_changes: {type: integer, description: "Changes to or from summer time that local hours cross. `grid` says what they do."}
        time_column: {type: string}
        time_step: {type: string, examples: [1 month, 1/2 month, 5 minutes, 1 trading day, irregular]}
        aggregate: {enum: [mean, sum, count, first, last, min, max], description: How the rows of one step were joined.}
        date_order: {enum: [dmy, mdy, ymd]}
        numeric_columns: {type: array, items: {type: string}, description: Those that could be a series.}
        column: {type: string, description: The name of the series.}
        labels: {$ref: "#/components/schemas/Labels"}
        regressors: {type: array, items: {type: string}, description: "Those that were fitted, with the events last."}
        future_rows: {type: integer, description: "Last rows that were taken as the regressors' future. `trimmed_end` counts them too."}
        missing: {type: integer, description: Gaps inside the series.}
        trimmed_start: {type: integer, description: Gaps cut from its start.}
        trimmed_end: {type: integer, description: Gaps cut from its end.}
        start_time: {$ref: "#/components/schemas/Time"}
        end_time: {$ref: "#/components/schemas/Time"}
    Warning:
      type: object
      additionalProperties: false
      required: [code, message]
      properties:
        code:
          type: string
          pattern: "^[a-z0-9_]+$"
          description: |
            Stable. Later versions may add others.

            | Code | Meaning |
            |---|---|
            | `omitted_season` | The residuals have a cycle |
            | `outliers` | Outliers distort the fit |
            | `omitted_trend` | The series has a trend that the model lacks |
            | `level_shift` | Its level steps |
            | `short_memory_fits` | One AR term with d = 0 fits better |
            | `low_frequencies` | Its slow swings point to another d |
            | `autocorrelation` | The residuals are correlated |
            | `changing_variance` | The errors' variance changes enough to widen the interval for d |
            | `multiple_modes` | More than one local maximum fits the data |
            | `d_at_min` | d is at its lower bound |
            | `d_at_max` | The likelihood still rises at the upper bound |
            | `near_bound` | A given `d_max` leaves little room above d |
            | `ar_boundary` | An AR root is on the unit circle |
            | `ma_boundary` | An MA root is on the unit circle |
            | `flat_likelihood` | The curvature gives no standard errors |
            | `not_converged` | The search stopped short of a maximum |
            | `no_bound_passed` | No bound up to 5.5 was accepted |
            | `mean_not_identified` | Differences wipe out a coefficient of the mean other than the intercept |
            | `overdifferenced` | Whittle or SCSS ran at a bound so far above d that the estimate is biased |
            | `short_series` | There are fewer than 50 values |
            | `bootstrap_failures` | Some replicates could not be fitted |
            | `interval_at_bound` | A bound cuts off the confidence set |
            | `rival_order` | In a selection, an order that is nearly as good has quite another d |
            | `noise_at_zero` | The added noise is estimated as 0 |
            | `seasonal_ma_root` | A seasonal MA root is on the unit circle, or nearly cancels the seasonal difference |
            | `deterministic_series` | With `auto`: a trend, a season or shifts give the series exactly |
            | `nearly_constant` | With `auto`: nearly all values are equal |
            | `last_value_outlier` | With `auto`: the last value was left out as an outlier |
            | `heavy_tails` | The errors are taken as normal, but have heavier tails |
            | `garch_not_needed` | `garch_alpha` is estimated as 0 |
            | `integrated_variance` | `garch_alpha + garch_beta` is estimated as 1 |
            | `df_at_max` | `df` is at 500, so the errors look normal |
            | `df_at_min` | `df` is at 2.05, so the errors may have no finite variance |
            | `variance_at_floor` | Only the data's rounding keeps the variance from 0 in runs of equal values |
            | `unbounded_band` | Carried back through the transform, the band has no upper end |
            | `far_forecast` | The forecast goes far beyond anything that the series has done |
            | `correlated_series` | In a pool's group, `design_effect` is 1.2 or more |
            | `regressor_feedback` | A regressor's coefficient differs from its long-run one, as when it responds to the series |
            | `skipped_steps` | Steps that the times skip were taken as missing values |
            | `uneven_spacing` | The times are uneven, but the rows count as equal steps. It names a step for `resample` |
            | `calendar_grid` | Holidays or a skipped hour were taken as missing values, to keep a cycle in phase |
            | `several_frequencies` | Years, quarters or months are stacked in one column, and one kind was read |
            | `series_in_rows` | A table without times was read with a series in each row |
            | `censored_values` | Values such as `<1` were read as half their limit, and such as `>100` as the limit |
            | `mixed_missing_marks` | Two marks, such as `.` and `-`, were both read as missing |
            | `possible_sentinel` | A value such as -999, or a repeated -1 with nothing else below 0, was fitted as data |
            | `filled_regressors` | A regressor is missing where the series is, and its last value stands in |
            | `constant_regressor` | An event, or a regressor of one series among many, does not vary where it is fitted, and was left out |
            | `far_regressor` | A future value of a regressor lies beyond the fitted range by more than that range's width |
            | `unused_future_rows` | The last rows have regressors and no value, but `future_regressors` starts the forecast after them |
            | `dropped_terms` | The series starts after a named outlier, or at or after a named shift, which was left out |
            | `prometheus_warning` | The Prometheus reply has `warnings` of its own, which the message quotes |
            | `empty_rows` | Empty rows were passed over |
            | `skipped_footer` | Notes or another table below the table were left out |
            | `doubtful_header` | A table's first line could be either its header or data |
            | `assumed_decimal_comma` | Between semicolons, numbers such as 1,234 were read with a decimal comma |
            | `single_line` | A table of one line was read as one series; it may have lost its line ends |
            | `unread_time` | A column named like a time could not be read, so the rows stand as they came |
            | `ignored_time` | The rows were taken as they stand, against times that repeat, go back or cannot be read |
            | `sorted_rows` | The rows were out of order, and were sorted by time |
            | `several_series` | A column's name suggests several series, but the rows were read as one |
            | `cross_section` | The column that was named is one period of a wide table |
            | `skipped_table` | Rows of numbers above the table that was read were left out |
            | `ignored_members` | The body was read as a document, so a member that may be meant as an option is none |
        message: {type: string, description: What it means and what to do next.}
        options:
          type: string
          description: For a failed check, a query string that deals with the cause. Add it to the request, in place of options of the same name.
          examples: [season.period=12]
    Problem:
      type: object
      additionalProperties: false
      required: [status, title, code, detail]
      description: A problem document, as in RFC 9457.
      properties:
        status: {type: integer, minimum: 400, maximum: 599}
        title: {type: string, description: The status in words.}
        code:
          type: string
          pattern: "^[a-z0-9_]+$"
          description: |
            Stable. Later versions may add others.

            | Code | Status | Cause |
            |---|---|---|
            | `invalid_http` | 400 | The request breaks HTTP/1.1, as with two lengths or no `Host` |
            | `invalid_json` | 400 | The body is not valid JSON |
            | `invalid_encoding` | 400 | The text is broken in its own encoding |
            | `invalid_upload` | 400 | The multipart body is broken, or does not hold one file |
            | `invalid_archive` | 400 | A gzip file, a ZIP archive or a workbook is broken |
            | `empty_body` | 400 | There is no body |
            | `no_rows` | 400 | The table has a header or other text, and no rows of numbers |
            | `ragged_row` | 400 | A row has too many or too few cells |
            | `unreadable_cell` | 400 | A table's cell cannot be read |
            | `unauthorized` | 401 | The token is missing or wrong |
            | `not_found` | 404 | There is no such route |
            | `method_not_allowed` | 405 | The route takes another method |
            | `body_too_large` | 413 | The body passes the server's limit, as it came or once unpacked |
            | `query_too_long` | 414 | The query string passes 32,768 bytes; send the options in the body |
            | `unsupported_encoding` | 415 | The body has a Content-Encoding other than gzip |
            | `unsupported_format` | 415 | The body is a binary file, or a format such as .tsf, that is not read |
            | `unknown_option` | 422 | No option has that name |
            | `repeated_option` | 422 | An option is given twice |
            | `inapplicable_option` | 422 | The route, the model, the data or the format has no use for an option |
            | `missing_option` | 422 | A required option is absent |
            | `invalid_option` | 422 | An option's value is out of its range, or at odds with another |
            | `wrong_type` | 422 | A value is of the wrong type |
            | `invalid_value` | 422 | A value is not a finite number |
            | `repeated_key` | 422 | A JSON object has one key twice |
            | `limit_exceeded` | 422 | The request or its reply passes a limit |
            | `missing_series` | 422 | The JSON has no series |
            | `invalid_prometheus_reply` | 422 | A Prometheus reply has no samples over a range |
            | `ambiguous_column` | 422 | Several columns could be meant; see `candidates` |
            | `ambiguous_series` | 422 | A long or wide table, or a document, holds several series; see `choices` |
            | `ambiguous_sheet` | 422 | Several sheets of a workbook, or files of an archive, hold data; see `choices` |
            | `unknown_sheet` | 422 | No sheet or file has that name or number |
            | `unknown_path` | 422 | The JSON has nothing at `path` |
            | `no_matching_rows` | 422 | No row has the values in `where`, or lies between `from` and `to` |
            | `unknown_column` | 422 | No column has that name or number |
            | `repeated_column` | 422 | One column or name is used twice |
            | `no_numeric_column` | 422 | No column could be a series |
            | `ambiguous_delimiter` | 422 | A line could be one number or several; set `delimiter` or `decimal` |
            | `ambiguous_number` | 422 | A number such as 1,234 has two readings; set `decimal` |
            | `ambiguous_date` | 422 | The day or the month could come first; set `date_order` |
            | `missing_time` | 422 | A row has no valid time |
            | `repeated_time` | 422 | Two rows of one series have one time; set `aggregate` or `resample` |
            | `unordered_time` | 422 | The times are out of order, and do not say enough to sort by |
            | `too_many_skipped_steps` | 422 | The times, or the grid of `resample`, skip more steps than may be missing |
            | `empty_series` | 422 | The series has no values |
            | `series_too_short` | 422 | It has too few for the model |
            | `constant_series` | 422 | It does not vary |
            | `polynomial_series` | 422 | It is exactly a polynomial |
            | `perfect_fit` | 422 | The mean explains it exactly |
            | `scale_out_of_range` | 422 | Its values are too large or too small to square |
            | `not_positive` | 422 | `transform: log` meets a value that is not positive |
            | `outside_domain` | 422 | Another transform meets a value that it cannot take |
            | `beyond_bound` | 422 | A value lies below `floor` or above `cap` |
            | `missing_values_unsupported` | 422 | The method cannot take missing values |
            | `period_too_long` | 422 | The season is too long for the series |
            | `window_too_long` | 422 | The window is longer than the series |
            | `non_stationary_ar` | 422 | The given AR coefficients are not stationary |
            | `non_invertible_ma` | 422 | The fixed MA coefficients are not invertible |
            | `degenerate_model` | 422 | The likelihood cannot be computed for this model |
            | `collinear_regressors` | 422 | One term of the mean is a combination of others |
            | `regressor_length` | 422 | A regressor is not as long as the series |
            | `missing_regressor_value` | 422 | A regressor has a gap where the series has a value, or in its future |
            | `missing_future_regressor` | 422 | Neither `future_regressors` nor the last rows give a regressor for every step |
            | `future_regressor_length` | 422 | It has more or fewer values than the horizon |
            | `unknown_regressor` | 422 | It names a regressor that the model lacks |
            | `unknown_member` | 422 | A group lists a name that no series has |
            | `repeated_member` | 422 | A series is listed twice in `groups` |
            | `ungrouped_series` | 422 | A series is in no group |
            | `headers_too_large` | 431 | The headers and the query string together are too large |
            | `unsupported_transfer_coding` | 501 | `Transfer-Encoding` has more than `chunked` |
            | `overloaded` | 503 | The queue or the memory for jobs is full |
            | `draining` | 503 | The server is shutting down |
            | `out_of_memory` | 503 | An allocation failed |
            | `unavailable` | 503 | From the shipped gateway: no replica answered |
            | `deadline_exceeded` | 504 | The job ran past its deadline |
            | `unsupported_http_version` | 505 | From the shipped gateway: the request is not HTTP/1.1 or HTTP/1.0 |
        detail: {type: string, description: The cause and the cure. Its wording may change.}
        pointer:
          type: string
          pattern: "^/"
          description: >-
            A JSON pointer to the value at fault. For an option in the query string, to where it would
            stand in a JSON body.
        line: {type: integer, minimum: 1, description: "Of the body, from 1."}
        column: {type: integer, minimum: 1, description: "From 1. In a table it counts cells, not characters."}
        candidates: {type: array, items: {type: string}, description: The columns to choose from.}
        choices:
          type: array
          description: The series, columns or sheets to choose from, up to 10,000.
          items:
            type: object
            additionalProperties: false
            required: [name, options]
            properties:
              name: {type: string}
              options: {type: string, description: "A query string that picks it, to add to the request's own.", examples: [where.Entity=New%20Zealand]}
