/* Cheap stand-ins for the likelihood, which say where to look. They never decide a result. */
#ifndef CORE_ESTIMATE_GUIDE_H
#define CORE_ESTIMATE_GUIDE_H

#include "core/estimate/climb.h"
#include "core/likelihood/objective.h"

typedef struct {
    int k; /* The differences that the series took. */
    Spectrum spectrum;
    double *weights; /* The Fourier frequencies in each bin. */
} Bins;

typedef struct {
    double guess; /* At d in fractional noise, from the first autocorrelation. */
    double size;
    size_t count; /* 0 for a model with no AR or MA terms, which needs only the guess. */
    Bins *members;
    double *work;
} Guide;

/* Call this before the objective has a bound: it borrows the designs. */
ArfStatus guide_init(Guide *guide, Objective *objective, int order);
void guide_free(Guide *guide);

/* Whittle's log-likelihood on a binned periodogram of the least differenced series. Its cost grows
 * only with log n. A Terrain's height, with the guide as its context. */
double guide_height(void *context, const ArfModel *model);

/* The Fisher information about d alone, in n observations. */
double guide_d_information(double n);

/* Sets the peak's curvature to the Fisher information at its point. */
void guide_information(Guide *guide, const Space *space, Peak *peak);

#endif
