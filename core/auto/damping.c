/* A forecast rises by the slope of its mean and, if the memory is above 1, by a slope that the
 * process itself has picked up. The second is what it has beyond the same model's forecast at a
 * memory of 1. Either may end at any step, and the level then stays. */
#include "core/auto/damping.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/forecast/response.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* The sum of a slope's steps so far, and the moments of that sum where the slope may end. */
typedef struct {
    double whole, mean, square;
} Rise;

static void rise_add(Rise *rise, double step, double survival) {
    rise->square += survival * step * (2 * rise->whole + step);
    rise->mean += survival * step;
    rise->whole += step;
}

static void rise_apply(const Rise *rise, size_t h, Prediction prediction) {
    prediction.mean[h] += rise->mean - rise->whole;
    prediction.variance[h] +=
        fmax(rise->square - rise->mean * rise->mean, 0) / prediction.fit->sigma2;
}

static Rise end_slope_of_mean(const Data *data, const PredictionFit *fit, bool logarithms,
                              size_t steps, Prediction prediction) {
    const double growth = logarithms ? fabs(fit->slope) * data->units.scale : 0;
    Rise rise = {0};
    for (size_t h = 0; h < steps && !isnan(fit->slope); h++) {
        const double odds = (double)(h + 1) / (double)data->n + (double)h * growth / LASTING_GROWTH;
        rise_add(&rise, fit->slope + fit->curvature * (double)(2 * h + 1), 1 / (1 + odds));
        rise_apply(&rise, h, prediction);
    }
    return rise;
}

static Rise end_own_slope(size_t n, const double *at_one, size_t steps, Prediction prediction) {
    const double lasted = OWN_SLOPE_BY_ROOT * sqrt((double)n);
    Rise rise = {0};
    for (size_t h = 0; h < steps; h++) {
        rise_add(&rise, prediction.mean[h] - at_one[h] - rise.whole, lasted / (lasted + (double)h));
        rise_apply(&rise, h, prediction);
    }
    return rise;
}

ArfStatus damping_end_trend(const Damping *damping, const ArfModel *model, Prediction prediction,
                            double *lost) {
    const Data *data = damping->data;
    const size_t steps = damping->ahead.steps;
    PredictionFit fit = *prediction.fit;
    Rise own = {0};
    if (model->d + model->seasonal_differences > 1) {
        Process process;
        process_expand(model, &process);
        process.d = 1 - model->seasonal_differences;
        PredictionFit lower;
        double *at_one = vector_new(2 * steps);
        const ArfStatus status =
            at_one ? predict(data, &process, damping->ahead, damping->control,
                             (Prediction){at_one, at_one + steps, &lower, NULL}, &(ArfError){0})
                   : ARF_NO_MEMORY;
        if (status == ARF_OK) {
            own = end_own_slope(data->n, at_one, steps, prediction);
            fit = lower;
        }
        free(at_one);
        if (status != ARF_OK && status != ARF_INVALID) {
            return status;
        }
    }
    Rise rise = end_slope_of_mean(data, &fit, damping->logarithms, steps, prediction);
    /* Within the forecast's own error, the process's slope is no trend to speak of. */
    if (own.whole * own.whole > prediction.variance[steps - 1] * prediction.fit->sigma2) {
        rise.whole += own.whole;
        rise.mean += own.mean;
    }
    *lost = rise.whole != 0 ? clamp(1 - rise.mean / rise.whole, 0, 1) : 0;
    return ARF_OK;
}

/* In the data's stored units. It is 0 if the last value is missing. */
static double last_excess(const Data *data, const double *errors) {
    double squares = 0;
    double count = 0;
    for (size_t t = 0; t < data->n; t++) {
        squares += isnan(errors[t]) ? 0 : errors[t] * errors[t];
        count += !isnan(errors[t]);
    }
    const double last = errors[data->n - 1];
    const double limit = SURPRISE * sqrt(squares / count);
    return fabs(last) > limit ? (last - copysign(limit, last)) / data->units.scale : 0;
}

ArfStatus damping_find_surprise(const Damping *damping, const ArfModel *model, double *effects,
                                ArfError *error) {
    const Data *data = damping->data;
    const size_t steps = damping->ahead.steps;
    double *work = vector_new(size_max(data->n, steps + 1));
    ArfStatus status =
        work ? residuals_of_model(data, model, damping->control, work, error) : ARF_NO_MEMORY;
    const double excess = status == ARF_OK ? last_excess(data, work) : 0;
    vector_fill(effects, steps, 0);
    if (excess != 0) {
        Process process;
        process_expand(model, &process);
        status = impulse_response(&process, data->n, steps + 1, work, error);
        vector_add(excess, work + 1, status == ARF_OK ? steps : 0, effects);
    }
    free(work);
    return status;
}

void damping_pass_surprise(const double *effects, size_t steps, Prediction prediction) {
    const double spread = SURPRISE_PASSES * (1 - SURPRISE_PASSES) / prediction.fit->sigma2;
    for (size_t h = 0; h < steps; h++) {
        prediction.mean[h] -= SURPRISE_PASSES * effects[h];
        prediction.variance[h] += spread * effects[h] * effects[h];
    }
}
