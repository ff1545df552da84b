/* The least-squares fit of one sinusoid to residuals. */
#ifndef CORE_DETECT_HARMONIC_H
#define CORE_DETECT_HARMONIC_H

#include "core/detect/residual_series.h"

typedef struct {
    double frequency;
    double cosine, sine; /* The coefficients of cos(frequency t) and sin(frequency t). */
    double explained;    /* The sum of squares. */
} Harmonic;

/* Gaps are taken to fall evenly over the phases. */
Harmonic harmonic_fit(const ResidualSeries *residuals, double frequency);

void harmonic_remove(ResidualSeries *residuals, Harmonic harmonic);

#endif
