#include "core/likelihood/sine/coefficients.h"

#include "core/math/detrend.h"
#include "core/math/vector.h"

enum { PIECE = 128 };

size_t coefficients_length(size_t rows, size_t columns) {
    return columns * (rows + 3);
}

static const double *column_of(const Design *design, size_t j, double *scratch) {
    if (j < design->gap_count) {
        for (size_t t = 0; t < design->rows; t++) {
            scratch[t] = differencing_indicator(design_differencing(design), design->gaps[j], t);
        }
        return scratch;
    }
    const size_t degree = j - design->gap_count;
    if (degree >= (size_t)design->polynomials) {
        return design_column(design, degree - (size_t)design->polynomials);
    }
    for (size_t first = 0; first < design->rows; first += PIECE) {
        double basis[MAX_POLYNOMIALS][PIECE];
        const size_t count = size_min(PIECE, design->rows - first);
        detrend_basis(design->rows, (int)degree + 1, first, count, PIECE, (double *)basis);
        vector_copy(basis[degree], count, scratch + first);
    }
    return scratch;
}

bool coefficients_set(Coefficients *coefficients, const Design *design, Chirp *transform,
                      const ArfControl *control) {
    const size_t n = coefficients->n = design->rows + 1;
    const size_t count = coefficients->column_count = design_size(design);
    /* The series comes last and needs no scratch, so its own room serves until then. */
    double *scratch = coefficients_from(coefficients, count - 1, 0);

    for (size_t j = 0; j < count; j++) {
        if (arf_should_stop(control)) {
            return false;
        }
        double *const out[2] = {coefficients_from(coefficients, j, 0),
                                coefficients_from(coefficients, j, 1)};
        sine_transform(transform, n, column_of(design, j, scratch), out);
    }
    return true;
}
