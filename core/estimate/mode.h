/* A function to maximise over the box of a reparametrisation, and its local maxima. */
#ifndef CORE_ESTIMATE_MODE_H
#define CORE_ESTIMATE_MODE_H

#include "core/estimate/reparam.h"

enum { MAX_MODES = 32 };

/* A log-likelihood. It has `values`, or else `gradient`. */
typedef struct {
    void (*values)(void *context, const ArfModel *models, size_t count, double *values);
    /* Returns the value. `gradient` is by the parameters' numbers, and may be NULL. */
    double (*gradient)(void *context, const ArfModel *model, double *gradient);
    void *context;
    const Reparam *reparam;
    double size; /* The number of observations, which sets the rounding error. */
} Maximand;

typedef double Point[ARF_MAX_PARAMETERS];

/* -infinity at a point that is not admissible. */
void maximand_values(const Maximand *maximand, Point *points, size_t count, double *values);
double maximand_at(const Maximand *maximand, const double *x);

typedef struct {
    Point x;
    double value;
    bool coarse; /* It is a maximum of coarse values. */
    bool converged;
    bool polished; /* The curvature was measured here, and not merely built up on the way. */
    bool definite;
    Matrix curvature; /* Minus the Hessian. */
} Mode;

void mode_copy(int dimension, const Mode *from, Mode *to);

/* Whether a search that has come to x will end at this mode. */
bool mode_attracts(int dimension, const Mode *mode, const double *x);

/* Of a polished mode's parameters, by number, with those at an active bound held there. False if
 * the Hessian is not negative definite. */
bool mode_covariance(const Reparam *reparam, const Mode *mode, Matrix *covariance);

typedef struct {
    int count;
    Mode at[MAX_MODES]; /* Highest first. */
} Modes;

/* Keeps the order, and the higher of two that are the same. The lowest goes if there is no room. */
void modes_add(Modes *modes, int dimension, const Mode *mode);
void modes_remove(Modes *modes, int dimension, int place);

/* How the maximum over the other coordinates moves with d, which is coordinate 0: -I_oo^-1 I_od for
 * the information I. Coordinates that are `held` do not move; that may be NULL. Sets *log_volume to
 * Laplace's integral over the moving coordinates, for a peak of height 1. False if I_oo is not
 * positive definite. */
bool mode_tangent(const Reparam *reparam, const Matrix *information, const bool *held,
                  double *tangent, double *log_volume);

#endif
