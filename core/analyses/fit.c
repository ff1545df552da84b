#include "core/analyses/fit.h"

#include "core/auto/auto.h"
#include "core/fit/single.h"

ArfStatus arf_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                  ArfFit *fit, ArfError *error) {
    *fit = (ArfFit){0};
    if (settings->automatic) {
        return auto_fit(series, settings, control, fit, (Ahead){0}, NULL, error);
    }
    return single_fit(series, settings, control, fit, error);
}
