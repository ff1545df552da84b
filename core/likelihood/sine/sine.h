/* The exact likelihood of plain ARFIMA processes in the sine basis, several at once. After one
 * transform of the series, its cost grows only with log n. */
#ifndef CORE_LIKELIHOOD_SINE_SINE_H
#define CORE_LIKELIHOOD_SINE_SINE_H

#include "core/likelihood/sine/pass.h"

typedef struct Sine Sine;

/* For n values with so many gaps and terms of the mean. It has no columns where the sine basis does
 * not serve. */
BandLimits sine_limits(const Process *largest, size_t n, size_t columns);

/* For the designs of one series, and processes of one order. NULL if memory is short. Nothing is
 * allocated after this. */
Sine *sine_new(BandLimits limits);
void sine_free(Sine *sine);

/* For any orders and columns up to these. */
size_t sine_most_memory(int p, int q, size_t n, size_t columns);

/* The most that a value may be off, for n values. */
double sine_tolerance(SineAccuracy accuracy, size_t n);

/* The differences to take for a model, out of m. */
int sine_differences(const ArfModel *model, size_t n, int m);

typedef struct {
    SineAccuracy accuracy; /* To compute with. */
    SineAccuracy wanted;   /* A value that may fall short of this one is NaN. */
    size_t width;          /* Of the vectors, at most vector_width(). */
} SineRequest;

/* For 1 to LANE_COUNT processes. */
void sine_likelihoods(Sine *sine, SineRequest request, const Design *design,
                      const Process *processes, size_t count, const ArfControl *control,
                      Likelihood *results);

#endif
