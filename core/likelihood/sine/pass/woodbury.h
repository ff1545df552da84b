/* From the sums over the frequencies and the correction, to the likelihood's terms.
 *
 * The sums make a symmetric matrix, whose rows are
 *
 *     the u | the v | as many again | the design's columns.
 *
 * Eliminating the first three kinds in turn adds the correction to the covariance matrix, a term at
 * a time. That gives its determinant, and leaves the products of the columns under its inverse. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_WOODBURY_H
#define CORE_LIKELIHOOD_SINE_PASS_WOODBURY_H

#include <math.h>
#include <string.h>

#include "core/likelihood/sine/pass/correction.h"
#include "core/likelihood/sine/pass/sums.h"

enum { MAX_SIZE = RULE_MAX_POLES + 2 * SINE_MAX_ORDER + SINE_MAX_COLUMNS, BLOCK = 4 };

typedef struct {
    const Rule *rule;
    size_t p, columns;
    size_t integrated; /* So many of the first columns. */
    Sums sums;
    Correction correction;
    Lanes matrix[MAX_SIZE * (MAX_SIZE + 1) / 2];
    /* The results, in both lanes of each process. */
    Lanes log_determinant, squares, determinant_growth, squares_growth, corner_growth;
} Woodbury;

/* The lower triangle, by rows. */
TARGET INLINED Lanes *row_of(Lanes *matrix, size_t i) {
    return matrix + i * (i + 1) / 2;
}

/* u_i - u_k = (x_k - x_i) u_i u_k, so the product of two poles is a mean of those of the neighbours
 * between them. A difference of sums against single poles would cancel. */
TARGET INLINED void set_pole_rows(const Rule *rule, const Sums *sums, Lanes *matrix) {
    const size_t poles = rule->pole_count;
    const double *x = rule->poles;
    Lanes steps[RULE_MAX_POLES];
    const double *reciprocals = rule->reciprocals;
    for (size_t k = 0; k < poles; reciprocals += k++) {
        Lanes *row = row_of(matrix, k);
        Lanes sum = {0};
        for (size_t i = k; i-- > 0;) {
            sum += steps[i];
            row[i] = sum * reciprocals[i];
        }
        row[k] = sums->squares[k];
        steps[k] = sums->neighbours[k] * (x[k + (k + 1 < poles)] - x[k]);
    }
}

/* The corner need have no inverse. So p more rows follow the v, and make [G, I; I, -corner] of
 * their products G. */
TARGET INLINED void set_border(const Sums *sums, const Correction *correction, size_t poles,
                               size_t p, size_t columns, Lanes *matrix) {
    memset(row_of(matrix, poles), 0,
           (size_t)(row_of(matrix, poles + 2 * p + columns) - row_of(matrix, poles)) *
               sizeof(Lanes));
    for (size_t l = 0; l < p; l++) {
        Lanes *row = row_of(matrix, poles + p + l) + poles;
        memcpy(row_of(matrix, poles + l), sums->with_u[l], poles * sizeof *row);
        row[l] = ONES;
        for (size_t m = 0; m <= l; m++) {
            row_of(matrix, poles + l)[poles + m] = sums->with_v[l][m];
            row[p + m] = -correction->corner[l][m];
        }
    }
    for (size_t j = 0; j < columns; j++) {
        Lanes *row = row_of(matrix, poles + 2 * p + j);
        memcpy(row, sums->with_u[p + j], poles * sizeof *row);
        memcpy(row + poles, sums->with_v[p + j], p * sizeof *row);
    }
}

/* Eliminates `width` rows from `first` on. Those below `poles` have the inverse of their weight
 * added, and their pivots are multiplied by it, which serves a weight of 0 too. */
