#include "core/analyses/answers.h"

#include "core/fit/feedback.h"
#include "core/fit/slopes.h"
#include "core/fit/stability.h"
#include "core/forecast/predicted.h"
#include "core/forecast/response_band.h"
#include "core/results/automatic.h"

/* An automatic fit answers as its weightiest candidate does. */
static ArfSeries own_series(const ArfSeries *series, const ArfFit *fit) {
    return fit->automatic ? arf_candidate_series(series, fit->automatic, 0) : *series;
}

static const ArfSettings *own_settings(const ArfSettings *request, const ArfFit *fit) {
    return fit->automatic ? &fit->automatic->candidates[0].settings : request;
}

ArfStatus answers_add_sections(const ArfSeries *series, const ArfSeries *whole,
                               const ArfSettings *request, const ArfControl *control, ArfFit *fit,
                               ArfError *error) {
    const ArfSeries own = own_series(series, fit);
    const ArfSettings *settings = own_settings(request, fit);
    ArfStatus status = ARF_OK;
    if (request->include & ARF_INCLUDE_IMPULSE_RESPONSE && !fit->automatic) {
        status = named_response(settings, fit);
    }
    if (status == ARF_OK && request->include & ARF_INCLUDE_STABILITY) {
        status = stability_test(&own, settings, control, fit, error);
    }
    if (status == ARF_OK && request->include & (ARF_INCLUDE_ANOMALIES | ARF_INCLUDE_HISTORY)) {
        status = predicted_find(&own, whole ? whole : series, settings, control, fit, error);
    }
    return status;
}

ArfStatus answers_add(const ArfSeries *series, const ArfSeries *whole, const ArfSettings *request,
                      const ArfControl *control, ArfFit *fit, ArfError *error) {
    const ArfSeries own = own_series(series, fit);
    const ArfSettings *settings = own_settings(request, fit);
    const bool random = !(fit->warnings & ARF_WARN_DETERMINISTIC);
    const bool widen = random && slopes_depend_on_d(&own, settings, fit);
    const bool test = random && settings->checks && own.regressor_count > 0;
    Data data = {0};
    ArfStatus status = widen || test ? data_init(&data, &own, settings, control, error) : ARF_OK;
    if (status == ARF_OK && widen) {
        status = slopes_allow_for_d(&own, &data, settings, control, fit);
    }
    if (status == ARF_OK && test) {
        status = feedback_test(&data, settings, control, fit, error);
    }
    data_free(&data);
    if (status != ARF_OK) {
        return status;
    }
    return answers_add_sections(series, whole, request, control, fit, error);
}
