#include "core/estimate/mode.h"

#include <math.h>

#include "core/estimate/prior.h"
#include "core/math/lanes.h"

enum { N = ARF_MAX_PARAMETERS, BATCH = 3 * LANE_COUNT };

/* A distance in every coordinate, and one in standard errors. */
typedef struct {
    double reach, errors;
} Nearness;

/* Two searches that end this near have found one mode; one that comes this near will end there. */
static const Nearness SAME_MODE = {0.05, 0.1};
static const Nearness SAME_BASIN = {0.15, 0.7};

void maximand_values(const Maximand *maximand, Point *points, size_t count, double *values) {
    for (size_t first = 0; first < count; first += BATCH) {
        ArfModel models[BATCH];
        const size_t size = size_min(BATCH, count - first);
        for (size_t i = 0; i < size; i++) {
            if (!reparam_model(maximand->reparam, points[first + i], &models[i])) {
                models[i].d = NAN;
            }
            if (!maximand->values) {
                values[first + i] = isnan(models[i].d)
                                        ? -INFINITY
                                        : maximand->gradient(maximand->context, &models[i], NULL);
            }
        }
        if (maximand->values) {
            maximand->values(maximand->context, models, size, values + first);
        }
    }
    for (size_t i = 0; maximand->reparam->with_prior && i < count; i++) {
        values[i] += prior_log_density(maximand->reparam, points[i], NULL);
    }
}

double maximand_at(const Maximand *maximand, const double *x) {
    Point point;
    double value = 0;
    vector_copy(x, (size_t)maximand->reparam->dimension, point);
    maximand_values(maximand, &point, 1, &value);
    return value;
}

void mode_copy(int dimension, const Mode *from, Mode *to) {
    vector_copy(from->x, N, to->x);
    to->value = from->value;
    to->coarse = from->coarse;
    to->converged = from->converged;
    to->polished = from->polished;
    to->definite = from->definite;
    matrix_copy(dimension, &from->curvature, &to->curvature);
}

static bool is_near(int dimension, const Mode *mode, const double *x, Nearness near) {
    double offset[N];
    for (int i = 0; i < dimension; i++) {
        offset[i] = x[i] - mode->x[i];
        if (fabs(offset[i]) > near.reach) {
            return false;
        }
    }
    return matrix_quadratic(dimension, &mode->curvature, offset) < near.errors * near.errors;
}

bool mode_attracts(int dimension, const Mode *mode, const double *x) {
    return is_near(dimension, mode, x, SAME_BASIN);
}

/* At a maximum, the Hessian changes coordinates by the Jacobian alone. */
bool mode_covariance(const Reparam *reparam, const Mode *mode, Matrix *covariance) {
    const int dimension = reparam->dimension;
    Matrix root;
    matrix_copy(dimension, &mode->curvature, &root);
    if (!mode->definite || !matrix_cholesky(dimension, &root)) {
        return false;
    }
    ArfModel model;
    Matrix jacobian;
    reparam_linearize(reparam, mode->x, &model, &jacobian);
    for (int a = 0; a < arf_parameter_count(&model); a++) {
        for (int i = 0; i < dimension; i++) {
            jacobian.at[a][i] = reparam_at_bound(reparam, mode->x, i) ? 0 : jacobian.at[a][i];
        }
        matrix_forward(dimension, &root, jacobian.at[a]);
        for (int b = 0; b <= a; b++) {
            covariance->at[a][b] = covariance->at[b][a] =
                vector_dot(jacobian.at[a], jacobian.at[b], (size_t)dimension);
        }
    }
    return true;
}

void modes_remove(Modes *modes, int dimension, int place) {
    modes->count--;
    for (int j = place; j < modes->count; j++) {
        mode_copy(dimension, &modes->at[j + 1], &modes->at[j]);
    }
}

void modes_add(Modes *modes, int dimension, const Mode *mode) {
    for (int i = modes->count - 1; i >= 0; i--) {
        if (!is_near(dimension, &modes->at[i], mode->x, SAME_MODE)) {
            continue;
        }
        if (modes->at[i].value >= mode->value) {
            return;
        }
        modes_remove(modes, dimension, i);
    }
    int place = modes->count;
    for (; place > 0 && modes->at[place - 1].value < mode->value; place--) {
        if (place < MAX_MODES) {
            mode_copy(dimension, &modes->at[place - 1], &modes->at[place]);
        }
    }
    if (place < MAX_MODES) {
        mode_copy(dimension, mode, &modes->at[place]);
        modes->count += modes->count < MAX_MODES;
    }
}

bool mode_tangent(const Reparam *reparam, const Matrix *information, const bool *held,
                  double *tangent, double *log_volume) {
    int moving[N];
    int count = 0;
    for (int i = reparam->d_free; i < reparam->dimension; i++) {
        if (!held || !held[i]) {
            moving[count++] = i;
        }
    }
    Matrix root;
    Point slope;
    for (int a = 0; a < count; a++) {
        slope[a] = reparam->d_free ? -information->at[0][moving[a]] : 0;
        for (int b = 0; b < count; b++) {
            root.at[a][b] = information->at[moving[a]][moving[b]];
        }
    }
    if (!matrix_cholesky(count, &root)) {
        return false;
    }
    matrix_solve(count, &root, slope);
    vector_fill(tangent, N, 0);
    tangent[0] = reparam->d_free ? 1 : 0;
    *log_volume = 0;
    for (int a = 0; a < count; a++) {
        tangent[moving[a]] = slope[a];
        *log_volume += log(sqrt(2 * M_PI) / root.at[a][a]);
    }
    return true;
}
