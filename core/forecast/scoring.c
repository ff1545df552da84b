/* The fitted mean is taken from the series, held-out rows too, and what is left is whitened at the
 * fitted parameters. The errors' law is estimated again without the anomalies, which would
 * otherwise widen the band that they are to be found by. */
#include "core/forecast/scoring.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/thresholds.h"
#include "core/likelihood/domain.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

enum { ARRAYS = 8, MOST_ROUNDS = 4, START_ROWS = 50 };

/* A held-out value may lie outside the transform's domain, and is then a gap. */
static void set_values(Scoring *scoring) {
    const ArfTransform transform = scoring->settings->transform;
    const ArfFit *fit = scoring->fit;
    for (size_t t = 0; t < scoring->whole->n; t++) {
        const double y = scoring->whole->values[t];
        scoring->values[t] = transform_admits(transform, y) ? transform_forward(transform, y) : NAN;
    }
    for (size_t i = 0; fit->imputed && i < fit->n_missing; i++) {
        const size_t t = fit->imputed[i].index;
        if (!isnan(scoring->whole->values[t])) {
            const double x = transform_forward(transform, fit->imputed[i].value);
            scoring->values[t] = isfinite(x) ? x : NAN;
        }
    }
}

static ArfStatus set_deviations(Scoring *scoring) {
    const ArfSeries *whole = scoring->whole;
    const size_t n = scoring->fitted->n;
    const double *regressors[ARF_MAX_REGRESSORS];
    for (size_t j = 0; j < whole->regressor_count; j++) {
        regressors[j] = whole->regressors[j] + n;
    }
    Data data;
    Regression regression = {0};
    ArfStatus status =
        data_init(&data, scoring->fitted, scoring->settings, scoring->control, scoring->error);
    if (status == ARF_OK) {
        status = regression_init(&regression, &data, &scoring->scan.process, (Ahead){0},
                                 scoring->control, scoring->error);
    }
    if (status == ARF_OK) {
        regression_mean(&regression, (Ahead){whole->n - n, .regressors = regressors},
                        scoring->deviations);
        for (size_t t = 0; t < whole->n; t++) {
            scoring->deviations[t] =
                scoring->values[t] - data_transformed(&data, scoring->deviations[t]);
        }
        scoring->coefficients = (double)(regression.size - 1 - regression.first_trend) +
                                arf_free_count(&scoring->settings->model);
    }
    regression_free(&regression);
    data_free(&data);
    return status;
}

/* As AnomalyScan's `recompute`. */
static ArfStatus whiten(void *context) {
    Scoring *scoring = context;
    AnomalyScan *scan = &scoring->scan;
    vector_copy(scoring->deviations, scan->n, scoring->scratch);
    vector_add(-1, scan->removed, scan->n, scoring->scratch);
    ArfSettings settings = arf_default_settings();
    settings.model = scoring->fit->model;
    settings.trend = ARF_TREND_NONE;
    const ArfSeries series = {scan->n, .values = scoring->scratch};
    Data data;
    Regression regression = {0};
    ArfStatus status = data_init(&data, &series, &settings, scoring->control, scoring->error);
    if (status == ARF_OK) {
        status = regression_init(&regression, &data, &scan->process, (Ahead){0}, scoring->control,
                                 scoring->error);
    }
    if (status == ARF_OK) {
        status =
            one_step_errors(&regression, &(OneStepErrors){scan->errors, .scales = scoring->scales});
    }
    if (status == ARF_OK) {
        vector_scale(data.units.scale, scan->n, scan->errors);
    }
    regression_free(&regression);
    data_free(&data);
    return status;
}

/* The fitted rows' errors, without the anomalies of the last scan unless `all`. */
static ErrorSeries fitted_errors(const Scoring *scoring, bool all) {
    const AnomalyScan *scan = &scoring->scan;
    for (size_t t = 0; t < scoring->fitted->n; t++) {
        scoring->scratch[t] = all || scan->kinds[t] == NO_ANOMALY ? scan->seen[t] : NAN;
    }
    return (ErrorSeries){scoring->scratch, scoring->fitted->n, scoring->rounding.variance};
}

static double mean_square(ErrorSeries series, size_t most, double lost) {
    double squares = 0;
    size_t count = 0;
    for (size_t t = 0; t < series.n && count < most; t++) {
        if (!isnan(series.errors[t])) {
            squares += series.errors[t] * series.errors[t];
            count++;
        }
    }
    return fmax(squares / fmax((double)count - lost, 1), series.least_variance);
}

