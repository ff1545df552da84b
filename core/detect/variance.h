/* How far a changing variance widens the interval for d. */
#ifndef CORE_DETECT_VARIANCE_H
#define CORE_DETECT_VARIANCE_H

#include "core/detect/residual_series.h"

typedef struct {
    double ratio;     /* The robust variance of d over the usual one. */
    double std_error; /* Of that ratio about 1, if the errors are independent. */
} VarianceRatio;

VarianceRatio variance_ratio(const ResidualSeries *residuals);

#endif
