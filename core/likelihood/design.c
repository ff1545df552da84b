#include "core/likelihood/design.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"
#include "core/math/vector.h"

Likelihood likelihood_from_squares(double squares, double count, double log_determinant) {
    const double sigma2 = squares / count;
    const double value = -0.5 * (count * (log(2 * M_PI * sigma2) + 1) + log_determinant);
    return isfinite(value) ? (Likelihood){value, sigma2} : (Likelihood){-INFINITY, NAN};
}

bool design_init(Design *design, const Data *data, size_t extra, bool restricted) {
    /* SCSS sums up to MAX_DIFFERENCES + MAX_SUMS times, but after MAX_DIFFERENCES differences. */
    const size_t stride = (data->n + MAX_SUMS + 7) / 8 * 8;
    *design = (Design){.m = -1,
                       .seasonal_lag = data->seasonal_lag,
                       .restricted = restricted,
                       .gap_count = data->gap_count,
                       .gaps = data->gaps,
                       .stride = stride,
                       .columns = vector_new(stride * (data->column_count + extra + 1)),
                       .sinusoids = malloc((data->column_count + 1) * sizeof(Sinusoid))};
    return design->columns && design->sinusoids;
}

void design_free(Design *design) {
    free(design->columns);
    free(design->sinusoids);
    *design = (Design){0};
}

static void append(Design *design, const double *levels, size_t n) {
    double *column = design_column(design, design->column_count++);
    vector_copy(levels, n, column);
    n = differencing_apply((Differencing){design->seasonal_lag, 0}, n, column);
    /* Each running sum would blow up what is left of the polynomials, so they go before it. */
    int k = design->k;
    for (; k < 0; k++) {
        detrend(design->polynomials + k, n, column);
        n = vector_difference(-1, n, column);
    }
    detrend(design->polynomials, vector_difference(k, n, column), column);
}

bool design_orthogonalize(Design *design, const ArfControl *control) {
    for (size_t j = 0; j + 1 < design->column_count; j++) {
        if (arf_should_stop(control)) {
            return false;
        }
        double *column = design_column(design, j);
        const double norm = sqrt(vector_dot(column, column, design->rows));
        if (design->restricted) {
            design->log_jacobian += log(norm);
            design->sinusoid_log_scale -= j < design->sinusoid_count ? log(norm) : 0;
        }
        vector_scale(norm > 0 ? 1 / norm : 0, design->rows, column);
        for (size_t i = j + 1; i < design->column_count; i++) {
            double *later = design_column(design, i);
            vector_add(-vector_dot(column, later, design->rows), column, design->rows, later);
        }
    }
    return true;
}

/* Lists the leading harmonics that are there whole. Differences only scale and shift them. */
static void find_sinusoids(Design *design, const Data *data) {
    const unsigned char *fates = data->fates[design->m];
    Sinusoid *next = design->sinusoids;
    design->sinusoid_count = 0;
    design->sinusoid_log_scale = 0;
    for (size_t j = 0; j < data->column_count && data->terms[j].kind == ARF_COSINE;) {
        const double angle = 2 * M_PI * (double)data->terms[j].index / data->terms[j].period;
        const size_t columns =
            j + 1 < data->column_count && data->terms[j + 1].kind == ARF_SINE ? 2 : 1;
        if (fates[j] == COLUMN_DROPPED || fates[j + columns - 1] == COLUMN_DROPPED) {
            return;
        }
        *next++ = (Sinusoid){cos(angle), sin(angle), columns};
        design->sinusoid_count = j += columns;
        const double seasonal =
            data->seasonal_lag > 0 ? fabs(2 * sin(data->seasonal_lag * angle / 2)) : 1;
        design->sinusoid_log_scale +=
            (double)columns * (design->k * log(2 * sin(angle / 2)) + log(seasonal));
    }
}

/* The trend's t^j differences to j! C(t, i) and lower terms, times the lag of a seasonal
 * difference. */
static double trend_log_scale(const Data *data, int m) {
    const int seasonal = data->seasonal_lag > 0;
    double total = 0;
    for (int degree = m + seasonal; degree < data->trend; degree++) {
        total += log((degree == 2 ? 2 : 1) * (seasonal ? data->seasonal_lag : 1));
    }
    return total;
}

bool design_set(Design *design, const Data *data, int m, int k, const ArfControl *control) {
    if (design->m == m && design->k == k) {
        return true;
    }
    design->m = m;
    design->k = k;
    design->rows = (size_t)((long)data->n - data->seasonal_lag - k);
    design->polynomials = (m > data_trend_terms(data) ? m : data_trend_terms(data)) - k;
    design->log_jacobian = design->restricted ? trend_log_scale(data, m) : 0;
    find_sinusoids(design, data);
    design->column_count = 0;
    for (size_t j = 0; j < data->column_count; j++) {
        if (data->fates[m][j] != COLUMN_DROPPED) {
            append(design, data->columns + j * data->n, data->n);
            design->log_jacobian += design->restricted ? log(data->column_units[j].scale) : 0;
        }
    }
    append(design, data->y, data->n);
    return design_orthogonalize(design, control);
}
