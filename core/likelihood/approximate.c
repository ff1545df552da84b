#include "core/likelihood/approximate.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"
#include "core/math/periodogram.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

static const Likelihood FAILED = {-INFINITY, NAN};

bool whittle_prepare(const Design *base, Spectrum *spectrum) {
    const size_t n = base->rows;
    spectrum_free(spectrum);
    double *power = periodogram(design_series(base), n);
    const bool ready = power && spectrum_init(spectrum, (n - 1) / 2);
    for (size_t j = 1; ready && j <= spectrum->count; j++) {
        spectrum_set_frequency(spectrum, j - 1, 2 * M_PI * (double)j / (double)n, power[j]);
    }
    free(power);
    return ready;
}

Likelihood whittle_likelihood(const Design *base, const Process *process, Spectrum *spectrum) {
    const double n = (double)base->rows;
    const double total = spectrum_compare(spectrum, process, process->d - base->m);
    return likelihood_from_squares(total * n / (double)spectrum->count, n, 0);
}

/* Sets `work` to the truncated (1 - B)^d of the trend, the other mean columns and the series. */
static bool truncate_columns(const Design *base, double d, const ArfControl *control, Design *work,
                             Filter *filter) {
    const size_t trend = (size_t)base->polynomials;
    work->m = work->k = work->polynomials = 0;
    work->rows = base->rows;
    work->column_count = trend + base->column_count;
    detrend_basis(base->rows, base->polynomials, 0, base->rows, work->stride, work->columns);
    for (size_t j = 0; j < work->column_count; j++) {
        if (arf_should_stop(control)) {
            return false;
        }
        if (j >= trend) {
            vector_copy(design_column(base, j - trend), base->rows, design_column(work, j));
        }
        filter_difference(filter, d, base->rows, design_column(work, j));
    }
    return true;
}

/* The exact ARMA likelihood with the MA polynomial (1 - B)^sums theta(B): that of the running sums,
 * with a polynomial integrated out. */
static Likelihood arma_likelihood(const Process *process, int sums, const ArfControl *control,
                                  Design *work, FilterWork *filter) {
    for (int i = 1; i <= sums; i++) {
        for (size_t j = 0; j < work->column_count; j++) {
            vector_difference(-1, work->rows, design_column(work, j));
            detrend(i, work->rows + 1, design_column(work, j));
        }
        work->rows++;
    }
    work->m = work->polynomials = sums;
    Process arma = *process;
    arma.d = 0;
    return design_orthogonalize(work, control) ? filter_likelihood(work, &arma, control, filter)
                                               : FAILED;
}

Likelihood scss_likelihood(const Design *base, const Process *process, const ArfControl *control,
                           Design *work, FilterWork *filter) {
    const int k = (int)floor(process->d + 0.5);
    return truncate_columns(base, process->d - k, control, work, filter_of(filter))
               ? arma_likelihood(process, base->m - k, control, work, filter)
               : FAILED;
}

Likelihood css_likelihood(const Design *base, const Process *process, const ArfControl *control,
                          Design *work, FilterWork *filter) {
    return truncate_columns(base, process->d, control, work, filter_of(filter))
               ? arma_likelihood(process, 0, control, work, filter)
               : FAILED;
}

Likelihood gmd_criterion(const Design *base, const Process *process, int lags,
                         const ArfControl *control, Design *work, Filter *filter) {
    const size_t n = base->rows;
    if (!truncate_columns(base, process->d, control, work, filter)) {
        return FAILED;
    }
    double inverse[ARF_MAX_ORDER];
    polynomial_negate(process->q, process->ma, inverse);
    for (size_t j = 0; j < work->column_count; j++) {
        polynomial_multiply(process->p, process->ar, 0, n, design_column(work, j));
        polynomial_divide(process->q, inverse, 0, n, design_column(work, j));
    }
    if (!design_orthogonalize(work, control)) {
        return FAILED;
    }
    const double *errors = design_series(work);
    const double squares = vector_dot(errors, errors, n);
    double total = 0;
    for (size_t lag = 1; lag <= (size_t)lags; lag++) {
        if (arf_should_stop(control)) {
            return FAILED;
        }
        const double correlation = vector_dot(errors, errors + lag, n - lag) / squares;
        total += correlation * correlation;
    }
    return isfinite(total) ? (Likelihood){-0.5 * (double)n * total, squares / (double)n} : FAILED;
}
