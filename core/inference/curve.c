#include "core/inference/curve.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

enum { POINTS_OFF_GRID = 256, FIRST_DEGREE = 8, FIRST_STRIDE = 4 };
/* At high orders hardly two neighbours are alike. Each new point allows so many more evaluations
 * for trying them from each other. */
enum { EFFORT_BY_POINT = 250 };

/* A search's last step is extrapolated, which leaves a small part of this. */
static const double TOLERANCE = 1e-6;
/* This far below the estimate a p-value is under 1e-6, and three digits of it will do. */
static const double REMOTE = 12;
static const double REMOTE_TOLERANCE = 1e-3;
static const double INTERPOLATION_ERROR = 1e-6;

bool curve_init(Curve *curve, Estimation *estimation) {
    const size_t capacity = POINTS_OFF_GRID + arf_axis_points(estimation->settings.profile_axis);
    *curve = (Curve){.estimation = estimation,
                     .capacity = capacity,
                     .tolerance = TOLERANCE,
                     .points = malloc(capacity * sizeof(CurvePoint))};
    const bool branched = estimation->reparam.dimension > 1;
    curve->branches = branched ? branches_new(estimation) : NULL;
    if (!curve->points || (branched && !curve->branches)) {
        return false;
    }
    for (int i = 0; i < estimation->modes->count; i++) {
        curve->points[curve->count++] =
            (CurvePoint){estimation_model(estimation, i), estimation->modes->at[i].value, true};
    }
    curve->mode_count = curve->count;
    curve->highest = curve->points[0];
    return true;
}

void curve_free(Curve *curve) {
    free(curve->points);
    free(curve->branches);
    *curve = (Curve){0};
}

static const CurvePoint *find_point(const Curve *curve, double d) {
    for (size_t i = curve->mode_count; i < curve->count; i++) {
        if (curve->points[i].model.d == d) {
            return &curve->points[i];
        }
    }
    return NULL;
}

static void note_height(Curve *curve, const CurvePoint *point) {
    if (point->value > curve->highest.value &&
        point->model.d >= curve->estimation->settings.d_min) {
        curve->highest = *point;
    }
}

static void remember(Curve *curve, const CurvePoint *point) {
    if (isfinite(point->value)) {
        curve->count -= curve->count == curve->capacity;
        curve->points[curve->count++] = *point;
    }
    note_height(curve, point);
}

/* The nearest on one side in d, or NULL. Of the modes, only the first is sure to be on the curve.
 */
static CurvePoint *find_neighbour(const Curve *curve, double d, double side) {
    CurvePoint *nearest = NULL;
    for (size_t i = 0; i < curve->count; i = i == 0 ? curve->mode_count : i + 1) {
        const double there = curve->points[i].model.d;
        if (side * (there - d) > 0 && (!nearest || side * (nearest->model.d - there) > 0)) {
            nearest = &curve->points[i];
        }
    }
    return nearest;
}

/* The estimate stays as it is. */
static bool improve(Curve *curve, const CurvePoint *from, CurvePoint *point) {
    const Objective *objective = &curve->estimation->objective;
    const long before = objective->evaluations;
    const bool raised =
        point != curve->points && curve->effort > 0 &&
        branches_improve(curve->branches, &from->model, &point->model, &point->value);
    curve->effort -= objective->evaluations - before;
    point->compared = point->compared && !raised;
    note_height(curve, point);
    return raised;
}

/* Tries each new point and its neighbours from each other, until none rises. */
static void compare_neighbours(Curve *curve) {
    for (bool raised = true; raised;) {
        raised = false;
        for (CurvePoint *point = curve->points; point < curve->points + curve->count; point++) {
            const bool compared = point->compared;
            point->compared = true;
            for (int side = -1; !compared && side <= 1; side += 2) {
                CurvePoint *neighbour = find_neighbour(curve, point->model.d, side);
                raised |= neighbour &&
                          (improve(curve, neighbour, point) || improve(curve, point, neighbour));
            }
        }
    }
}

/* For up to BRANCHES_AT_ONCE values of d. */
static void compute(Curve *curve, const double *d, size_t count, double *values) {
    Estimation *estimation = curve->estimation;
    ArfModel models[BRANCHES_AT_ONCE];
    Mode best[BRANCHES_AT_ONCE];
    if (curve->branches) {
        branches_maximize(curve->branches, d, count, curve->tolerance, best);
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = curve->branches ? best[i].value : -INFINITY;
        reparam_model(&estimation->reparam,
                      isfinite(values[i]) ? best[i].x : estimation->modes->at[0].x, &models[i]);
        models[i].d = d[i];
    }
    if (!curve->branches && count > 0) {
        objective_values(&estimation->objective, models, count, values);
    }
    for (size_t i = 0; i < count; i++) {
        remember(curve, &(CurvePoint){models[i], values[i], .compared = false});
    }
    if (curve->branches) {
        curve->effort += EFFORT_BY_POINT * (long)count;
        compare_neighbours(curve);
    }
}

