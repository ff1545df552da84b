/* Recursive least squares, by Givens rotations, takes the unknown start values and gaps out of the
 * whitened series one row at a time. A row in which a new unknown appears is used up by it. */
#include "core/likelihood/one_step/errors.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

/* Unknowns enter at a size near 1. Less than this is what rounding leaves of two that cancel. */
static const double NEGLIGIBLE = 1e-11;

INLINED void rotate(double cosine, double sine, double lead, size_t count, double *restrict kept,
                    double *restrict row) {
    for (size_t j = 0; j < count; j++) {
        const double upper = kept[j];
        kept[j] = cosine * upper + sine * row[j];
        row[j] -= lead * upper;
    }
}

/* Rotates a row, with the series at [unknowns], into the triangle. As in Gentleman (1973), the
 * triangle's rows are scaled to a unit diagonal, which holds their squared weights instead. So no
 * row waits for a square root. Returns the row's own squared weight, which is 0 if it is used up.
 */
INLINED double absorb(size_t unknowns, size_t active, double *triangle, double *row) {
    double weight = 1;
    for (size_t j = 0; j < active && weight > 0; j++) {
        double *kept = triangle + j * (unknowns + 1);
        const double lead = row[j];
        const double added = weight * lead * lead;
        if (added <= (kept[j] == 0 ? NEGLIGIBLE * NEGLIGIBLE : 0)) {
            continue;
        }
        const double inverse = 1 / (kept[j] + added);
        const double cosine = kept[j] * inverse;
        const double sine = weight * lead * inverse;
        kept[j] += added;
        rotate(cosine, sine, lead, active - j - 1, kept + j + 1, row + j + 1);
        rotate(cosine, sine, lead, 1, kept + unknowns, row + unknowns);
        weight *= cosine;
    }
    return weight;
}

/* A sum of logarithms, with one call of log for many factors. */
typedef struct {
    double sum, product;
} LogProduct;

INLINED void multiply(LogProduct *total, double factor) {
    total->product *= factor;
    if (!(total->product > 1e-100 && total->product < 1e100)) {
        total->sum += log(total->product);
        total->product = 1;
    }
}

/* `triangle` is of zeros, with a spare row. Returns false if the call was stopped. */
INLINED bool absorb_rows(const Regression *regression, size_t unknowns, double *restrict triangle,
                         OneStepErrors *errors) {
    enum { PIECE = 256 };
    const Innovations *innovations = &regression->innovations;
    const long offset =
        differencing_offset(innovations_differencing(innovations)) - (long)innovations->starts;
    const double *series = regression_column(regression, regression->size - 1);
    double *row = triangle + unknowns * (unknowns + 1);
    LogProduct determinant = {0, 1};
    size_t active = 0;
    size_t count = 0;
    for (size_t first = 0; first < innovations->past; first += PIECE) {
        double scales[PIECE];
        const size_t length = size_min(PIECE, innovations->past - first);
        regression_scales(regression, first, length, scales);
        for (size_t r = first; r < first + length; r++) {
            while (active < unknowns && regression_begin(regression, active) <= r) {
                active++;
            }
            const double scale = scales[r - first];
            if (scale == 0) {
                continue;
            }
            multiply(&determinant, scale);
            for (size_t j = 0; j < active; j++) {
                row[j] = regression_column(regression, j)[r];
            }
            row[unknowns] = series[r];
            const double shrink = sqrt(absorb(unknowns, active, triangle, row));
            const long t = (long)r + offset;
            if (shrink > 0 && t >= 0) {
                count++;
                errors->standardized[t] = shrink * row[unknowns];
                if (errors->scales) {
                    errors->scales[t] = scale / shrink;
                }
            }
        }
        if (arf_should_stop(regression->control)) {
            return false;
        }
    }
    for (size_t j = 0; j < unknowns; j++) {
        multiply(&determinant, sqrt(triangle[j * (unknowns + 1) + j]));
    }
    errors->count = count;
    errors->log_determinant = 2 * (determinant.sum + log(determinant.product));
    return true;
}

/* Most evaluations have no unknown, or only the level. */
VECTORIZED static bool absorb_all(const Regression *regression, double *triangle,
                                  OneStepErrors *errors) {
    switch (regression->first_trend) {
    case 0:
        return absorb_rows(regression, 0, triangle, errors);
    case 1:
        return absorb_rows(regression, 1, triangle, errors);
    default:
        return absorb_rows(regression, regression->first_trend, triangle, errors);
    }
}

ArfStatus one_step_errors(const Regression *regression, OneStepErrors *errors) {
    const size_t unknowns = regression->first_trend;
    double *triangle = calloc((unknowns + 1) * (unknowns + 1), sizeof(double));
    if (!triangle) {
        return ARF_NO_MEMORY;
    }
    vector_fill(errors->standardized, regression->data->n, NAN);
    vector_fill(errors->scales, errors->scales ? regression->data->n : 0, NAN);
    const bool finished = absorb_all(regression, triangle, errors);
    free(triangle);
    return finished ? ARF_OK : ARF_STOPPED;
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