/* Makes this the scan's law. Returns its gain over normal errors of one variance, or NaN if memory
 * is short. A normal law becomes Student's, for the error in its estimated variance. */
static double set_law(Scoring *scoring, ArfDistribution distribution, ErrorSeries errors) {
    AnomalyScan *scan = &scoring->scan;
    ArfErrorModel wanted = scoring->settings->errors;
    wanted.distribution = distribution;
    if (distribution == ARF_NORMAL) {
        wanted.values[ARF_DF] = wanted.values[ARF_CENTRE] = NAN;
    }
    const double variance = mean_square(errors, errors.n, scoring->coefficients);
    ErrorFit fit = {error_model_completed(wanted), 0};
    fit.estimate.values[ARF_OMEGA] = variance;
    if (!arf_errors_are_plain(&wanted) && !error_layer_fit(&wanted, errors, &fit)) {
        return NAN;
    }
    scan->law = fit.estimate;
    scan->first_variance = wanted.variance == ARF_GARCH
                               ? fmax(mean_square(errors, START_ROWS, 0), variance)
                               : fit.estimate.values[ARF_OMEGA];
    if (distribution == ARF_NORMAL) {
        const double rows = (double)(errors.n - scoring->fit->n_missing) - scoring->coefficients;
        scan->law.values[ARF_DF] =
            fmax(wanted.variance == ARF_GARCH ? rows / GARCH_ROWS_BY_DEGREE : rows, FEWEST_DEGREES);
    }
    scoring->tails = tails_of(&scan->law);
    return fit.gain;
}

double row_stretch(const Scoring *scoring, size_t t) {
    const double n = (double)scoring->fitted->n;
    return t < scoring->fitted->n ? 1 : sqrt(1 + scoring->coefficients / n);
}

double row_chance(const ArfSeries *series, size_t first, size_t end, double alpha) {
    size_t rows = 0;
    for (size_t t = first; t < end; t++) {
        rows += !isnan(series->values[t]);
    }
    return -expm1(log1p(-alpha) / (double)size_max(rows, 1));
}

/* *count gets the anomalies among the fitted rows. */
static ArfStatus run_scan(Scoring *scoring, double alpha, size_t *count) {
    AnomalyScan *scan = &scoring->scan;
    const size_t n = scoring->fitted->n;
    scan->first_held = n;
    const double chance = row_chance(scoring->whole, 0, n, n < scan->n ? CLEANING_ALPHA : alpha);
    const double held_chance = row_chance(scoring->whole, n, scan->n, alpha);
    for (int side = 0; side < SIDE_COUNT; side++) {
        scan->critical[side] = tails_critical(&scoring->tails, side, chance);
        scan->held_critical[side] =
            row_stretch(scoring, n) * tails_critical(&scoring->tails, side, held_chance);
    }
    bool changed = false;
    for (size_t t = 0; t < scan->n; t++) {
        changed = changed || scan->removed[t] != 0;
        scan->removed[t] = 0;
    }
    ArfStatus status = changed ? whiten(scoring) : ARF_OK;
    if (status == ARF_OK) {
        status = anomalies_scan(scan, scoring->control);
    }
    *count = 0;
    for (size_t t = 0; status == ARF_OK && t < n; t++) {
        *count += scan->kinds[t] != NO_ANOMALY;
    }
    return status;
}

/* Each round is without the anomalies of the one before. */
static ArfStatus fit_normal_law(Scoring *scoring, double *gain) {
    *gain = set_law(scoring, ARF_NORMAL, fitted_errors(scoring, true));
    for (size_t round = 1, before = 0; !isnan(*gain); round++) {
        size_t found = 0;
        const ArfStatus status = run_scan(scoring, CLEANING_ALPHA, &found);
        if (status != ARF_OK || found == before || round == MOST_ROUNDS) {
            return status;
        }
        before = found;
        *gain = set_law(scoring, ARF_NORMAL, fitted_errors(scoring, false));
    }
    return ARF_NO_MEMORY;
}

/* Skewed errors get an exponential tail on their long side. So do those of a series that often
 * repeats a value, such as sparse counts, on both. */
