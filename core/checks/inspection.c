#include "core/checks/inspection.h"

#include <math.h>
#include <stdlib.h>

#include "core/checks/thresholds.h"
#include "core/math/periodogram.h"
#include "core/math/special.h"
#include "core/math/vector.h"

static ArfStatus take_periodogram(Inspection *inspection) {
    PaddedPeriodogram *periodogram = &inspection->periodogram;
    free(periodogram->power);
    periodogram->power = periodogram_padded(inspection->residuals.values, inspection->residuals.n,
                                            &periodogram->size);
    return periodogram->power ? ARF_OK : ARF_NO_MEMORY;
}

static void fit_baseline(Inspection *inspection) {
    residual_bins_fill(&inspection->bins, inspection->periodogram.power);
    inspection->baseline = whittle_refit(&inspection->bins, (Extension){0});
}

ArfStatus inspection_start(Inspection *inspection, const double *residuals, size_t n, size_t span) {
    inspection->periodogram.power = NULL;
    inspection->inflation = 1;
    const bool ready = residual_series_init(&inspection->residuals, residuals, n);
    inspection->mended = inspection->residuals;
    inspection->mended.values = vector_new(n + 1);
    if (!ready || !inspection->mended.values || take_periodogram(inspection) != ARF_OK) {
        return ARF_NO_MEMORY;
    }
    if (inspection->residuals.count > 0) {
        const BinLayout layout = {n, inspection->residuals.count, inspection->periodogram.size,
                                  span};
        residual_bins_init(&inspection->bins, layout, &inspection->settings->model,
                           &inspection->fit->model);
        fit_baseline(inspection);
    }
    return ARF_OK;
}

void inspection_free(Inspection *inspection) {
    residual_series_free(&inspection->residuals);
    free(inspection->mended.values);
    free(inspection->periodogram.power);
}

double *inspection_copy(Inspection *inspection) {
    vector_copy(inspection->residuals.values, inspection->residuals.n, inspection->mended.values);
    return inspection->mended.values;
}

ArfStatus inspection_refit(Inspection *inspection, Refit *refit) {
    const ResidualSeries *mended = &inspection->mended;
    size_t size = 0;
    double *power = periodogram_padded(mended->values, mended->n, &size);
    if (!power) {
        return ARF_NO_MEMORY;
    }
    BinValues kept;
    ResidualBins *bins = &inspection->bins;
    vector_copy(bins->power, bins->count, kept);
    residual_bins_fill(bins, power);
    free(power);
    *refit = whittle_refit(bins, (Extension){0});
    vector_copy(kept, bins->count, bins->power);
    refit->gain += (double)mended->count *
                       log(residual_squares(&inspection->residuals) / residual_squares(mended)) -
                   inspection->baseline.gain;
    refit->d_change -= inspection->baseline.d_change;
    return arf_should_stop(inspection->control) ? ARF_STOPPED : ARF_OK;
}

ArfStatus inspection_adopt(Inspection *inspection) {
    vector_copy(inspection->mended.values, inspection->mended.n, inspection->residuals.values);
    const ArfStatus status = take_periodogram(inspection);
    if (status == ARF_OK) {
        fit_baseline(inspection);
    }
    return status;
}

/* Whether a one-sided test at one of 0, 0.5 and 1 would come out otherwise. */
static bool changes_verdict(double d, double change, double reach) {
    const double thresholds[] = {reach, 0.5 - reach, 1 - reach};
    for (size_t i = 0; i < sizeof thresholds / sizeof *thresholds; i++) {
        if ((d > thresholds[i]) != (d + change > thresholds[i])) {
            return true;
        }
    }
    return false;
}

static bool matters(const Inspection *inspection, Refit refit) {
    const double count = (double)inspection->residuals.count;
    if (refit.gain > MATERIAL_VARIANCE * count) {
        return true;
    }
    const ArfEstimate d = inspection->fit->parameters[0].value;
    const double error =
        isnan(d.std_error) ? sqrt(6 / (M_PI * M_PI) * inspection->share / count) : d.std_error;
    const double change = inspection->share * refit.d_change;
    return inspection->bins.d_free && fabs(change) > NEGLIGIBLE_CHANGE &&
           (fabs(change) > MATERIAL_BIAS * error ||
            changes_verdict(process_memory(&inspection->bins.process), change,
                            normal_tail_quantile(inspection->settings->alpha) * error));
}

ArfCheck inspection_judge(const Inspection *inspection, Refit refit, double critical_value) {
    ArfCheck check = {.made = isfinite(refit.gain),
                      .statistic = fmax(refit.gain, 0) / inspection->inflation,
                      .critical_value = critical_value + inspection->surcharge,
                      .d = inspection->bins.d_free && fabs(refit.d_change) < TRUSTED_CHANGE
                               ? inspection->fit->model.d + inspection->share * refit.d_change
                               : NAN};
    check.failed = check.made && check_excess(check) > 0 && matters(inspection, refit);
    return check;
}
