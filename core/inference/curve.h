/* The profile log-likelihood of d, as a function that remembers what it has computed. */
#ifndef CORE_INFERENCE_CURVE_H
#define CORE_INFERENCE_CURVE_H

#include "core/inference/branches.h"

enum { CURVE_MAX_DEGREE = 32 };

typedef struct {
    ArfModel model;
    double value;
    bool compared; /* With its neighbours, since it last changed. */
} CurvePoint;

typedef struct {
    Estimation *estimation;
    size_t count, capacity;
    CurvePoint *points; /* The estimation's modes come first. */
    size_t mode_count;
    double tolerance;
    Branches *branches; /* NULL where only d is free. */
    long effort;        /* The evaluations that are left for comparing neighbours. */
    CurvePoint highest;
    int degree; /* Of the interpolant on [from, to]; 0 where there is none. */
    double from, to;
    double places[CURVE_MAX_DEGREE + 1], nodes[CURVE_MAX_DEGREE + 1];
} Curve;

/* For a finished estimation with d free. False if memory is short. */
bool curve_init(Curve *curve, Estimation *estimation);
void curve_free(Curve *curve);

/* Tries to cover a range with a Chebyshev interpolant, good to 1e-6. It fails, harmlessly, where
 * modes cross or the bound is near. */
void curve_interpolate(Curve *curve, double from, double to);

/* -infinity above the bound. A LineFunction, with the curve as its argument. */
double curve_at(double d, void *argument);

/* The same for many values of d, which is quicker than one at a time. */
void curve_values(Curve *curve, const double *d, size_t count, double *values);

/* The highest value from `edge` up (side 1) or down (side -1), away from the estimate. */
double curve_highest(Curve *curve, double edge, double side);

#endif
