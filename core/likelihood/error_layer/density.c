/* With u = e / sqrt(h), z = u - centre, A = df - 2 and w = (df + 1) / (A + z^2), a row's term is
 *
 *     l = K(df) - log(h) / 2 - (df + 1) / 2 log(1 + z^2 / A),     dl/dz = -w z.
 *
 * Normal errors are the limit w = 1. The derivatives of h by omega, alpha and beta obey the same
 * recursion as h, and each row's l depends on those three only through log h. */
#include "core/likelihood/error_layer/density.h"

#include <math.h>

#include "core/math/special.h"
#include "core/math/vector.h"

enum { START_ROWS = 50, CHUNK = 256, VARIANCE_PARAMETERS = ARF_BETA + 1 };

static double first_variance(const ArfErrorModel *model, ErrorSeries series) {
    if (model->variance == ARF_CONSTANT_VARIANCE) {
        return model->values[ARF_OMEGA];
    }
    double squares = 0;
    int count = 0;
    for (size_t t = 0; t < series.n && count < START_ROWS; t++) {
        if (!isnan(series.errors[t])) {
            squares += series.errors[t] * series.errors[t];
            count++;
        }
    }
    return fmax(squares / count, series.least_variance);
}

double error_variances(const ArfErrorModel *model, ErrorSeries series, double *variances) {
    const double *values = model->values;
    double h = first_variance(model, series);
    for (size_t t = 0; t < series.n; t++) {
        const double e = series.errors[t];
        variances[t] = isnan(e) ? NAN : h;
        if (!isnan(e)) {
            h = values[ARF_OMEGA] + values[ARF_ALPHA] * e * e + values[ARF_BETA] * h;
        }
    }
    return h;
}

/* K, and its first two derivatives by df. */
static void normalizing_constant(double df, double constant[3]) {
    if (isinf(df)) {
        constant[0] = -log(2 * M_PI) / 2;
        constant[1] = constant[2] = 0;
        return;
    }
    double above[3];
    double below[3];
    log_gamma_derivatives((df + 1) / 2, above);
    log_gamma_derivatives(df / 2, below);
    constant[0] = above[0] - below[0] - log(M_PI * (df - 2)) / 2;
    constant[1] = (above[1] - below[1] - 1 / (df - 2)) / 2;
    constant[2] = (above[2] - below[2]) / 4 + 1 / (2 * (df - 2) * (df - 2));
}

void error_log_densities(const ArfErrorModel *model, ErrorSeries series, double *terms) {
    const double df = model->values[ARF_DF];
    double constant[3];
    normalizing_constant(df, constant);
    error_variances(model, series, terms);
    for (size_t t = 0; t < series.n; t++) {
        const double z = series.errors[t] / sqrt(terms[t]) - model->values[ARF_CENTRE];
        const double kernel = isinf(df) ? z * z : (df + 1) * log1p(z * z / (df - 2));
        terms[t] = isnan(series.errors[t]) ? 0 : constant[0] - (log(terms[t]) + kernel) / 2;
    }
}

/* h, its derivatives, and the derivatives of those by beta. No other second derivative is not 0. */
typedef struct {
    double h, first[VARIANCE_PARAMETERS], by_beta[VARIANCE_PARAMETERS];
} Recursion;

/* A chunk of rows. A name lists what l is differentiated by: v is log h, c the centre, and n df. */
typedef struct {
    double h[CHUNK];
    double first[VARIANCE_PARAMETERS][CHUNK], by_beta[VARIANCE_PARAMETERS][CHUNK];
    double ratio[CHUNK];         /* 1 + z^2 / A, or z^2 for normal errors. */
    double v[CHUNK];             /* Over h. */
    double vv[CHUNK];            /* Less v, and over h^2. */
    double vc[CHUNK], vn[CHUNK]; /* Over h. */
    double c[CHUNK], cc[CHUNK], cn[CHUNK], n[CHUNK], nn[CHUNK];
} Chunk;

VECTORIZED static void run_recursion(const double *values, const double *e, size_t count,
                                     Recursion *recursion, Chunk *restrict chunk) {
    const double omega = values[ARF_OMEGA];
    const double alpha = values[ARF_ALPHA];
    const double beta = values[ARF_BETA];
    Recursion at = *recursion;
    for (size_t t = 0; t < count; t++) {
        const double inputs[VARIANCE_PARAMETERS] = {1, e[t] * e[t], at.h};
        chunk->h[t] = at.h;
        for (int i = 0; i < VARIANCE_PARAMETERS; i++) {
            chunk->first[i][t] = at.first[i];
            chunk->by_beta[i][t] = at.by_beta[i];
            at.by_beta[i] = (i == ARF_BETA ? 2 : 1) * at.first[i] + beta * at.by_beta[i];
            at.first[i] = inputs[i] + beta * at.first[i];
        }
        at.h = (omega + alpha * inputs[ARF_ALPHA]) + beta * at.h;
    }
    *recursion = at;
}

