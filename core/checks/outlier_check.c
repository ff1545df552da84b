#include "core/checks/outlier_check.h"

#include <math.h>
#include <stdlib.h>

#include "core/checks/thresholds.h"
#include "core/detect/outliers.h"
#include "core/math/vector.h"

static int by_index(const void *left, const void *right) {
    const Outlier *a = left;
    const Outlier *b = right;
    return (a->index > b->index) - (a->index < b->index);
}

/* The largest, and no more than a fit can take as gaps. */
static void list_outliers(const Data *data, Outliers *outliers, ArfOutlierFault *fault) {
    const size_t room = ARF_MAX_MISSING - data->gap_count;
    fault->total = outliers->count;
    fault->count = size_min(outliers->count, size_min(room, ARF_MAX_FOUND_OUTLIERS));
    outliers_sort_by_score(outliers);
    qsort(outliers->at, fault->count, sizeof(Outlier), by_index);
    for (size_t i = 0; i < fault->count; i++) {
        fault->at[i] = outliers->at[i].index;
    }
}

static bool expects_wild_values(const Inspection *inspection) {
    return inspection->settings->errors.distribution == ARF_STUDENT;
}

/* An outlier moves d through its echo in the next error, which is about half its size. Student's t
 * gives so large an error only this share of the weight that it has in a refit. */
static double weight_of_echo(const Inspection *inspection, double score) {
    const double df = inspection->fit->errors.values[ARF_DF];
    return expects_wild_values(inspection) ? fmin((df + 1) / (df - 2 + score * score / 4), 1) : 1;
}

/* Errors with heavy tails give large residuals too, but without an echo, and they do d no harm. So
 * the residuals must fit better without the outliers than with only those rows set to zero. */
static ArfStatus have_echoes(Inspection *inspection, const Outliers *outliers, Refit refit,
                             bool *echoes) {
    ResidualSeries *mended = &inspection->mended;
    double *kept = mended->values;
    mended->values = vector_new(mended->n);
    ArfStatus status = ARF_NO_MEMORY;
    if (mended->values) {
        Refit zeroed = {0};
        inspection_copy(inspection);
        for (size_t i = 0; i < outliers->count; i++) {
            mended->values[outliers->at[i].index] = 0;
        }
        status = inspection_refit(inspection, &zeroed);
        const double evidence =
            expects_wild_values(inspection) ? HEAVY_TAILED_ECHO_EVIDENCE : ECHO_EVIDENCE;
        *echoes = refit.gain > zeroed.gain + evidence * sqrt((double)outliers->count);
    }
    free(mended->values);
    mended->values = kept;
    return status;
}

ArfStatus check_outliers(Inspection *inspection, const Data *data, double *deviations) {
    ArfCheck *check = &inspection->checks->at[ARF_CHECK_OUTLIERS];
    Outliers outliers;
    inspection_copy(inspection);
    ArfStatus status = outliers_find(&inspection->bins.process, &inspection->mended,
                                     inspection->control, &outliers);
    Refit refit = {0, NAN};
    if (status == ARF_OK && outliers.count > 0 && !outliers.too_many) {
        status = inspection_refit(inspection, &refit);
        refit.d_change *= weight_of_echo(inspection, outliers.largest);
    }
    const bool gross = refit.gain > GROSS_VARIANCE * (double)inspection->residuals.count;
    bool harmful = gross && !expects_wild_values(inspection);
    if (status == ARF_OK && refit.gain > 0 && !harmful) {
        status = have_echoes(inspection, &outliers, refit, &harmful);
    }
    if (status == ARF_OK && !outliers.too_many) {
        *check = inspection_judge(inspection, refit, 0);
        check->statistic = outliers.largest;
        check->critical_value =
            sqrt(outliers.critical_value * outliers.critical_value + inspection->surcharge);
        check->failed = check->made && check_excess(*check) > 0 &&
                        ((check->failed && harmful) ||
                         (fabs(outliers.next_error) > 1 && !expects_wild_values(inspection)));
    }
    if (check->failed) {
        list_outliers(data, &outliers, &inspection->checks->outliers);
    }
    if (check->failed && gross) {
        inspection->residuals.count = 0;
    } else if (status == ARF_OK && outliers.count > 0 && !outliers.too_many) {
        for (size_t i = 0; i < outliers.count; i++) {
            deviations[outliers.at[i].index] -= outliers.at[i].size;
        }
        status = inspection_adopt(inspection);
    }
    free(outliers.at);
    return status;
}
