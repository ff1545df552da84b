/* The likelihood of Griffin, Samorodnitsky and Matteson, by another algorithm than theirs. They run
 * Durbin-Levinson on Sowell's autocovariances, which costs O(n^2) and breaks down under heavy
 * overdifferencing. docs/likelihood.md derives this one.
 *
 * Every column passes through 1 / theta(B), phi(B) and the whitening of fractional noise, a chunk
 * at a time, and into one triangular factor. The columns are, in order:
 *
 *     gaps, last first | MA start values | polynomials | mean columns | series
 *
 * The first two kinds and the polynomials of degree below m - k are integrated out, so their pivots
 * join the determinant. The last pivot is the root of the sum of squares. With the gaps reversed,
 * the columns that have begun are always the last ones.
 *
 * Rows are counted three ways. The design's rows follow q rows that hold the MA start values; that
 * is x. Its first p rows are the initial values. The others, after phi(B), are fractional noise. */
#include "core/likelihood/filter_likelihood.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/autoregression.h"

#include "core/likelihood/fractional_noise.h"
#include "core/math/detrend.h"
#include "core/math/factor.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

enum { HISTORY = ARF_MAX_ORDER, CHUNK = FILTER_CHUNK, STRIDE = FILTER_CHUNK + 8 };

/* An impulse of size 1 has died away. */
static const double SPENT = 1e-20;

typedef enum { SOURCE_GAP, SOURCE_START, SOURCE_POLYNOMIAL, SOURCE_DENSE } SourceKind;

typedef struct {
    SourceKind kind;
    size_t index;
    size_t begin, end;       /* The rows of x outside which the source is zero. */
    double history[HISTORY]; /* The last values of x. */
    FilterState state;
} Column;

struct FilterWork {
    Filter *filter;
    FractionalNoise noise;
    Factor factor;
    Column *columns;
    double *white; /* A chunk of every column, and then of every cross-covariance. */
    double *cross;
    double *initial;  /* p values for each column. */
    double *products; /* For each column and cross-covariance, its product with the p
                         cross-covariances. */
    FilterState cross_states[ARF_MAX_ORDER];
    double x[HISTORY + CHUNK];

    /* The evaluation under way. */
    const Design *design;
    const Process *process;
    double delta;
    double inverse_ma[ARF_MAX_ORDER];
    size_t size, rows;
    size_t first_polynomial;
    Matrix start; /* The covariance of the initial values. */
    bool closed_form;
    double mixing[MAX_POLYNOMIALS][MAX_POLYNOMIALS];
};

int differences_to_take(double d, int m) {
    const int k = (int)ceil(d - 0.25);
    return k < m ? k : m;
}

FilterWork *filter_work_new(FilterLimits limits) {
    FilterWork *work = calloc(1, sizeof *work);
    if (!work) {
        return NULL;
    }
    const size_t p = (size_t)limits.p;
    const size_t rows = limits.n + MAX_SUMS + (size_t)limits.q;
    const size_t size = limits.gaps + (size_t)limits.q + MAX_POLYNOMIALS + limits.columns + 1;
    work->filter = filter_new(rows);
    work->columns = malloc(size * sizeof *work->columns);
    work->white = vector_new((size + p) * STRIDE);
    work->cross = vector_new(p > 0 ? rows + p : 0);
    work->initial = vector_new(size * p);
    work->products = vector_new((size + p) * p);
    if (!fractional_noise_init(&work->noise, CHUNK) || !factor_init(&work->factor, size) ||
        !work->filter || !work->columns || !work->white || !work->cross || !work->initial ||
        !work->products) {
        filter_work_free(work);
        return NULL;
    }
    return work;
}

void filter_work_free(FilterWork *work) {
    if (work) {
        free(work->filter);
        fractional_noise_free(&work->noise);
        factor_free(&work->factor);
        free(work->columns);
        free(work->white);
        free(work->cross);
        free(work->initial);
        free(work->products);

        free(work);
    }
}

Filter *filter_of(FilterWork *work) {
    return work->filter;
}

/* The polynomial basis is b_i(t) = t (t - 1) .. (t - i + 1) / rows^i, which stays below 1. This is
 * b_i over C(t, i), the basis with Jacobian 1. */
static double basis_scale(const FilterWork *work, int degree) {
    double scale = 1;
    for (int j = 1; j <= degree; j++) {
        scale *= j / (double)work->rows;
    }
    return scale;
}

