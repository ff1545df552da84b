/* Climbing from one point to the local maximum above it. */
#ifndef CORE_ESTIMATE_CLIMB_H
#define CORE_ESTIMATE_CLIMB_H

#include "core/estimate/space.h"
#include "core/math/matrix.h"

enum { MAX_PEAKS = 32 };

/* A log-likelihood over a space. */
typedef struct {
    double (*height)(void *context, const ArfModel *model);
    void *context;
    const Space *space;
    double size; /* The number of observations, which sets the rounding error. */
} Terrain;

/* -infinity at a point that is not admissible. */
double terrain_at(const Terrain *terrain, const double *x);

typedef struct {
    double x[ARF_MAX_PARAMETERS];
    double value;
    bool converged;
    bool settled; /* The curvature was measured here, and not merely built up on the way. */
    bool definite;
    Matrix curvature; /* Minus the Hessian. */
} Peak;

typedef struct {
    int count;
    Peak at[MAX_PEAKS]; /* Highest first. */
} Peaks;

/* Keeps the order, and the higher of two that are the same. The lowest goes if there is no room. */
void peaks_add(Peaks *peaks, int dimension, const Peak *peak);

typedef struct {
    double tolerance;   /* Stop when less than this is left to gain. */
    double floor;       /* Give up when this height is far out of reach. */
    const Peaks *known; /* Give up on reaching one of these. May be NULL. */
} ClimbRules;

/* Starts from peak->x, with its value and a guess at its curvature. False if it gave up. */
bool climb(const Terrain *terrain, ClimbRules rules, Peak *peak);

#endif
