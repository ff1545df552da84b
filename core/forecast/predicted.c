/* The fitted mean is taken from the series, held-out rows too, and what is left is whitened at the
 * fitted parameters. The errors' law is estimated again without the anomalies, which would
 * otherwise widen the band that they are to be found by. */
#include "core/forecast/predicted.h"

#include <math.h>
#include <stdlib.h>

#include "core/detect/exact_pattern.h"
#include "core/forecast/anomalies.h"
#include "core/forecast/thresholds.h"
#include "core/likelihood/domain.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/results/automatic.h"

enum { ARRAYS = 8, MOST_ROUNDS = 3, START_ROWS = 50 };

typedef struct {
    const ArfSeries *fitted, *whole;
    const ArfSettings *settings;
    const ArfControl *control;
    ArfError *error;
    ArfFit *fit;
    /* On the transform's scale, with the fit's outliers at their imputed values. */
    double *values;
    double *deviations; /* Those less the mean. */
    double *scales;     /* Of the one-step errors. */
    double *scratch;
    double least_variance;
    double coefficients; /* The number that were estimated. */
    AnomalyScan scan;
} Scoring;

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
    return (ErrorSeries){scoring->scratch, scoring->fitted->n, scoring->least_variance};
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
    return fit.gain;
}

/* Student's t with a variance of 1 stands for one whose scale is 1 where the law is normal. */
static double law_stretch(const ArfErrorModel *law) {
    return law->distribution == ARF_NORMAL ? 1 / sqrt(1 - 2 / law->values[ARF_DF]) : 1;
}

/* The error in the coefficients has shrunk the fitted rows' errors, but adds to those of later
 * ones. */
static double row_stretch(const Scoring *scoring, size_t t) {
    const double n = (double)scoring->fitted->n;
    return t < scoring->fitted->n ? 1 : sqrt(1 + scoring->coefficients / n);
}

/* Each of so many independent rows may have this chance. */
static double row_chance(double alpha, size_t rows) {
    return -expm1(log1p(-alpha) / (double)size_max(rows, 1));
}

static size_t observed_rows(const ArfSeries *series, size_t first, size_t end) {
    size_t count = 0;
    for (size_t t = first; t < end; t++) {
        count += !isnan(series->values[t]);
    }
    return count;
}

static double critical_value(const ArfErrorModel *law, double chance) {
    return -law_stretch(law) * student_quantile(chance / 2, law->values[ARF_DF]);
}

