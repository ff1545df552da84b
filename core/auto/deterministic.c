#include "core/auto/deterministic.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

/* The model that the pattern is a case of. Sections that need a random part are left out. */
static ArfSettings settings_of(const ArfSettings *request, const ExactPattern *pattern) {
    ArfSettings settings = arf_default_settings();
    settings.model.d = 0;
    settings.d_max = ARF_FIRST_BOUND;
    settings.trend = pattern->slope != 0 ? ARF_TREND_LINEAR : ARF_TREND_CONSTANT;
    settings.level = request->level;
    settings.alpha = request->alpha;
    settings.anomaly_alpha = request->anomaly_alpha;
    settings.include = request->include & (ARF_INCLUDE_FITTED | ARF_INCLUDE_RESIDUALS |
                                           ARF_INCLUDE_VOLATILITY | ARF_INCLUDE_IMPUTED);
    if (pattern->period > 1) {
        settings.season.count = 1;
        settings.season.periods[0] = (double)pattern->period;
        settings.season.harmonics[0] = (int)size_min(pattern->period / 2, ARF_MAX_HARMONICS);
    }
    return settings;
}

static bool describe_rows(const ArfSeries *series, const ExactPattern *pattern, ArfFit *fit) {
    const size_t n = series->n;
    fit->fitted = vector_new(n);
    fit->residuals = vector_new(n);
    fit->volatility = vector_new(n);
    fit->imputed = calloc(n, sizeof *fit->imputed);
    if (!fit->fitted || !fit->residuals || !fit->volatility || !fit->imputed) {
        return false;
    }
    for (size_t t = 0; t < n; t++) {
        const bool missing = isnan(series_value(series, t));
        const double value = exact_pattern_value(pattern, series, t);
        fit->fitted[t] = missing ? NAN : value;
        fit->residuals[t] = fit->volatility[t] = missing ? NAN : 0;
        if (missing) {
            fit->imputed[fit->n_missing++] = (ArfImputed){t, value, 0};
        }
    }
    return true;
}

/* The line through the season's average, with t from 1. */
static bool describe_trend(const ArfSeries *series, const ExactPattern *pattern, ArfTrend trend,
                           ArfFit *fit) {
    double values[2] = {0, pattern->slope};
    for (size_t t = 0; t < pattern->period; t++) {
        values[0] += (exact_pattern_value(pattern, series, t) - pattern->slope * (double)(t + 1)) /
                     (double)pattern->period;
    }
    fit->mean = (ArfMean){0, (size_t)trend, calloc(2, sizeof(ArfCoefficient))};
    for (size_t degree = 0; fit->mean.coefficients && degree < 2; degree++) {
        const double value = values[degree];
        fit->mean.coefficients[degree] = (ArfCoefficient){{.kind = ARF_POWER, .index = degree},
                                                          .value = {value, 0, value, value}};
    }
    return fit->mean.coefficients != NULL;
}

static bool forecast(const ArfSeries *series, const ExactPattern *pattern, size_t steps,
                     ArfLimits limits, Predictive *predictive) {
    if (!predictive_init(predictive, 1, steps, limits)) {
        return false;
    }
    PredictiveComponent *component = predictive_add(predictive);
    component->weight = 1;
    component->degrees = INFINITY;
    for (size_t h = 0; h < steps; h++) {
        component->centre[h] = exact_pattern_value(pattern, series, series->n + h);
        component->scale[h] = 0;
    }
    return true;
}

ArfStatus deterministic_fit(const ArfSeries *series, const ArfSettings *settings,
                            const ExactPattern *pattern, ArfFit *fit, size_t steps,
                            Predictive *predictive) {
    const ArfEstimate zero = {0, NAN, NAN, NAN};
    *fit = (ArfFit){.parameters = {{zero, true, NAN, NAN}},
                    .n = series->n,
                    .d_max = ARF_FIRST_BOUND,
                    .log_likelihood = NAN,
                    .aic = NAN,
                    .bic = NAN,
                    .converged = true,
                    .variance_ratio = 1,
                    .mode_count = 1,
                    .modes = {{.log_likelihood = 0}}, /* The series is certain. */
                    .checks.made = settings->checks,
                    .automatic = calloc(1, sizeof(ArfAuto)),
                    .warnings = ARF_WARN_DETERMINISTIC};
    ArfAuto *result = fit->automatic;
    if (!result) {
        return ARF_NO_MEMORY;
    }
    for (int i = 0; i < ARF_TEST_COUNT; i++) {
        fit->tests[i] = (ArfTest){NAN, NAN, ARF_UNDECIDED};
    }
    result->at_zero = result->probabilities[ARF_TEST_LONG_MEMORY] = 1;
    result->low_frequency = (ArfEstimate){NAN, NAN, NAN, NAN};
    result->has_trend = pattern->slope != 0;
    result->slope = (ArfEstimate){pattern->slope, NAN, pattern->slope, pattern->slope};
    result->probability_rising = pattern->slope > 0;
    result->candidate_count = result->explanation_count = 1;
    result->candidates[0] =
        (ArfWeightedModel){settings_of(settings, pattern), .weight = 1, .cycle = NAN};
    result->explanations[0] = (ArfExplanation){.weight = 1};
    const bool done =
        describe_trend(series, pattern, result->candidates[0].settings.trend, fit) &&
        describe_rows(series, pattern, fit) &&
        (!predictive || forecast(series, pattern, steps, settings->limits, predictive));
    return done ? ARF_OK : ARF_NO_MEMORY;
}
