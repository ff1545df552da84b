#include "core/likelihood/domain.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

double series_lowest(const ArfSeries *series) {
    double lowest = INFINITY;
    for (size_t t = 0; t < series->n; t++) {
        lowest = fmin(lowest, series_value(series, t));
    }
    return lowest;
}

static const char *admitted_transforms(double lowest) {
    if (lowest >= 0) {
        return "Use transform=sqrt or transform=log1p, which take zeros";
    }
    return lowest > -1 ? "Use transform=log1p or transform=none" : "Use transform=none";
}

static ArfStatus outside_domain(const ArfSeries *series, size_t t, ArfTransform transform,
                                ArfError *error) {
    const ArfTransformTraits *traits = &ARF_TRANSFORMS[transform.kind];
    const char *needed = transform_admits(transform, traits->edge) ? "values that are not negative"
                                                                   : "positive values";
    return arf_invalid(
        error, transform.kind == ARF_LOG ? "not_positive" : "outside_domain", "series",
        "The transform %s needs %s, but value %zu is %g. %s, or shift the series above zero.",
        traits->name, traits->edge < 0 ? "values above -1" : needed, t + 1, series->values[t],
        admitted_transforms(series_lowest(series)));
}

ArfStatus domain_check(const ArfSeries *series, const ArfSettings *settings, ArfError *error) {
    const ArfLimits limits = settings->limits;
    if (settings->transform.kind == ARF_NO_TRANSFORM && isnan(limits.floor) && isnan(limits.cap)) {
        return ARF_OK;
    }
    for (size_t t = 0; t < series->n; t++) {
        const double value = series_value(series, t);
        if (!transform_admits(settings->transform, value)) {
            return outside_domain(series, t, settings->transform, error);
        }
        if (value < limits.floor || value > limits.cap) {
            const bool low = value < limits.floor;
            const char *name = low ? "floor" : "cap";
            return arf_invalid(error, "beyond_bound", name,
                               "Value %zu is %.15g, which is %s the %s of %.15g. Move the %s, or "
                               "name that value in outliers.",
                               t + 1, value, low ? "below" : "above", name,
                               low ? limits.floor : limits.cap, name);
        }
    }
    return ARF_OK;
}

/* Without ties, the resolution is the least change between neighbours. But a series may be exact
 * and yet often stand still, as a price does. So if a share f of the changes are 0, it is the
 * quantile f / 2 of the others: about the step whose rounding would cause so many ties. */
bool rounding_of(const double *values, size_t n, ArfTransform transform, Rounding *rounding) {
    double *changes = vector_new(n);
    if (!changes) {
        return false;
    }
    size_t count = 0;
    size_t ties = 0;
    double tied_sum = 0;
    double least = INFINITY;
    double last = NAN;
    for (size_t t = 0; t < n; t++) {
        const double change = fabs(values[t] - last);
        if (change > 0) {
            changes[count++] = change;
            least = fmin(least, change);
        } else if (change == 0) {
            ties++;
            tied_sum += last;
        }
        last = isnan(values[t]) ? last : values[t];
    }
    if (ties > 0 && count > 1) {
        const double share = fmin((double)ties / (double)(ties + count), 0.5) / 2;
        least = vector_select(changes, count, (size_t)((double)count * share));
    }
    free(changes);
    const double width =
        least *
        exp(transform_log_slope(transform, ties > 0 ? tied_sum / (double)ties : last, least));
    *rounding =
        (Rounding){least, width * width / 12, (double)ties / (double)size_max(ties + count, 1)};
    return true;
}
