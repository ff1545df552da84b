/* The autocovariances of differenced processes, one in each lane, in the form that Schur's
 * recursion takes. docs/likelihood.md derives it.
 *
 * Past the polynomials they obey gamma(h) = sum_i ar_i gamma(h - lag_i) + c(h), where c is a sum of
 * exponentials. So the whole sequence, and any sum of its shifts, is a `window` of its next values
 * and the amplitudes of those exponentials at the lag after them. */
#ifndef CORE_LIKELIHOOD_COVARIANCE_H
#define CORE_LIKELIHOOD_COVARIANCE_H

#include "core/likelihood/differencing.h"
#include "core/likelihood/quadrature.h"
#include "core/model/process.h"

typedef struct {
    Lanes variance;
    Lanes ar[PROCESS_MAX_TERMS];
    int p;
    int lags[PROCESS_MAX_TERMS];
    size_t window, rates;
    bool coarse;
    double decay[QUADRATURE_MAX_RATES];
    Lanes *sequence; /* Lags 1 to `window`, and then the amplitudes. */
} Covariances;

typedef struct CovarianceWork CovarianceWork;

/* The longest window that these orders need, with any differencing. */
size_t covariance_longest_window(const Process *largest);
size_t covariance_memory(const Process *largest);

/* NULL if memory is short. Release with free(). */
CovarianceWork *covariance_new(const Process *largest);

typedef struct {
    /* The window has room before its last lags for the differencing operator, and is a multiple of
     * LANE_COUNT long. */
    bool padded;
    bool coarse; /* By the coarse rule, which needs every d - k above -0.8. */
} CovarianceForm;

/* For 1 to LANE_COUNT processes of one order, differenced alike, with `rows` values. The result
 * lives in the workspace. A lane that is not stationary is NaN. */
const Covariances *covariance_compute(CovarianceWork *work, const Process *processes, size_t count,
                                      Differencing differencing, size_t rows, CovarianceForm form);

#endif