/* Chebyshev's extreme points. Those of one degree are among those of twice that degree. */
static double node_place(const Curve *curve, int j, int degree) {
    const double share = (1 - cos(M_PI * ((double)j / degree))) / 2;
    return j == degree ? curve->to : curve->from + share * (curve->to - curve->from);
}

/* The size of the last two Chebyshev coefficients, which bounds the error once they fall fast. */
static double tail_size(const double *nodes, int degree) {
    double last = 0;
    double before = 0;
    for (int j = 0; j <= degree; j++) {
        const double term = (j % degree == 0 ? 0.5 : 1) * (j % 2 ? -1 : 1) * (nodes[j] - nodes[0]);
        last += term;
        before += 2 * term * cos(M_PI * j / degree);
    }
    return (fabs(last) + fabs(before)) / degree;
}

void curve_interpolate(Curve *curve, double from, double to) {
    curve->from = from;
    curve->to = to;
    for (int degree = FIRST_DEGREE; degree <= CURVE_MAX_DEGREE; degree *= 2) {
        for (int j = 0; j <= degree; j++) {
            curve->places[j] = node_place(curve, j, degree);
        }
        curve_values(curve, curve->places, (size_t)degree + 1, curve->nodes);
        const double tail = tail_size(curve->nodes, degree);
        if (tail < INTERPOLATION_ERROR) {
            curve->degree = degree;
            return;
        }
        /* Doubling the degree at best squares the error. */
        if (!(tail * tail < 10 * INTERPOLATION_ERROR)) {
            return;
        }
    }
}

/* The barycentric formula. */
static double interpolate(const Curve *curve, double d) {
    double above = 0;
    double below = 0;
    for (int j = 0; j <= curve->degree; j++) {
        const double offset = d - curve->places[j];
        if (offset == 0) {
            return curve->nodes[j];
        }
        const double weight = (j % curve->degree == 0 ? 0.5 : 1) * (j % 2 ? -1 : 1) / offset;
        above += weight * (curve->nodes[j] - curve->nodes[0]);
        below += weight;
    }
    return curve->nodes[0] + above / below;
}

/* NaN if it has to be computed. */
static double look_up(const Curve *curve, double d) {
    if (d > curve->estimation->reparam.upper[0]) {
        return -INFINITY;
    }
    if (curve->degree > 0 && d >= curve->from && d <= curve->to) {
        return interpolate(curve, d);
    }
    const CurvePoint *point = find_point(curve, d);
    return point ? point->value : NAN;
}

/* Coarse steps come first, so that the finer ones can be predicted from both sides. */
void curve_values(Curve *curve, const double *d, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = look_up(curve, d[i]);
    }
    for (size_t stride = curve->branches ? FIRST_STRIDE : 1; stride > 0; stride /= 2) {
        for (size_t next = 0; next < count;) {
            size_t places[BRANCHES_AT_ONCE];
            double wanted[BRANCHES_AT_ONCE];
            double found[BRANCHES_AT_ONCE];
            size_t size = 0;
            for (; next < count && size < BRANCHES_AT_ONCE; next += stride) {
                places[size] = next;
                wanted[size] = d[next];
                size += isnan(values[next]) != 0;
            }
            compute(curve, wanted, size, found);
            for (size_t i = 0; i < size; i++) {
                values[places[i]] = found[i];
            }
        }
    }
    for (size_t i = 0; curve->branches && i < count; i++) {
        values[i] = fmax(values[i], look_up(curve, d[i]));
    }
}

double curve_at(double d, void *argument) {
    double value = 0;
    curve_values(argument, &d, 1, &value);
    return value;
}

static double highest_beyond(Curve *curve, double edge, double side) {
    Estimation *estimation = curve->estimation;
    double highest = curve_at(edge, curve);
    if (search_is_unimodal(estimation->search, &estimation->reparam)) {
        return highest;
    }
    for (size_t i = 0; i < curve->count; i++) {
        const CurvePoint *point = &curve->points[i];
        if (side * (point->model.d - edge) >= 0 && point->model.d >= estimation->reparam.lower[0]) {
            highest = fmax(highest, point->value);
        }
    }
    const CurvePoint *at_edge = find_point(curve, edge);
    Mode known;
    if (at_edge) {
        reparam_point(&estimation->reparam, &at_edge->model, known.x);
        known.value = at_edge->value;
    }
    return fmax(highest, estimation_within(estimation, side > 0 ? edge : -INFINITY,
                                           side > 0 ? INFINITY : edge, at_edge ? &known : NULL,
                                           curve->tolerance / 4));
}

double curve_highest(Curve *curve, double edge, double side) {
    Estimation *estimation = curve->estimation;
    const double distance = (edge - curve->points[0].model.d) / estimation_d_scale(estimation, 0);
    const size_t remembered = curve->count;
    const bool remote = distance * distance / 2 > REMOTE;
    curve->tolerance = remote ? REMOTE_TOLERANCE : TOLERANCE;
    double highest = highest_beyond(curve, edge, side);
    curve->tolerance = TOLERANCE;
    if (remote && highest > curve->points[0].value - REMOTE) {
        curve->count = remembered;
        highest = highest_beyond(curve, edge, side);
    }
    return highest;
}
