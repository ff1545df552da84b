/* A trend or a shift is looked for in two ways. Within the model, its trace is regressed out of the
 * residuals and d is refitted. But d may have risen so far that little trace is left, so the model
 * is also compared with one that has the trend or the shifts and only AR(1) errors. */
#include "core/checks/level.h"

#include <math.h>
#include <stdlib.h>

#include "core/checks/thresholds.h"
#include "core/detect/segments.h"
#include "core/math/detrend.h"
#include "core/math/vector.h"

enum { PIECE = 512 };

/* A trace that keeps less than this share of its sum of squares is one that the mean has already.
 */
static const double LEAST_SHARE = 1e-10;

typedef struct {
    Inspection *inspection;
    size_t n;
    double log_count;
    int terms;            /* Of the model's trend. */
    double *basis;        /* Their traces, orthonormal or zero. */
    double *step;         /* The trace of a step at the first row. */
    double *step_squares; /* Its running sum of squares, over the first n / 4 + 1 rows. */
    double *trace;        /* Scratch. It is the inspection's `mended`. */
    NamedShifts named;
} Level;

/* Twice the log of the likelihood ratio of AR(1) errors x to the model, and to a unit root. */
typedef struct {
    double over_model, over_unit_root;
} Ar1Gain;

/* Over the rows that have a residual and follow one, where both predict as well as they can.
 * With added noise, the residuals are scaled to the signal's variance, and cannot be compared. */
static Ar1Gain ar1_gain(const Level *level, const double *x) {
    const ResidualSeries *residuals = &level->inspection->residuals;
    if (level->inspection->bins.process.noise > 0) {
        return (Ar1Gain){NAN, NAN};
    }
    double count = 0;
    double model = 0;
    double before = 0;
    double cross = 0;
    double after = 0;
    for (size_t t = 1; t < level->n; t += PIECE) {
        const size_t pairs = size_min(PIECE, level->n - t);
        double used[PIECE];
        double masked[PIECE];
        vector_multiply(residuals->present + t - 1, residuals->present + t, pairs, used);
        count += vector_sum(used, pairs);
        vector_multiply(used, residuals->values + t, pairs, masked);
        model += vector_dot(masked, masked, pairs);
        vector_multiply(used, x + t - 1, pairs, masked);
        before += vector_dot(masked, masked, pairs);
        cross += vector_dot(masked, x + t, pairs);
        vector_multiply(used, x + t, pairs, masked);
        after += vector_dot(masked, masked, pairs);
    }
    const double ar = clamp(cross / before, -1, 1);
    const double errors = after - ar * (2 * cross - ar * before);
    return (Ar1Gain){count * log(model / errors) - level->inspection->baseline.gain,
                     count * log((after - 2 * cross + before) / errors)};
}

/* Masks a trace and takes the basis out of it. Returns its length, which it is divided by. */
static double orthonormalize(const Level *level, int terms, double *trace) {
    const size_t n = level->n;
    const double whole = vector_dot(trace, trace, n);
    vector_multiply(trace, level->inspection->residuals.present, n, trace);
    for (const double *known = level->basis; known < level->basis + terms * n; known += n) {
        vector_add(-vector_dot(known, trace, n), known, n, trace);
    }
    const double squares = vector_dot(trace, trace, n);
    const double length = squares > LEAST_SHARE * whole ? sqrt(squares) : 0;
    vector_scale(length > 0 ? 1 / length : 0, n, trace);
    return length;
}

/* The check of the fault whose trace is in level->trace. */
static ArfStatus regress_trace(const Level *level, double critical_value, double suspicious,
                               ArfCheck *check) {
    Inspection *inspection = level->inspection;
    const ResidualSeries *residuals = &inspection->residuals;
    *check = (ArfCheck){0};
    if (orthonormalize(level, level->terms, level->trace) == 0) {
        return ARF_OK;
    }
    const double size = vector_dot(level->trace, residuals->values, level->n);
    Refit refit = {size * size * (double)residuals->count / residual_squares(residuals), NAN};
    ArfStatus status = ARF_OK;
    if (refit.gain > suspicious * critical_value) {
        vector_scale(-size, level->n, level->trace);
        vector_add(1, residuals->values, level->n, level->trace);
        status = inspection_refit(inspection, &refit);
    }
    *check = inspection_judge(inspection, refit, critical_value);
    return status;
}

static double rival_margin(const Level *level) {
    return SHORT_MEMORY +
           LIKENESS * fmin(ALIKE_UP_TO / (double)level->inspection->residuals.count, 1);
}

/* `terms` counts the rival's own terms in the mean. */
static bool beats_unit_root(const Level *level, Ar1Gain rival, size_t terms) {
    const size_t all =
        terms + level->named.count + (size_t)(level->terms > 1 ? level->terms - 1 : 0);
    return rival.over_unit_root >
           NO_UNIT_ROOT + UNIT_ROOT_ALLOWANCE * (double)all + level->inspection->surcharge;
}

