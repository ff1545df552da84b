/* Generalised least squares at given d, AR and MA. The columns are
 *
 *     MA start values | polynomials for the differences not taken | gaps | trend | other mean |
 * series
 *
 * each whitened in time order. Those before the trend are unknowns with a flat prior. The Kalman
 * filter takes most gaps itself, and then only the early ones are columns. */
#ifndef CORE_LIKELIHOOD_ONE_STEP_REGRESSION_H
#define CORE_LIKELIHOOD_ONE_STEP_REGRESSION_H

#include "core/likelihood/data.h"
#include "core/likelihood/one_step/innovations.h"
#include "core/likelihood/one_step/smoother.h"
#include "core/math/factor.h"

/* The steps after the series, and the regressors there. */
typedef struct {
    size_t steps;
    const double *const *regressors;
    bool impute; /* Keep what regression_impute needs. */
    /* May be NULL. For each of the data's columns: sigma over the deviation of its coefficient's
     * normal prior, which is centred on 0. A penalty of 0 is a flat prior. */
    const double *penalties;
} Ahead;

typedef struct {
    const Data *data;
    const ArfControl *control;
    Innovations innovations;
    int differences;  /* The ordinary ones; never negative. */
    int first_degree; /* Of the trend's terms that those and the seasonal one leave. */
    size_t first_gap, first_trend, first_column, size;
    size_t sources[MAX_MEAN_COLUMNS]; /* The data's column behind each from first_column on. */
    size_t stride;
    double *white;
    Factor factor;
    double *coefficients; /* In the data's stored units. */
    double *last_change;  /* The coefficients of the series as it was last whitened. */
    bool robust;          /* The coefficients' standard errors allow a changing variance. */
    double *weights;      /* Scratch, with room for one row. */
    /* With the Kalman filter: the variances as kalman_whiten gives them. Otherwise NULL. */
    double *variances;
    Smoother smoother;
} Regression;

/* On the fewest differences. Leaves the last column as the series less its estimated mean. Past its
 * end, the series is taken to repeat its last value. */
ArfStatus regression_init(Regression *regression, const Data *data, const Process *process,
                          Ahead ahead, const ArfControl *control, ArfError *error);
/* The same on the m differences of a bound, as the likelihood has them. */
ArfStatus regression_init_at_bound(Regression *regression, const Data *data, const Process *process,
                                   int m, const ArfControl *control, ArfError *error);
/* The same again with coarse autocovariances, taking k of the differences. */
ArfStatus regression_init_coarse(Regression *regression, const Data *data, const Process *process,
                                 int m, int k, const ArfControl *control);

void regression_free(Regression *regression);

/* The bytes that the Kalman filter and its smoother need for so many gaps and steps ahead. */
size_t regression_gap_memory(const Process *process, size_t gaps, size_t ahead, size_t columns);

static inline double *regression_column(const Regression *regression, size_t j) {
    return regression->white + j * regression->stride;
}

/* The estimated mean at the series' rows and at those ahead, in the data's stored units. It lacks
 * the terms that the differences wipe out. */
void regression_mean(const Regression *regression, Ahead ahead, double *mean);

/* For each gap, writes its best prediction in the data's stored units, and the variance of the
 * error over sigma2. */
ArfStatus regression_impute(Regression *regression, double *values, double *variances);

/* The standard deviations of some rows' one-step errors, given the unknowns; 0 for a gap that the
 * Kalman filter took. */
void regression_scales(const Regression *regression, size_t first, size_t count, double *scales);

/* The first row in which a column may differ from zero. It rises over the unknowns. */
size_t regression_begin(const Regression *regression, size_t j);

#endif