TARGET INLINED void eliminate(Lanes *matrix, size_t size, size_t first, size_t width,
                              const Lanes *weights, size_t poles, Lanes *pivots) {
    Lanes factors[BLOCK];
    Lanes leading[BLOCK][BLOCK];
    Lanes scaled[MAX_SIZE][BLOCK];
    for (size_t a = 0; a < width; a++) {
        const size_t i = first + a;
        Lanes *row = row_of(matrix, i) + first;
        for (size_t b = 0; b <= a; b++) {
            for (size_t c = 0; c < b; c++) {
                row[b] -= row[c] * leading[b][c];
            }
            if (b < a) {
                leading[a][b] = row[b] * factors[b];
            }
        }
        const Lanes weight = *(i < poles ? &weights[i] : &ONES);
        pivots[i] = (double)(i < poles) + weight * row[a];
        factors[a] = weight / pivots[i];
    }
    for (size_t k = first + width; k < size; k++) {
        Lanes *row = row_of(matrix, k);
        Lanes own[BLOCK];
        for (size_t b = 0; b < width; b++) {
            own[b] = row[first + b];
            for (size_t c = 0; c < b; c++) {
                own[b] -= own[c] * leading[b][c];
            }
            scaled[k][b] = own[b] * factors[b];
        }
        for (size_t i = first + width; i <= k; i++) {
            Lanes value = row[i];
            for (size_t b = 0; b < width; b++) {
                value -= own[b] * scaled[i][b];
            }
            row[i] = value;
        }
    }
}

TARGET INLINED void eliminate_rows(Lanes *matrix, size_t size, size_t count, const Lanes *weights,
                                   size_t poles, Lanes *pivots) {
    size_t first = 0;
    for (; first + BLOCK <= count; first += BLOCK) {
        eliminate(matrix, size, first, BLOCK, weights, poles, pivots);
    }
    for (; first < count; first++) {
        eliminate(matrix, size, first, 1, weights, poles, pivots);
    }
}

TARGET INLINED void require_positive(const Lanes *x, Woodbury *work) {
    work->determinant_growth =
        CHOOSE((*x > 1e-300) & (*x < 1e300), work->determinant_growth, ONES * INFINITY);
}

TARGET INLINED void correct(Woodbury *work) {
    const size_t poles = work->rule->pole_count;
    const size_t rank = poles + 2 * work->p;
    const Lanes *own = work->correction.own;
    set_pole_rows(work->rule, &work->sums, work->matrix);
    set_border(&work->sums, &work->correction, poles, work->p, work->columns, work->matrix);
    Lanes before[MAX_SIZE];
    Lanes pivots[MAX_SIZE];
    for (size_t i = 0; i < rank; i++) {
        before[i] = row_of(work->matrix, i)[i] * *(i < poles ? &own[i] : &ONES);
    }
    eliminate_rows(work->matrix, rank + work->columns, rank, own, poles, pivots);
    Lanes product = ONES * (work->p % 2 ? -1 : 1);
    Lanes growth = {0};
    for (size_t i = 0; i < rank; i++) {
        product *= pivots[i];
        growth += MAGNITUDE(before[i] / pivots[i]);
    }
    work->determinant_growth = growth;
    require_positive(&product, work);
    vector_log(LANE_COUNT, (double *)&product);
    work->log_determinant = work->sums.logs + product;
    work->corner_growth =
        work->correction.cancelled * work->sums.with_v[0][0] + work->correction.ar_growth;
    add_parities(&work->corner_growth);
    add_parities(&work->log_determinant);
    add_parities(&work->determinant_growth);
}

TARGET static void woodbury_solve(Woodbury *work) {
    const size_t rank = work->rule->pole_count + 2 * work->p;
    const size_t last = work->columns - 1;
    Lanes *products = work->sums.columns;
    Lanes before[SINE_MAX_COLUMNS];
    Lanes pivots[SINE_MAX_COLUMNS];
    correct(work);
    for (size_t j = 0; j <= last; j++) {
        const Lanes *changes = row_of(work->matrix, rank + j) + rank;
        before[j] = row_of(products, j)[j] + MAGNITUDE(changes[j]);
        add_parities(&before[j]);
        for (size_t i = 0; i <= j; i++) {
            row_of(products, j)[i] += changes[i];
            add_parities(&row_of(products, j)[i]);
        }
    }
    for (size_t j = 0; j <= last; j++) {
        eliminate(products, last + 1, j, 1, NULL, 0, pivots);
        require_positive(&pivots[j], work);
        work->determinant_growth += before[j] / pivots[j] * (double)(j < work->integrated);
        const Lanes coefficient = row_of(products, last)[j] / pivots[j];
        before[last] += before[j] * coefficient * coefficient * (double)(j < last);
    }
    work->squares_growth = before[last] / pivots[last];
    work->squares = pivots[last];
    vector_log(work->integrated * LANE_COUNT, (double *)pivots);
    for (size_t j = 0; j < work->integrated; j++) {
        work->log_determinant += pivots[j];
    }
}

#endif