VECTORIZED static void normal_rows(const double *restrict e, size_t count, Chunk *restrict chunk) {
    for (size_t t = 0; t < count; t++) {
        const double precision = 1 / chunk->h[t];
        const double square = chunk->ratio[t] = e[t] * e[t] * precision;
        chunk->v[t] = (square - 1) / 2 * precision;
        chunk->vv[t] = (0.5 - square) * precision * precision;
    }
}

VECTORIZED static void student_rows(double df, double centre, const double *restrict e,
                                    size_t count, Chunk *restrict chunk) {
    const double spread = df - 2;
    const double inverse = 1 / spread;
    for (size_t t = 0; t < count; t++) {
        const double root = 1 / sqrt(chunk->h[t]);
        const double precision = root * root;
        const double u = e[t] * root;
        const double z = u - centre;
        const double share = 1 / (spread + z * z);
        const double w = (df + 1) * share;
        const double by_zz = w * (2 * z * z * share - 1);
        const double by_zn = z * (w - 1) * share;
        const double by_v = (w * z * u - 1) / 2;
        chunk->ratio[t] = 1 + z * z * inverse;
        chunk->v[t] = by_v * precision;
        chunk->vv[t] = ((by_zz * u - w * z) * u / 4 - by_v) * precision * precision;
        chunk->vc[t] = by_zz * u / 2 * precision;
        chunk->vn[t] = -by_zn * u / 2 * precision;
        chunk->c[t] = w * z;
        chunk->cc[t] = by_zz;
        chunk->cn[t] = -by_zn;
        chunk->n[t] = w * z * z * inverse / 2;
        chunk->nn[t] = z * z * inverse * (share - w * (inverse + share) / 2);
    }
}

/* Only the lower triangle of the Hessian. */
static void add_variance_terms(Chunk *chunk, size_t count, int parameters, ErrorDensity *density) {
    for (int i = 0; i < parameters; i++) {
        double weighted[CHUNK];
        vector_multiply(chunk->vv, chunk->first[i], count, weighted);
        density->gradient[i] += vector_dot(chunk->v, chunk->first[i], count);
        density->hessian[ARF_BETA][i] += vector_dot(chunk->v, chunk->by_beta[i], count);
        for (int j = 0; j <= i; j++) {
            density->hessian[i][j] += vector_dot(weighted, chunk->first[j], count);
        }
    }
    vector_log(count, chunk->h);
    density->value -= vector_sum(chunk->h, count) / 2;
}

static void add_student_terms(double df, Chunk *chunk, size_t count, int parameters,
                              ErrorDensity *density) {
    vector_log(count, chunk->ratio);
    const double logs = vector_sum(chunk->ratio, count);
    density->value -= (df + 1) / 2 * logs;
    density->gradient[ARF_DF] += vector_sum(chunk->n, count) - logs / 2;
    density->gradient[ARF_CENTRE] += vector_sum(chunk->c, count);
    density->hessian[ARF_DF][ARF_DF] += vector_sum(chunk->nn, count);
    density->hessian[ARF_CENTRE][ARF_DF] += vector_sum(chunk->cn, count);
    density->hessian[ARF_CENTRE][ARF_CENTRE] += vector_sum(chunk->cc, count);
    for (int i = 0; i < parameters; i++) {
        density->hessian[ARF_DF][i] += vector_dot(chunk->vn, chunk->first[i], count);
        density->hessian[ARF_CENTRE][i] += vector_dot(chunk->vc, chunk->first[i], count);
    }
}

/* The likelihood is much nearer a quadratic in 1 / df than in df. */
static void invert_df(double df, ErrorDensity *density) {
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        density->hessian[ARF_DF][i] *= -df * df;
        density->hessian[i][ARF_DF] *= -df * df;
    }
    density->hessian[ARF_DF][ARF_DF] += 2 * df * df * df * density->gradient[ARF_DF];
    density->gradient[ARF_DF] *= -df * df;
}

