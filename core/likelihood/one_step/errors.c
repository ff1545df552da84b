/* Recursive least squares, by Givens rotations, takes the unknown start values and gaps out of the
 * whitened series one row at a time. A row in which a new unknown appears is used up by it. */
#include "core/likelihood/one_step/errors.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

/* Unknowns enter at a size near 1. Less than this is what rounding leaves of two that cancel. */
static const double NEGLIGIBLE = 1e-11;

VECTORIZED static void rotate(double cosine, double sine, size_t count, double *restrict kept,
                              double *restrict row) {
    for (size_t j = 0; j < count; j++) {
        const double upper = kept[j];
        kept[j] = cosine * upper + sine * row[j];
        row[j] = cosine * row[j] - sine * upper;
    }
}

/* Rotates a row, with the series at [unknowns], into the triangle. Returns the ratio of the
 * standardised error to the raw one, which is 0 if the row is used up. */
static double absorb(size_t unknowns, size_t active, double *triangle, double *row) {
    double shrink = 1;
    for (size_t j = 0; j < active && shrink > 0; j++) {
        double *kept = triangle + j * (unknowns + 1);
        if (fabs(row[j]) <= (kept[j] == 0 ? NEGLIGIBLE : 0)) {
            continue;
        }
        const double length = sqrt(kept[j] * kept[j] + row[j] * row[j]);
        const double cosine = kept[j] / length;
        const double sine = row[j] / length;
        rotate(cosine, sine, active - j, kept + j, row + j);
        rotate(cosine, sine, 1, kept + unknowns, row + unknowns);
        shrink *= cosine;
    }
    return shrink;
}

/* A sum of logarithms, with one call of log for many factors. */
typedef struct {
    double sum, product;
} LogProduct;

static void multiply(LogProduct *total, double factor) {
    total->product *= factor;
    if (!(total->product > 1e-100 && total->product < 1e100)) {
        total->sum += log(total->product);
        total->product = 1;
    }
}

ArfStatus one_step_errors(const Regression *regression, OneStepErrors *errors) {
    const Innovations *innovations = &regression->innovations;
    const size_t unknowns = regression->first_trend;
    double *triangle = calloc((unknowns + 1) * (unknowns + 1), sizeof(double));
    if (!triangle) {
        return ARF_NO_MEMORY;
    }
    double *row = triangle + unknowns * (unknowns + 1);
    vector_fill(errors->standardized, regression->data->n, NAN);
    vector_fill(errors->scales, errors->scales ? regression->data->n : 0, NAN);
    errors->count = 0;
    LogProduct scales = {0, 1};
    size_t active = 0;
    size_t r = 0;
    for (; r < innovations->past && (r % 64 > 0 || !arf_should_stop(regression->control)); r++) {
        while (active < unknowns && regression_begin(regression, active) <= r) {
            active++;
        }
        const double scale = regression_scale(regression, r);
        if (scale == 0) {
            continue;
        }
        multiply(&scales, scale);
        for (size_t j = 0; j < active; j++) {
            row[j] = regression_column(regression, j)[r];
        }
        row[unknowns] = regression_column(regression, regression->size - 1)[r];
        const double shrink = absorb(unknowns, active, triangle, row);
        const long t = (long)r - (long)innovations->starts +
                       differencing_offset(innovations_differencing(innovations));
        if (shrink > 0 && t >= 0) {
            errors->count++;
            errors->standardized[t] = row[unknowns];
            if (errors->scales) {
                errors->scales[t] = scale / shrink;
            }
        }
    }
    for (size_t j = 0; j < unknowns; j++) {
        multiply(&scales, triangle[j * (unknowns + 1) + j]);
    }
    errors->log_determinant = 2 * (scales.sum + log(scales.product));
    free(triangle);
    return r == innovations->past ? ARF_OK : ARF_STOPPED;
}

ArfStatus residuals_of_model(const Data *data, const ArfModel *model, const ArfControl *control,
                             double *residuals, ArfError *error) {
    Process process;
    Regression regression;
    process_expand(model, &process);
    ArfStatus status = regression_init(&regression, data, &process, (Ahead){0}, control, error);
    if (status == ARF_OK) {
        status = one_step_errors(&regression, &(OneStepErrors){.standardized = residuals});
    }
    if (status == ARF_OK) {
        vector_scale(data->units.scale, data->n, residuals);
    }
    regression_free(&regression);
    return status;
}