/* out = b_degree / b_(degree - 1) * lower, from t = first. */
VECTORIZED static void raise_degree(const FilterWork *work, int degree, size_t first, size_t count,
                                    const double *lower, double *out) {
    const double origin = (double)first - (degree - 1);
    const double inverse = 1 / (double)work->rows;
    for (int t = 0; t < (int)count; t++) {
        out[t] = lower[t] * ((origin + t) * inverse);
    }
}

/* Writes a column's source at rows first .. first + count - 1 of x. */
static void read_source(const FilterWork *work, const Column *column, size_t first, size_t count,
                        double *out) {
    const size_t begin = size_min(size_max(column->begin, first), first + count);
    const size_t end = size_max(size_min(column->end, first + count), begin);
    vector_fill(out, begin - first, 0);
    vector_fill(out + (end - first), first + count - end, 0);
    if (begin == end) {
        return;
    }
    out += begin - first;
    const size_t row = begin - (size_t)work->process->q;
    if (column->kind == SOURCE_DENSE) {
        vector_copy(design_column(work->design, column->index) + row, end - begin, out);
    } else if (column->kind == SOURCE_GAP) {
        for (size_t t = 0; t < end - begin; t++) {
            out[t] =
                differencing_indicator(design_differencing(work->design), column->index, row + t);
        }
    } else {
        vector_fill(out, end - begin, 1);
        for (size_t i = 1; column->kind == SOURCE_POLYNOMIAL && i <= column->index; i++) {
            raise_degree(work, (int)i, row, end - begin, out, out);
        }
    }
}

/* Undoes the moving average on the next rows of a column, and returns them with their history. */
static const double *advance(FilterWork *work, Column *column, size_t first, size_t count) {
    double *x = work->x + HISTORY;
    vector_copy(column->history, HISTORY, work->x);
    read_source(work, column, first, count, x);
    vector_recurse(work->inverse_ma, work->process->q, count, x);
    vector_copy(work->x + count, HISTORY, column->history);
    return x;
}

/* Writes the filter's input for the next rows of noise: s_t phi(B) x. */
static void feed(FilterWork *work, Column *column, size_t first, size_t count, double *input) {
    const Process *process = work->process;
    const double *x = advance(work, column, first + (size_t)process->p, count);
    if (process->p > 0) {
        vector_copy(x, count, input);
        for (int i = 0; i < process->p; i++) {
            vector_add(-process->ar[i], x - 1 - i, count, input);
        }
        x = input;
    }
    vector_multiply(x, work->noise.before + (first - work->noise.first), count, input);
}

static bool is_spent(const Column *column, size_t row) {
    return row >= column->end &&
           vector_dot(column->history, column->history, HISTORY) < SPENT * SPENT;
}

/* An impulse is fed a block at a time, and only until it has died away. */
static void whiten(FilterWork *work, Column *column, size_t first, size_t count, double *out) {
    double *input = filter_input(work->filter);
    const size_t row = first + (size_t)work->process->p;
    size_t live = 0;
    while (live < count && !is_spent(column, row + live)) {
        const size_t ahead = column->end > row + live ? column->end - row - live : 0;
        const size_t step = size_min(size_max(ahead, FILTER_BLOCK), count - live);
        feed(work, column, first + live, step, input + live);
        live += step;
    }

    filter_run(work->filter, live, count, out, &column->state);
    vector_multiply(out, work->noise.after, count, out);
}

/* Polynomials need no filter. 1 / theta(B) maps them to polynomials, but for terms that the MA
 * start values absorb; so does phi(B); and whitening multiplies C(t, j) by the whitened constant
 * and by (1 - delta)_j / (1 - 2 delta)_j. So x is taken to be b_i itself. That fails only where
 * theta has a root within a few 1 / n of 1, whose start column is itself nearly a polynomial. */