/* The rival must beat both the model and the same AR(1) without its further terms. */
static ArfCheck judge_rival(const Level *level, Ar1Gain rival, Ar1Gain plain, size_t terms,
                            double critical_value) {
    const Inspection *inspection = level->inspection;
    if (!beats_unit_root(level, rival, terms)) {
        return (ArfCheck){0};
    }
    const Refit refit = {rival.over_model - fmax(rival_margin(level), plain.over_model),
                         -process_memory(&inspection->bins.process)};
    ArfCheck check = inspection_judge(inspection, refit, critical_value);
    check.d = inspection->bins.d_free ? -inspection->fit->model.seasonal_differences : NAN;
    return check;
}

static bool outweighs(ArfCheck rival, ArfCheck check) {
    return rival.failed && (!check.failed || check_excess(rival) > check_excess(check));
}

/* Up to d = 1, a model allows the steps no larger a mean than a random walk does, and its forecasts
 * level off or turn back. A short series may do so with an estimate somewhat above 1. */
static ArfCheck judge_drift(const Level *level, const double *x, double critical_value) {
    const double steps = (double)level->n - 1;
    if (level->terms != ARF_TREND_CONSTANT ||
        process_memory(&level->inspection->bins.process) > 1 + VAGUE_VALUES / steps) {
        return (ArfCheck){0};
    }
    vector_copy(x + 1, level->n - 1, level->trace);
    vector_add(-1, x, level->n - 1, level->trace);
    const double rise = x[level->n - 1] - x[0];
    const double share = rise * rise / steps / vector_dot(level->trace, level->trace, level->n - 1);
    /* The steps across a gap are smooth, and count as one. */
    double statistic = -(double)level->inspection->residuals.count * log1p(-share);
    /* With AR or MA terms, the model may let the steps follow each other, as in an AR(1). */
    if (arf_parameter_count(&level->inspection->fit->model) > 1) {
        detrend(1, level->n - 1, level->trace);
        const double r = vector_dot(level->trace, level->trace + 1, level->n - 2) /
                         vector_dot(level->trace, level->trace, level->n - 1);
        statistic *= fmin((1 - r) / (1 + r), 1);
    }
    return (ArfCheck){true, statistic > critical_value, statistic, critical_value, NAN, 0};
}

/* A trend matters whatever it does to d, since a forecast would drop it. Its estimate rests on the
 * whole series, so a changing variance hardly inflates its statistic. */
static ArfStatus check_trend(const Level *level, const double *deviations, Ar1Gain plain) {
    const Inspection *inspection = level->inspection;
    ArfCheck *check = &inspection->checks->at[ARF_CHECK_TREND];
    const double count = (double)inspection->residuals.count;
    const double for_drift = TREND_PRICE + level->log_count;
    const double critical_value = for_drift * count / (count - VAGUE_VALUES);
    whitened_impulse(&inspection->bins.process, level->terms + 1, level->n, level->trace);
    const ArfStatus status = regress_trace(level, critical_value, SUSPICIOUS_TREND, check);
    check->statistic *= inspection->inflation;
    check->failed = check->made && check_excess(*check) > 0;
    vector_copy(deviations, level->n, level->trace);
    detrend(level->terms + 1, level->n, level->trace);
    const ArfCheck rival =
        judge_rival(level, ar1_gain(level, level->trace), plain, level->terms > 0, critical_value);
    *check = outweighs(rival, *check) ? rival : *check;
    if (!check->failed) {
        const ArfCheck drift = judge_drift(level, deviations, for_drift + inspection->surcharge);
        *check = drift.failed ? drift : *check;
    }
    return status;
}

/* The filter, run backwards over the residuals and summed, gives their product with the trace of a
 * step at every row. What the intercept leaves of that trace is taken to be as large as the trace's
 * first t (n - t) / n rows, which is exact for d = 0 and d = 1. 0 if memory is short. */
static size_t likeliest_shift(const Level *level) {
    const ResidualSeries *residuals = &level->inspection->residuals;
    const size_t n = level->n;
    double *backward = level->trace;
    double *squares = level->step_squares;
    double sum = 0;
    for (size_t t = 0; t < n; t++) {
        backward[t] = residuals->values[n - 1 - t];
    }
    for (size_t t = 0; t <= n / 4; t++) {
        squares[t] = sum += level->step[t] * level->step[t];
    }
    if (!whiten_truncated(&level->inspection->bins.process, n, backward)) {
        return 0;
    }
    size_t best = n / 2;
    double most = 0;
    double product = 0;
    const double inverse = 1 / (double)n;
    for (size_t after = 1; after + SHORTEST_SEGMENT <= n; after++) {
        product += backward[after - 1];
        const double variance = squares[(size_t)((double)(after * (n - after)) * inverse)];
        if (product * product > most * variance && after >= SHORTEST_SEGMENT &&
            residuals->present[n - after] > 0) {
            most = product * product / variance;
            best = n - after;
        }
    }
    return best;
}

