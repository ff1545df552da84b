/* The error model that suits given one-step errors best, by Newton's method in a box.
 *
 * The coordinates are omega less its floor, alpha, beta / (1 - alpha), 1 / df and the centre. So
 * alpha + beta = 1 is a face of the box. The floor keeps the scale of every error above that of the
 * data's rounding, without which a run of equal values would have an infinite likelihood. */
#ifndef CORE_LIKELIHOOD_ERROR_LAYER_MAXIMIZE_H
#define CORE_LIKELIHOOD_ERROR_LAYER_MAXIMIZE_H

#include "core/likelihood/error_layer/density.h"
#include "core/math/matrix.h"

typedef struct {
    ArfErrorModel given; /* Completed, and NaN where free. */
    ErrorSeries series;  /* With none missing, and a typical size near 1. */
    double lower[ARF_ERROR_PARAMETERS], upper[ARF_ERROR_PARAMETERS]; /* Equal where fixed. */
} ErrorProblem;

typedef struct {
    double x[ARF_ERROR_PARAMETERS];
    double value;
} ErrorPoint;

ErrorProblem error_problem(const ArfErrorModel *settings, ErrorSeries series);
ArfErrorModel error_model_at(const ErrorProblem *problem, const double *x);

/* Moves the point to the local maximum above it. */
void error_maximize(const ErrorProblem *problem, ErrorPoint *point);

/* Replaces the point by the best of the maxima above some fixed starts, if that is higher. */
void error_search(const ErrorProblem *problem, ErrorPoint *point);

/* The inverse of minus the Hessian over the coordinates that are free and inside the box, with
 * zeros for the others. False if it is not positive definite. */
bool error_covariance(const ErrorProblem *problem, const double *x, Matrix *covariance);

#endif