static void fit_long_tails(Scoring *scoring) {
    const AnomalyScan *scan = &scoring->scan;
    double *errors = scoring->scratch;
    size_t count = 0;
    double sums[4] = {0}; /* Of powers, without the anomalies. */
    double deviations = 0;
    for (size_t t = 0; t < scoring->fitted->n; t++) {
        if (isnan(scan->seen[t])) {
            continue;
        }
        const double z = errors[count++] = scan->seen[t] / sqrt(scan->variances[t]);
        deviations += sqrt(scan->variances[t]);
        if (scan->kinds[t] == NO_ANOMALY) {
            vector_add(1, (double[]){1, z, z * z, z * z * z}, 4, sums);
        }
    }
    const double mean = sums[1] / sums[0];
    const double variance = sums[2] / sums[0] - mean * mean;
    const double skewness =
        (sums[3] / sums[0] - 3 * mean * variance - pow(mean, 3)) / pow(variance, 1.5);
    const double clear = fmax(LEAST_SKEWNESS, SKEWNESS_ERRORS * sqrt(6 / sums[0]));
    const double resolution = sqrt(12 * scoring->rounding.variance) * (double)count / deviations;
    const double chance = row_chance(scoring->whole, 0, scoring->fitted->n, CLEANING_ALPHA);
    for (int side = 0; side < SIDE_COUNT; side++) {
        if ((side == UPPER_SIDE ? skewness : -skewness) > clear ||
            scoring->rounding.tied_share > MOSTLY_TIED) {
            tails_fit_side(&scoring->tails, side, errors, count, resolution, chance);
        }
    }
}

/* Where the model has Student's t, that serves if the request named it, or if the tails are heavy
 * even without the anomalies. */
static ArfStatus choose_law(Scoring *scoring) {
    const ArfSettings *settings = scoring->settings;
    bool student = settings->errors.distribution == ARF_STUDENT;
    vector_copy(scoring->scan.errors, scoring->scan.n, scoring->scan.seen);
    if (!student || (scoring->fit->automatic && !(settings->held & ARF_HELD_DISTRIBUTION))) {
        double gain = 0;
        const ArfStatus status = fit_normal_law(scoring, &gain);
        if (status != ARF_OK) {
            return status;
        }
        const Scoring normal = *scoring;
        const double heavy =
            student ? set_law(scoring, ARF_STUDENT, fitted_errors(scoring, false)) : gain;
        if (isnan(heavy)) {
            return ARF_NO_MEMORY;
        }
        *scoring = normal;
        student = heavy > gain + STILL_HEAVY;
    }
    if (student) {
        return isnan(set_law(scoring, ARF_STUDENT, fitted_errors(scoring, true))) ? ARF_NO_MEMORY
                                                                                  : ARF_OK;
    }
    fit_long_tails(scoring);
    return ARF_OK;
}

static bool allocate(Scoring *scoring) {
    const size_t n = scoring->whole->n;
    AnomalyScan *scan = &scoring->scan;
    *scan = (AnomalyScan){.n = n, .recompute = whiten, .context = scoring, .kinds = malloc(n)};
    double **arrays[ARRAYS] = {&scoring->values,  &scoring->deviations, &scoring->scales,
                               &scoring->scratch, &scan->errors,        &scan->removed,
                               &scan->seen,       &scan->variances};
    double *work = vector_new(ARRAYS * n);
    for (size_t i = 0; work && i < ARRAYS; i++) {
        *arrays[i] = work + i * n;
    }
    return work && scan->kinds;
}

/* Without the outliers, which may lie outside the transform's domain. */
static bool find_rounding(Scoring *scoring) {
    const ArfSeries *fitted = scoring->fitted;
    vector_copy(fitted->values, fitted->n, scoring->scratch);
    for (size_t i = 0; i < fitted->outlier_count; i++) {
        scoring->scratch[fitted->outliers[i]] = NAN;
    }
    return rounding_of(scoring->scratch, fitted->n, scoring->settings->transform,
                       &scoring->rounding);
}

ArfStatus scoring_run(Scoring *scoring) {
    if (!allocate(scoring) || !find_rounding(scoring)) {
        return ARF_NO_MEMORY;
    }

    process_expand(&scoring->fit->model, &scoring->scan.process);
    set_values(scoring);
    vector_fill(scoring->scan.removed, scoring->scan.n, 0);
    ArfStatus status = set_deviations(scoring);
    if (status == ARF_OK) {
        status = whiten(scoring);
    }
    if (status == ARF_OK) {
        status = choose_law(scoring);
    }
    if (status != ARF_OK) {
        return status;
    }
    return run_scan(scoring, scoring->settings->anomaly_alpha, &(size_t){0});
}

void scoring_free(Scoring *scoring) {
    free(scoring->values);
    free(scoring->scan.kinds);
}
