/* A series made ready for arithmetic: checked, transformed, centred and scaled, with the columns of
 * its mean. */
#ifndef CORE_LIKELIHOOD_DATA_H
#define CORE_LIKELIHOOD_DATA_H

#include "core/call/call.h"
#include "core/likelihood/differencing.h"
#include "core/model/mean.h"

enum {
    MAX_MEAN_COLUMNS = ARF_MAX_REGRESSORS + ARF_MAX_SEASON_TERMS + ARF_MAX_SHIFTS,
    /* A series needs this many values more than its model has AR, MA and mean columns. */
    SPARE_VALUES = 10
};

/* stored = (given - centre) / scale. The centre is 0 unless the trend has a constant. */
typedef struct {
    double centre, scale;
    double magnitude; /* The largest given value, over the scale. It sets the rounding error. */
} Units;

typedef enum {
    COLUMN_IDENTIFIED,
    COLUMN_ENTANGLED, /* It is needed, but its coefficient also stands for a dropped column. */
    COLUMN_DROPPED    /* The differences turn it into zero, or into a sum of earlier columns. */
} ColumnFate;

typedef struct {
    size_t n;
    double *y; /* Gaps hold a straight line between their neighbours. */
    ArfTransform transform;
    ArfLimits limits;
    double log_jacobians[MAX_DIFFERENCES + 1]; /* Of the transform, by the number of differences. */
    double rounding_variance; /* On the transform's scale. 0 unless the model needs it. */
    Units units;
    size_t gap_count;
    size_t *gaps;
    bool has_outliers; /* Among the gaps. */
    size_t period_count;
    const double *periods; /* The series' own, as is the calendar. */
    ArfCalendar calendar;
    int trend;
    int seasonal_lag;    /* Of the seasonal difference, which comes before any other; or 0. */
    size_t column_count; /* The terms of the mean other than the trend's. */
    ArfTerm *terms;
    double *columns;
    Units *column_units;
    unsigned char fates[MAX_DIFFERENCES + 1][MAX_MEAN_COLUMNS]; /* By the number of differences. */
} Data;

ArfStatus data_init(Data *data, const ArfSeries *series, const ArfSettings *settings,
                    const ArfControl *control, ArfError *error);
void data_free(Data *data);

/* The fewest observed values that a model needs. */
size_t data_least_length(const ArfSettings *settings, const ArfSeries *series);

/* A stored value on the transform's scale, and on the series' own. */
static inline double data_transformed(const Data *data, double stored) {
    return data->units.centre + data->units.scale * stored;
}

static inline double data_level(const Data *data, double stored) {
    return limits_apply(data->limits,
                        transform_inverse(data->transform, data_transformed(data, stored)));
}

/* The terms of the trend that the seasonal difference leaves. */
static inline int data_trend_terms(const Data *data) {
    return data->trend - (data->seasonal_lag > 0 && data->trend > 0);
}

/* The observed values that are left after m differences. */
static inline size_t data_used(const Data *data, int m) {
    return data->n - data->gap_count - (size_t)(data->seasonal_lag + m);
}

/* The number of mean coefficients that survive m differences. */
size_t data_mean_count(const Data *data, int m);

#endif