ErrorDensity error_density(const ArfErrorModel *model, ErrorSeries series) {
    const double df = model->values[ARF_DF];
    const bool constant_variance = model->variance == ARF_CONSTANT_VARIANCE;
    const int parameters = constant_variance ? 1 : VARIANCE_PARAMETERS;
    const double n = (double)series.n;
    double constant[3];
    normalizing_constant(df, constant);
    ErrorDensity density = {.value = n * constant[0],
                            .gradient[ARF_DF] = n * constant[1],
                            .hessian[ARF_DF][ARF_DF] = n * constant[2]};
    Recursion recursion = {.h = first_variance(model, series),
                           .first[ARF_OMEGA] = constant_variance};
    for (size_t first = 0; first < series.n; first += CHUNK) {
        const size_t count = size_min(CHUNK, series.n - first);
        const double *e = series.errors + first;
        _Alignas(64) Chunk chunk;
        run_recursion(model->values, e, count, &recursion, &chunk);
        if (isinf(df)) {
            normal_rows(e, count, &chunk);
            density.value -= vector_sum(chunk.ratio, count) / 2;
        } else {
            student_rows(df, model->values[ARF_CENTRE], e, count, &chunk);
            add_student_terms(df, &chunk, count, parameters, &density);
        }
        add_variance_terms(&chunk, count, parameters, &density);
    }
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        for (int j = 0; j < i; j++) {
            density.hessian[j][i] = density.hessian[i][j];
        }
    }
    if (!isinf(df)) {
        invert_df(df, &density);
    }
    return density;
}

void lane_models_set(LaneModels *models, size_t lane, const ArfErrorModel *model, double scale,
                     double least_variance) {
    models->scale[lane] = scale;
    models->least_variance[lane] = least_variance;
    models->omega[lane] = model->values[ARF_OMEGA];
    models->alpha[lane] = model->values[ARF_ALPHA];
    models->beta[lane] = model->values[ARF_BETA];
    models->df[lane] = model->values[ARF_DF];
    models->centre[lane] = model->values[ARF_CENTRE];
    models->variance = model->variance;
    models->distribution = model->distribution;
}

static void first_lane_variances(const LaneModels *models, const Lanes *errors, size_t n,
                                 Lanes *variances) {
    for (size_t l = 0; l < LANE_COUNT; l++) {
        const ArfErrorModel model = {.variance = models->variance,
                                     .values[ARF_OMEGA] = models->omega[l]};
        double first[START_ROWS];
        const ErrorSeries series = {first, size_min(n, START_ROWS), models->least_variance[l]};
        for (size_t t = 0; t < series.n; t++) {
            first[t] = errors[t][l] * models->scale[l];
        }
        (*variances)[l] = first_variance(&model, series);
    }
}

/* A few rows share one logarithm. */
VECTORIZED void error_lane_gains(const LaneModels *models, const Lanes *errors, size_t n,
                                 Lanes *gains) {
    enum { SHARING = 8, BLOCKS = CHUNK / SHARING };
    const bool student = models->distribution == ARF_STUDENT;
    const Lanes inverse = 1 / (models->df - 2);
    const Lanes power = student ? models->df + 1 : 1 * ONES;
    Lanes h;
    first_lane_variances(models, errors, n, &h);
    Lanes squares = {0};
    Lanes total = {0};
    for (size_t first = 0; first < n; first += CHUNK) {
        const size_t count = size_min(CHUNK, n - first);
        const size_t blocks = (count + SHARING - 1) / SHARING;
        Lanes variances[BLOCKS];
        Lanes kernels[BLOCKS];
        Lanes own = {0};
        for (size_t block = 0; block < blocks; block++) {
            Lanes product = ONES;
            Lanes kernel = student ? ONES : (Lanes){0};
            for (size_t t = block * SHARING; t < size_min((block + 1) * SHARING, count); t++) {
                const Lanes e = errors[first + t] * models->scale;
                Lanes root;
                for (int l = 0; l < LANE_COUNT; l++) {
                    root[l] = sqrt(h[l]);
                }
                const Lanes z = e / root - models->centre;
                kernel = student ? kernel * (1 + z * z * inverse) : kernel + z * z;
                product *= h;
                own += e * e;
                h = (models->omega + models->alpha * e * e) + models->beta * h;
            }
            variances[block] = product;
            kernels[block] = kernel;
        }
        vector_log(blocks * LANE_COUNT, (double *)variances);
        vector_log(student ? blocks * LANE_COUNT : 0, (double *)kernels);
        Lanes sum = {0};
        for (size_t block = 0; block < blocks; block++) {
            sum += variances[block] + kernels[block] * power;
        }
        total += sum;
        squares += own;
    }
    for (int l = 0; l < LANE_COUNT; l++) {
        (*gains)[l] = ((double)n * log(squares[l] / (double)n) - total[l]) / 2;
    }
}