static void prepare_closed_form(FilterWork *work) {
    const Process *process = work->process;
    const double delta = work->delta;
    const double nearest = ldexp(polynomial_at(process->q, work->inverse_ma, 1), 1 - process->q);
    work->closed_form = process->q == 0 || nearest * (double)work->rows > 20;
    double shifts[MAX_POLYNOMIALS]; /* phi(B) C(t + p, i) = sum_j shifts[i - j] C(t, j) */
    double gains[MAX_POLYNOMIALS];
    for (int i = 0; work->closed_form && i < work->design->polynomials; i++) {
        shifts[i] = binomial(process->p, i);
        for (int lag = 1; lag <= process->p; lag++) {
            shifts[i] -= process->ar[lag - 1] * binomial(process->p - lag, i);
        }
        gains[i] = i > 0 ? gains[i - 1] * (i - delta) / (i - 2 * delta) : 1;
        for (int j = 0; j <= i; j++) {
            work->mixing[i][j] =
                shifts[i - j] * gains[j] * basis_scale(work, i) / basis_scale(work, j);
        }
    }
}

static void whiten_polynomials(FilterWork *work, size_t first, size_t count) {
    double(*white)[STRIDE] = (double(*)[STRIDE])work->white + work->first_polynomial;
    const int terms = work->design->polynomials;
    if (terms > 0) {
        fractional_noise_whiten_constant(&work->noise, white[0]);
    }
    for (int i = 1; i < terms; i++) {
        raise_degree(work, i, first, count, white[i - 1], white[i]);
    }
    for (int i = terms - 1; i >= 0; i--) {
        vector_scale(work->mixing[i][i], count, white[i]);
        for (int j = 0; work->process->p > 0 && j < i; j++) {
            vector_add(work->mixing[i][j], white[j], count, white[i]);
        }
    }
}

static void add_column(FilterWork *work, SourceKind kind, size_t index, size_t begin, size_t end) {
    const size_t p = (size_t)work->process->p;
    Column *column = &work->columns[work->size];
    double *initial = work->initial + work->size * p;
    work->size++;
    *column = (Column){.kind = kind, .index = index, .begin = begin, .end = end};
    if (kind == SOURCE_POLYNOMIAL && work->closed_form) {
        for (size_t t = 0; t < p; t++) {
            initial[t] = binomial((double)t, (int)index) * basis_scale(work, (int)index);
        }
    } else if (p > 0) {
        vector_copy(advance(work, column, 0, p), p, initial);
    }
}

static void start_columns(FilterWork *work) {
    const Design *design = work->design;
    const size_t q = (size_t)work->process->q;
    work->size = 0;
    for (size_t i = design->gap_count; i-- > 0;) {
        const size_t gap = design->gaps[i];
        const long begin = (long)gap - design->k;
        const size_t end = design->k < 0 ? work->rows : size_min(q + gap + 1, work->rows);
        add_column(work, SOURCE_GAP, gap, q + (size_t)(begin > 0 ? begin : 0), end);
    }
    for (size_t i = 0; i < q; i++) {
        add_column(work, SOURCE_START, i, i, i + 1);
    }
    work->first_polynomial = work->size;
    for (size_t i = 0; i < (size_t)design->polynomials; i++) {
        add_column(work, SOURCE_POLYNOMIAL, i, q, work->rows);
    }
    for (size_t i = 0; i < design->column_count; i++) {
        add_column(work, SOURCE_DENSE, i, q, work->rows);
    }
    const size_t p = (size_t)work->process->p;
    vector_fill(work->products, (work->size + p) * p, 0);
    for (size_t s = 0; s < p; s++) {
        work->cross_states[s] = (FilterState){0};
    }
}

/* Cross-covariance s is the covariance of x_s with the noise. */
static void whiten_cross_covariances(FilterWork *work, size_t first, size_t count) {
    const size_t p = (size_t)work->process->p;
    for (size_t s = 0; s < p; s++) {
        double *cross = work->white + (work->size + s) * STRIDE;
        vector_multiply(work->cross + p - s + first, work->noise.before, count,
                        filter_input(work->filter));
        filter_run(work->filter, count, count, cross, &work->cross_states[s]);
        vector_multiply(cross, work->noise.after, count, cross);
    }
}

/* The cross-covariances follow the columns in these rows. */
static void add_rows(FilterWork *work, Rows rows) {
    const size_t p = (size_t)work->process->p;
    for (size_t s = 0; s < p; s++) {
        const double *cross = rows.values + (work->size + s) * rows.stride;
        for (size_t j = rows.first_column; j <= work->size + s; j++) {
            work->products[j * p + s] +=
                vector_dot(rows.values + j * rows.stride, cross, rows.count);
        }
    }
    factor_add(&work->factor, rows);
}

