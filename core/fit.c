/* The memory of a fit. The fit itself is in analyses/single.c. */
#include "core/fit.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/data.h"
#include "core/math/vector.h"

/* The filter, the peaks and the rest that does not grow with the series. */
enum { FIXED_BYTES = 1 << 20, CHUNK_BYTES = 20000 };

void arf_fit_free(ArfFit *fit) {
    if (fit) {
        free(fit->mean.season); /* The regressors' estimates follow the season's. */
        free(fit->profile.d);
        free(fit->profile.log_likelihood);
        free(fit->surface.x);
        free(fit->surface.y);
        free(fit->surface.log_likelihood);
        free(fit->residuals);
        free(fit->fitted);
        free(fit->differenced);
        free(fit->diagnostics.acf);
        free(fit->imputed);
        *fit = (ArfFit){0};
    }
}

size_t arf_fit_memory(const ArfSeries *series, const ArfSettings *settings) {
    size_t gaps = 0;
    for (size_t t = 0; t < series->n; t++) {
        gaps += isnan(series->values[t]) != 0;
    }
    /* A series past these limits is refused before anything is allocated. */
    const size_t n = size_max(series->n, 1);
    gaps = gaps > ARF_MAX_MISSING || gaps * n > ARF_MAX_MISSING_CELLS ? 0 : gaps;
    size_t columns = series->regressor_count + season_column_count(settings);
    columns = columns * n > ARF_MAX_MEAN_CELLS ? 0 : columns;

    /* Arrays of n values: while the likelihood is maximised, and then in the regression. */
    const size_t p = (size_t)settings->model.p;
    const size_t q = (size_t)settings->model.q;
    const size_t spectral = settings->method == ARF_WHITTLE ? 16 : (p + q > 0 ? 3 : 0);
    const size_t estimating = 3 * (columns + 1) + 4 + spectral;
    const size_t describing =
        2 * (columns + 1) + gaps + q + 2 * p + 8 + (settings->include ? 4 : 0);
    const size_t width = gaps + columns + p + q + 10;
    return FIXED_BYTES + width * CHUNK_BYTES +
           sizeof(double) * (n * size_max(estimating, describing) + 2 * width * width);
}