/* *count gets the anomalies among the fitted rows. */
static ArfStatus run_scan(Scoring *scoring, double alpha, size_t *count) {
    AnomalyScan *scan = &scoring->scan;
    const size_t n = scoring->fitted->n;
    scan->first_held = n;
    scan->critical = critical_value(&scan->law, row_chance(n < scan->n ? CLEANING_ALPHA : alpha,
                                                           observed_rows(scoring->whole, 0, n)));
    scan->held_critical =
        row_stretch(scoring, n) *
        critical_value(&scan->law, row_chance(alpha, observed_rows(scoring->whole, n, scan->n)));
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

/* Normal errors are tried first, each round without the anomalies of the one before. Where the
 * model has Student's t, that serves instead if the request named it, or if the tails are heavy
 * even without the anomalies. */
static ArfStatus choose_law(Scoring *scoring) {
    AnomalyScan *scan = &scoring->scan;
    const ArfSettings *settings = scoring->settings;
    const bool student = settings->errors.distribution == ARF_STUDENT;
    const bool named =
        student && (!scoring->fit->automatic || settings->held & ARF_HELD_DISTRIBUTION);
    vector_copy(scan->errors, scan->n, scan->seen);
    double gain = named ? 0 : set_law(scoring, ARF_NORMAL, fitted_errors(scoring, true));
    for (size_t round = 0, before = 0; !named && !isnan(gain) && round < MOST_ROUNDS; round++) {
        size_t found = 0;
        const ArfStatus status = run_scan(scoring, CLEANING_ALPHA, &found);
        if (status != ARF_OK) {
            return status;
        }
        if (found == before) {
            break;
        }
        before = found;
        gain = set_law(scoring, ARF_NORMAL, fitted_errors(scoring, false));
    }
    if (student && !isnan(gain)) {
        const AnomalyScan normal = *scan;
        const double heavy =
            named ? INFINITY : set_law(scoring, ARF_STUDENT, fitted_errors(scoring, false));
        *scan = normal;
        gain = heavy > gain + STILL_HEAVY
                   ? set_law(scoring, ARF_STUDENT, fitted_errors(scoring, true))
                   : heavy;
    }
    return isnan(gain) ? ARF_NO_MEMORY : ARF_OK;
}

static double on_own_scale(const ArfSettings *settings, double x) {
    return limits_apply(settings->limits,
                        clamp(transform_inverse(settings->transform, x), -1e300, 1e300));
}

/* A shift that an automatic fit found is in its mean. Its row is scored as if it were not. */
static double found_shift(const Scoring *scoring, size_t t, const ArfEstimate **size) {
    const ArfMean *mean = &scoring->fit->mean;
    const size_t count =
        scoring->fit->automatic ? scoring->fit->automatic->candidates[0].shifts.count : 0;
    for (size_t i = mean->count - count; i < mean->count; i++) {
        if (mean->coefficients[i].term.index == t && !isnan(mean->coefficients[i].value.estimate)) {
            *size = &mean->coefficients[i].value;
            return (*size)->estimate;
        }
    }
    return 0;
}

/* The posterior weight of a shift at row t, or within a few rows of it. */
static double shift_weight(const ArfAuto *automatic, size_t t) {
    enum { NEAR = 5 };
    double weight = 0;
    for (size_t i = 0; i < automatic->candidate_count; i++) {
        const ArfShiftFault *shifts = &automatic->candidates[i].shifts;
        bool near = false;
        for (size_t j = 0; j < shifts->count; j++) {
            near = near || (shifts->at[j] + NEAR >= t && shifts->at[j] <= t + NEAR);
        }
        weight += near ? automatic->candidates[i].weight : 0;
    }
    return weight;
}

/* Fills in a row's prediction. Returns the kind of its anomaly. */
static int describe_row(const Scoring *scoring, size_t t, double reach, double chance,
                        ArfPredicted *result) {
    const AnomalyScan *scan = &scoring->scan;
    const ArfSettings *settings = scoring->settings;
    const double y = scoring->whole->values[t];
    const ArfEstimate *shift = NULL;
    const double expected =
        scoring->values[t] - scoring->scales[t] * scan->seen[t] - found_shift(scoring, t, &shift);
    const double deviation =
        scoring->scales[t] * sqrt(scan->variances[t]) * row_stretch(scoring, t);
    const double centre = expected + deviation * scan->law.values[ARF_CENTRE];
    const double z = (transform_forward(settings->transform, y) - centre) / deviation;
    result->std_error[t] = deviation;
    result->band.estimate[t] = on_own_scale(settings, expected);
    result->band.lower[t] = on_own_scale(settings, centre - reach * deviation);
    result->band.upper[t] = on_own_scale(settings, centre + reach * deviation);
    double *tail = &result->tail_probability[t];
    *tail = isnan(z)
                ? NAN
                : 2 * student_tail(fabs(z) / law_stretch(&scan->law), scan->law.values[ARF_DF]);
    if (!transform_admits(settings->transform, y)) {
        *tail = 0;
    }
    if (shift && shift_weight(scoring->fit->automatic, t) > SURE_SHIFT) {
        *tail = fmin(*tail, 2 * normal_tail(fabs(shift->estimate) / shift->std_error));
    }
    if (scan->kinds[t] != NO_ANOMALY || !(*tail < chance)) {
        return scan->kinds[t];
    }
    /* The scan saw neither a found shift, nor an outlier, nor a value that has no transform. */
    const bool unseen = transform_forward(settings->transform, y) != scoring->values[t];
    return shift ? ARF_LEVEL_SHIFT : (unseen ? ARF_SPIKE : NO_ANOMALY);
}

static void add_anomaly(ArfPredicted *result, size_t t, int kind) {
    if (kind != NO_ANOMALY && t >= result->first_scored) {
        result->anomalies[result->anomaly_count++] = (ArfAnomaly){t, (ArfAnomalyKind)kind};
    }
}

static ArfStatus score_rows(Scoring *scoring, double alpha, ArfPredicted *result) {
    AnomalyScan *scan = &scoring->scan;
    Rounding rounding;
    if (!rounding_of(scoring->fitted->values, scoring->fitted->n, scoring->settings->transform,
                     &rounding)) {
        return ARF_NO_MEMORY;
    }
    scoring->least_variance = rounding.variance;
    set_values(scoring);
    vector_fill(scan->removed, scan->n, 0);
    ArfStatus status = set_deviations(scoring);
    if (status == ARF_OK) {
        status = whiten(scoring);
    }
    if (status == ARF_OK) {
        status = choose_law(scoring);
    }
    if (status == ARF_OK) {
        status = run_scan(scoring, alpha, &(size_t){0});
    }
    if (status != ARF_OK) {
        return status;
    }
    const double reach = critical_value(&scan->law, 1 - scoring->settings->level);
    const double chance =
        row_chance(alpha, observed_rows(scoring->whole, result->first_scored, scan->n));
    for (size_t t = 0; t < scan->n; t++) {
        add_anomaly(result, t, describe_row(scoring, t, reach, chance, result));
        if (t % 1024 == 0 && arf_should_stop(scoring->control)) {
            return ARF_STOPPED;
        }
    }
    return ARF_OK;
}

/* A series with no random part is anomalous wherever it leaves its pattern. A run of such rows is
 * one shift. */
static void score_against_pattern(const ArfSeries *fitted, const ArfSeries *whole,
                                  const ExactPattern *pattern, ArfPredicted *result) {
    size_t run = 0;
    for (size_t t = 0; t < whole->n; t++) {
        const double y = whole->values[t];
        const double expected = exact_pattern_value(pattern, fitted, t);
        const bool differs =
            fabs(y - expected) > 1e-9 * fmax(fabs(y), fabs(pattern->slope) * (double)whole->n);
        result->band.estimate[t] = result->band.lower[t] = result->band.upper[t] = expected;
        result->std_error[t] = 0;
        result->tail_probability[t] = isnan(y) ? NAN : !differs;
        run = differs && t >= result->first_scored ? run + 1 : 0;
        add_anomaly(result, t, run == 1 ? ARF_SPIKE : NO_ANOMALY);
        if (run > LONGEST_SPIKE) {
            result->anomalies[result->anomaly_count - 1].kind = ARF_LEVEL_SHIFT;
        }
    }
}

static bool start_result(const ArfSeries *fitted, const ArfSeries *whole, ArfPredicted *result) {
    const size_t n = whole->n;
    double *values = vector_new(6 * n);
    if (!values) {
        return false;
    }
    *result = (ArfPredicted){n,
                             n > fitted->n ? fitted->n : 0,
                             {values, values + n, values + 2 * n},
                             values + 3 * n,
                             values + 4 * n,
                             values + 5 * n,
                             .anomalies = calloc(n, sizeof(ArfAnomaly))};
    vector_copy(whole->values, n, result->observed);
    return result->anomalies != NULL;
}

ArfStatus predicted_find(const ArfSeries *fitted, const ArfSeries *whole,
                         const ArfSettings *settings, const ArfControl *control, ArfFit *fit,
                         ArfError *error) {
    const size_t n = whole->n;
    if (!start_result(fitted, whole, &fit->predicted)) {
        return ARF_NO_MEMORY;
    }
    ExactPattern pattern = {0};
    if (fit->warnings & ARF_WARN_DETERMINISTIC) {
        exact_pattern_find(fitted, &pattern);
    }
    if (pattern.period > 0) {
        score_against_pattern(fitted, whole, &pattern, &fit->predicted);
        return ARF_OK;
    }
    double *work = vector_new(ARRAYS * n);
    signed char *kinds = malloc(n);
    ArfStatus status = ARF_NO_MEMORY;
    if (work && kinds) {
        Scoring scoring = {fitted, whole, settings, control,      error,
                           fit,    work,  work + n, work + 2 * n, .scratch = work + 3 * n};
        scoring.scan = (AnomalyScan){.n = n,
                                     .errors = work + 4 * n,
                                     .removed = work + 5 * n,
                                     .recompute = whiten,
                                     .context = &scoring,
                                     .seen = work + 6 * n,
                                     .variances = work + 7 * n,
                                     .kinds = kinds};
        process_expand(&fit->model, &scoring.scan.process);
        status = score_rows(&scoring, settings->anomaly_alpha, &fit->predicted);
    }
    free(work);
    free(kinds);
    return status;
}
