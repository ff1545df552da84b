/* A causal filter with given weights, by Fourier transforms. */
#ifndef CORE_MATH_CONVOLUTION_H
#define CORE_MATH_CONVOLUTION_H

#include "core/math/fourier.h"

typedef struct {
    size_t count;
    Fourier fourier;
    double *gain; /* The weights' transform: its real parts, and then its imaginary ones. */
} Convolution;

/* For `count` values and weights. False if memory is short. Free it in either case. */
bool convolution_init(Convolution *convolution, size_t count);
void convolution_free(Convolution *convolution);

void convolution_set(Convolution *convolution, const double *weights);

/* x[t] becomes sum_j weights[j] x[t - j], where zeros lie before x[0]. */
void convolution_apply(Convolution *convolution, double *x);

#endif