/* A chunk's rows, less the gaps that have not begun. */
static Rows plan_chunk(const FilterWork *work, size_t first, size_t count) {
    const size_t gaps = work->design->gap_count;
    const size_t end = first + count + (size_t)work->process->p;
    Rows rows = {work->white, STRIDE, count, 0};
    while (rows.first_column < gaps && work->columns[rows.first_column].begin >= end) {
        rows.first_column++;
    }
    return rows;
}

static void add_chunk(FilterWork *work, size_t first, size_t count) {
    const Rows rows = plan_chunk(work, first, count);
    fractional_noise_set(&work->noise, work->delta, first, count);
    for (size_t j = rows.first_column; j < work->size; j++) {
        if (work->columns[j].kind != SOURCE_POLYNOMIAL || !work->closed_form) {
            whiten(work, &work->columns[j], first, count, work->white + j * STRIDE);
        }
    }
    if (work->closed_form) {
        whiten_polynomials(work, first, count);
    }
    whiten_cross_covariances(work, first, count);
    add_rows(work, rows);
}

/* Whitens the initial values given the noise, and returns its share of the log determinant, or NaN.
 */
static double add_initial_values(FilterWork *work) {
    const Matrix *start = &work->start;
    const int p = work->process->p;
    const size_t stride = (size_t)p;
    const double *cross_products = work->products + work->size * stride;
    Matrix root;
    for (int i = 0; i < p; i++) {
        for (int j = 0; j <= i; j++) {
            root.at[i][j] = start->at[i][j] - cross_products[j * p + i];
        }
    }
    if (!autoregression_root(p, start->at[0][0], &root)) {
        return NAN;
    }
    vector_add(-1, work->products, work->size * stride, work->initial);
    for (size_t j = 0; j < work->size; j++) {
        matrix_forward(p, &root, work->initial + j * stride);
    }
    factor_add(&work->factor, (Rows){work->initial, stride, stride, .first_column = 0});
    double log_determinant = 0;
    for (int i = 0; i < p; i++) {
        log_determinant += 2 * log(root.at[i][i]);
    }
    return log_determinant;
}

/* Sends every row to the factor. Returns the initial values' log determinant, or NaN on failure. */
static double factorize(FilterWork *work, bool careful, const ArfControl *control) {
    const size_t noise_rows = work->rows - (size_t)work->process->p;
    start_columns(work);
    factor_start(&work->factor, work->size, careful);
    for (size_t first = 0; first < noise_rows; first += CHUNK) {
        if (arf_should_stop(control)) {
            return NAN;
        }
        add_chunk(work, first, size_min(CHUNK, noise_rows - first));
    }
    return work->process->p > 0 ? add_initial_values(work) : 0;
}

static double integrated_log_determinant(const FilterWork *work) {
    const Design *design = work->design;
    const double gain =
        work->closed_form ? polynomial_at(work->process->q, work->inverse_ma, 1) : 1;
    double total = 2 * design->log_jacobian;
    for (size_t j = 0; j < work->first_polynomial + design_integrated(design); j++) {
        double pivot = fabs(factor_at(&work->factor, j, j));
        if (work->columns[j].kind == SOURCE_POLYNOMIAL) {
            pivot /= gain * basis_scale(work, (int)(j - work->first_polynomial));
        }
        total += 2 * log(pivot);
    }
    return total;
}

Likelihood filter_likelihood(const Design *design, const Process *process,
                             const ArfControl *control, FilterWork *work) {
    const Likelihood failed = {-INFINITY, NAN};
    const double delta = work->delta = process->d - design->k;
    work->design = design;
    work->process = process;
    work->rows = design->rows + (size_t)process->q;
    polynomial_negate(process->q, process->ma, work->inverse_ma);
    filter_set(work->filter, delta);
    prepare_closed_form(work);
    if (process->p > 0 &&
        !autoregression_covariances(process, delta, work->rows, work->cross, &work->start)) {
        return failed;
    }
    double log_determinant = factorize(work, false, control);
    if (!isnan(log_determinant) && !factor_finish(&work->factor)) {
        log_determinant = factorize(work, true, control);
    }
    if (isnan(log_determinant)) {
        return failed;
    }
    log_determinant +=
        fractional_noise_log_determinant(&work->noise) + integrated_log_determinant(work);
    const double root = factor_at(&work->factor, work->size - 1, work->size - 1);
    const size_t count = design->rows - design_integrated(design) - design->gap_count;
    return likelihood_from_squares(root * root, (double)count, log_determinant);
}