/* A step takes up the error in its own row. Under Student's t a large one is no fault of the model,
 * so what the steps gain in that way does not count. */
static double gain_from_shocks(const Inspection *inspection, const ArfShiftFault *shifts) {
    if (inspection->settings->errors.distribution != ARF_STUDENT) {
        return 0;
    }
    const ResidualSeries *residuals = &inspection->residuals;
    double squares = 0;
    for (size_t i = 0; i < shifts->count; i++) {
        squares += pow(residuals->values[shifts->at[i]], 2);
    }
    return -(double)residuals->count * log1p(-squares / residual_squares(residuals));
}

static ArfStatus check_shift(const Level *level, double *deviations, Ar1Gain plain) {
    ArfChecks *checks = level->inspection->checks;
    ArfCheck *check = &checks->at[ARF_CHECK_SHIFT];
    const size_t n = level->n;
    const size_t at = likeliest_shift(level);
    if (at == 0) {
        return ARF_NO_MEMORY;
    }
    const double first = FIRST_SHIFT + 2 * level->log_count;
    const double further = FURTHER_SHIFT + 2 * level->log_count;
    vector_fill(level->trace, at, 0);
    vector_copy(level->step, n - at, level->trace + at);
    const ArfStatus status = regress_trace(level, first, SUSPICIOUS_SHIFT, check);
    checks->shifts = (ArfShiftFault){1, {at}};
    /* One large innovation looks much like a step, which must explain more than that would. */
    const double shock = level->inspection->residuals.values[at];
    check->critical_value = fmax(check->critical_value, shock * shock + first / 2);
    check->failed = check->failed && check_excess(*check) > 0;

    ArfShiftFault several;
    segments_find(deviations, n, &level->named, further, level->trace, &several);
    Ar1Gain gain = ar1_gain(level, deviations);
    gain.over_model -= gain_from_shocks(level->inspection, &several);
    const ArfCheck rival = judge_rival(level, gain, plain, several.count,
                                       first + further * ((double)several.count - 1));
    if (several.count > 0 && outweighs(rival, *check)) {
        *check = rival;
        checks->shifts = several;
    }
    return status;
}

static void check_short_memory(const Level *level, Ar1Gain plain) {
    const Inspection *inspection = level->inspection;
    if (inspection->bins.d_free && isfinite(plain.over_model) &&
        process_memory(&inspection->bins.process) > 0 &&
        inspection->fit->tests[ARF_TEST_LONG_MEMORY].verdict != ARF_NOT_REJECTED) {
        ArfCheck check = {.made = true,
                          .statistic = plain.over_model,
                          .critical_value =
                              rival_margin(level) * inspection->inflation + inspection->surcharge,
                          .d = -inspection->fit->model.seasonal_differences};
        check.failed = check_excess(check) > 0 && beats_unit_root(level, plain, 0);
        inspection->checks->at[ARF_CHECK_SHORT_MEMORY] = check;
    }
}

static NamedShifts named_shifts(const Data *data) {
    NamedShifts named = {0};
    for (size_t j = 0; j < data->column_count; j++) {
        if (data->terms[j].kind == ARF_SHIFT) {
            named.at[named.count++] = data->terms[j].index;
        }
    }
    return named;
}

ArfStatus check_level(Inspection *inspection, const Data *data, double *deviations) {
    const size_t n = inspection->residuals.n;
    const int terms = (int)inspection->settings->trend;
    double *block = vector_new((size_t)(terms + 1) * n + n / 4 + 1);
    if (!block) {
        return ARF_NO_MEMORY;
    }
    double *step = block + terms * n;
    const Level level = {inspection,
                         n,
                         log((double)inspection->residuals.count),
                         terms,
                         block,
                         step,
                         step + n,
                         inspection->mended.values,
                         named_shifts(data)};
    whitened_impulse(&inspection->bins.process, 1, n, step);
    vector_copy(step, terms > 0 ? n : 0, block);
    for (int degree = 0; degree < terms; degree++) {
        if (degree > 0) {
            whitened_impulse(&inspection->bins.process, degree + 1, n, block + degree * n);
        }
        orthonormalize(&level, degree, block + degree * n);
    }
    const Ar1Gain plain = ar1_gain(&level, deviations);
    check_short_memory(&level, plain);
    /* A term that the differences would wipe out is one that the forecast follows anyway. */
    const bool extensible = terms < ARF_TREND_QUADRATIC &&
                            process_memory(&inspection->bins.process) < terms + 0.5 + (terms == 0);
    ArfStatus status = extensible ? check_trend(&level, deviations, plain) : ARF_OK;
    if (status == ARF_OK && n >= 4 * SHORTEST_SEGMENT) {
        status = check_shift(&level, deviations, plain);
    }
    free(block);
    return status;
}
