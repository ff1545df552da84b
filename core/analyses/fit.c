#include "core/analyses/fit.h"

#include "core/analyses/answers.h"
#include "core/auto/auto.h"
#include "core/fit/single.h"

ArfStatus arf_fit_and_score(const ArfSeries *series, const ArfSeries *whole,
                            const ArfSettings *settings, const ArfControl *control, ArfFit *fit,
                            ArfError *error) {
    *fit = (ArfFit){0};
    const ArfStatus status = settings->automatic
                                 ? auto_fit(series, settings, control, fit, (Ahead){0}, NULL, error)
                                 : single_fit(series, settings, control, fit, error);
    if (status != ARF_OK) {
        return status;
    }
    return answers_add(series, whole, settings, control, fit, error);
}

ArfStatus arf_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                  ArfFit *fit, ArfError *error) {
    return arf_fit_and_score(series, NULL, settings, control, fit, error);
}
