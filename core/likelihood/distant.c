#include "core/likelihood/distant.h"

#include <cblas.h>
#include <math.h>

#include "core/math/detrend.h"
#include "core/math/vector.h"

void distant_start(Distant *distant, Filter *filter, const double *after, size_t count) {
    if (count != distant->count) {
        distant->count = count;
        detrend_basis(count, DISTANT_TERMS, 0, count, FILTER_CHUNK, (double *)distant->polynomials);
        for (size_t i = 0; i < DISTANT_TERMS; i++) {
            vector_scale(1 / sqrt((double)count), count, distant->polynomials[i]);
        }
    }
    distant->rates = filter_rate_count(filter);
    for (size_t k = 0; k < distant->rates; k++) {
        double response[FILTER_CHUNK];
        FilterState state = {0};
        state.sums[k] = 1;
        filter_run(filter, 0, count, response, &state);
        vector_multiply(response, after, count, response);
        distant->decay[k] = state.sums[k];
        for (size_t i = 0; i < DISTANT_TERMS; i++) {
            distant->moments[i][k] = vector_dot(distant->polynomials[i], response, count);
        }
    }
}

void distant_column(const Distant *distant, FilterState *state, double *moments) {
    const size_t rates = filter_living_rates(distant->rates, state);
    for (size_t i = 0; i < DISTANT_TERMS; i++) {
        moments[i] = vector_dot(distant->moments[i], state->sums, rates);
    }
    vector_multiply(state->sums, distant->decay, rates, state->sums);
}

void distant_split(const Distant *distant, double *columns, size_t stride, size_t column_count,
                   double *moments) {
    const double *basis = (const double *)distant->polynomials;
    const int rows = (int)distant->count;
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, DISTANT_TERMS, (int)column_count, rows, 1,
                basis, FILTER_CHUNK, columns, (int)stride, 0, moments, DISTANT_TERMS);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, (int)column_count, DISTANT_TERMS,
                -1, basis, FILTER_CHUNK, moments, DISTANT_TERMS, 1, columns, (int)stride);
}
