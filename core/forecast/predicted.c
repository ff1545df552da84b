#include "core/forecast/predicted.h"

#include <math.h>
#include <stdlib.h>

#include "core/detect/exact_pattern.h"
#include "core/forecast/predictive.h"
#include "core/forecast/scoring.h"
#include "core/forecast/thresholds.h"
#include "core/math/vector.h"
#include "core/results/automatic.h"

static double on_own_scale(const ArfSettings *settings, double x) {
    return limits_apply(settings->limits, clamp(transform_inverse(settings->transform, x),
                                                -PREDICTIVE_LARGEST, PREDICTIVE_LARGEST));
}

/* A shift that an automatic fit found is in its mean. Its first observed row is scored as if it
 * were not. */
static double found_shift(const Scoring *scoring, size_t t, const ArfEstimate **size) {
    const ArfMean *mean = &scoring->fit->mean;
    const size_t count =
        scoring->fit->automatic ? scoring->fit->automatic->candidates[0].shifts.count : 0;
    for (size_t i = mean->count - count; i < mean->count; i++) {
        size_t first = mean->coefficients[i].term.index;
        while (first < t && isnan(scoring->whole->values[first])) {
            first++;
        }
        if (first == t && !isnan(scoring->whole->values[t]) &&
            !isnan(mean->coefficients[i].value.estimate)) {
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
static int describe_row(const Scoring *scoring, size_t t, const double *reach, double chance,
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
    result->band.lower[t] = on_own_scale(settings, centre - reach[LOWER_SIDE] * deviation);
    result->band.upper[t] = on_own_scale(settings, centre + reach[UPPER_SIDE] * deviation);
    double *tail = &result->tail_probability[t];
    *tail = isnan(z) ? NAN : tails_probability(&scoring->tails, z);
    if (!transform_admits(settings->transform, y)) {
        *tail = 0;
    }
    if (shift && shift_weight(scoring->fit->automatic, t) > SURE_SHIFT) {
        *tail = fmin(*tail, tails_probability(&scoring->tails, shift->estimate / shift->std_error));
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

static ArfStatus describe_rows(const Scoring *scoring, ArfPredicted *result) {
    enum { POLLED_ROWS = 1024 };
    const ArfSettings *settings = scoring->settings;
    const double reach[SIDE_COUNT] = {
        tails_critical(&scoring->tails, LOWER_SIDE, 1 - settings->level),
        tails_critical(&scoring->tails, UPPER_SIDE, 1 - settings->level)};
    const double chance =
        row_chance(scoring->whole, result->first_scored, result->count, settings->anomaly_alpha);
    for (size_t t = 0; t < result->count; t++) {
        add_anomaly(result, t, describe_row(scoring, t, reach, chance, result));
        if (t % POLLED_ROWS == 0 && arf_should_stop(scoring->control)) {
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
    Scoring scoring = {fitted, whole, settings, control, error, .fit = fit};
    ArfStatus status = scoring_run(&scoring);
    if (status == ARF_OK) {
        status = describe_rows(&scoring, &fit->predicted);
    }
    scoring_free(&scoring);
    return status;
}
