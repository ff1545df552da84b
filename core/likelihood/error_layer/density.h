/* The log density of one-step errors under an error model, and its derivatives. */
#ifndef CORE_LIKELIHOOD_ERROR_LAYER_DENSITY_H
#define CORE_LIKELIHOOD_ERROR_LAYER_DENSITY_H

#include <stddef.h>

#include "core/math/lanes.h"
#include "core/model/error_model.h"

typedef struct {
    const double *errors; /* NaN where there is none. Such a row is passed over. */
    size_t n;
    double least_variance; /* Of the first error. */
} ErrorSeries;

/* Writes h_t for each row, or NaN, and returns that of the next error. Under GARCH the first is the
 * mean square of the first 50 errors. */
double error_variances(const ArfErrorModel *model, ErrorSeries series, double *variances);

/* Each row's term of the log density, or 0. */
void error_log_densities(const ArfErrorModel *model, ErrorSeries series, double *terms);

/* By omega, alpha, beta, 1 / df and the centre. */
typedef struct {
    double value;
    double gradient[ARF_ERROR_PARAMETERS];
    double hessian[ARF_ERROR_PARAMETERS][ARF_ERROR_PARAMETERS];
} ErrorDensity;

/* For errors of which none is NaN. */
ErrorDensity error_density(const ArfErrorModel *model, ErrorSeries series);

/* An error model in each lane, for that lane's errors times `scale`. All are of one kind. */
typedef struct {
    Lanes scale, least_variance, omega, alpha, beta, df, centre;
    ArfVariance variance;
    ArfDistribution distribution;
} LaneModels;

void lane_models_set(LaneModels *models, size_t lane, const ArfErrorModel *model, double scale,
                     double least_variance);

/* What each lane's model gains over normal errors of one variance, but for a term that depends only
 * on the model and on n. */
void error_lane_gains(const LaneModels *models, const Lanes *errors, size_t n, Lanes *gains);

#endif
