#include "core/results/fit.h"

#include <stdlib.h>

void arf_fit_free(ArfFit *fit) {
    if (fit) {
        free(fit->mean.coefficients);
        free(fit->profile.d);
        free(fit->profile.log_likelihood);
        free(fit->surface.x);
        free(fit->surface.y);
        free(fit->surface.log_likelihood);
        free(fit->residuals);
        free(fit->fitted);
        free(fit->differenced);
        free(fit->volatility);
        free(fit->diagnostics.acf);
        free(fit->imputed);
        free(fit->spectrum.frequency);
        free(fit->response.level.estimate);
        free(fit->predicted.band.estimate);
        free(fit->predicted.anomalies);
        free(fit->automatic);
        *fit = (ArfFit){0};
    }
}

double arf_error_variance(const ArfFit *fit) {
    const ArfErrorModel *errors = &fit->errors;
    if (arf_errors_are_plain(errors) || errors->variance == ARF_GARCH) {
        return fit->sigma2;
    }
    return errors->values[ARF_OMEGA];
}
