#include "core/model/part.h"

#include <math.h>

static bool is_observed(const ArfSeries *series, size_t from, size_t to) {
    for (size_t t = from; t < to; t++) {
        if (!isnan(series_value(series, t))) {
            return true;
        }
    }
    return false;
}

void series_cut(const ArfSeries *whole, size_t start, size_t end, SeriesPart *part) {
    ArfSeries *series = &part->series;
    *series = *whole;
    series->n = end - start;
    series->values += start;
    series->calendar.start += (double)start;
    series->regressors = part->regressors;
    series->regressor_names = part->regressor_names;
    series->shifts = part->shifts;
    series->outliers = part->outliers;
    series->shift_count = series->outlier_count = 0;
    for (size_t j = 0; j < whole->regressor_count; j++) {
        part->regressors[j] = whole->regressors[j] + start;
        part->regressor_names[j] = whole->regressor_names[j];
    }
    for (size_t i = 0; i < whole->shift_count; i++) {
        const size_t at = whole->shifts[i];
        if (at > start && at < end && is_observed(whole, start, at) &&
            is_observed(whole, at, end)) {
            part->shifts[series->shift_count++] = at - start;
        }
    }
    for (size_t i = 0; i < whole->outlier_count; i++) {
        const size_t at = whole->outliers[i];
        if (at >= start && at < end) {
            part->outliers[series->outlier_count++] = at - start;
        }
    }
}

void part_drop_constant_regressors(SeriesPart *part, ArfTrend trend) {
    size_t kept = 0;
    for (size_t j = 0; j < part->series.regressor_count; j++) {
        const double *values = part->regressors[j];
        bool needed = trend == ARF_TREND_NONE && values[0] != 0;
        for (size_t t = 1; !needed && t < part->series.n; t++) {
            needed = values[t] != values[0];
        }
        if (needed) {
            part->regressor_names[kept] = part->regressor_names[j];
            part->regressors[kept++] = values;
        }
    }
    part->series.regressor_count = kept;
}
