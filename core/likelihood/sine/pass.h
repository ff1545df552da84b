/* One pass over the bands, for as many processes as half a vector has lanes. pass/ holds its
 * arithmetic, which is compiled once for each vector level. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_H
#define CORE_LIKELIHOOD_SINE_PASS_H

#include "core/likelihood/sine/bands.h"
#include "core/model/process.h"

enum { SINE_MAX_ORDER = 3, SINE_MAX_COLUMNS = 16, SINE_WORK_BYTES = 5200 * 64 };

typedef struct {
    double log_determinant, squares;
    /* How far the terms that cancel exceed what is left of them: in the determinant, in the sum of
     * squares, and in the correction's corner. The first is infinite where the pass has failed. */
    double determinant_growth, squares_growth, corner_growth;
} SineTerms;

typedef struct {
    Bands *bands;
    int k;
    size_t integrated; /* So many of the first columns. */
    const Process *processes;
    size_t count;
    void *work; /* Aligned for any vector. */
    SineTerms *terms;
} SinePass;

void sine_pass_2(const SinePass *pass);
void sine_pass_4(const SinePass *pass);
void sine_pass_8(const SinePass *pass);

#endif
