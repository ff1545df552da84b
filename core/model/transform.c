#include "core/model/transform.h"

#include <math.h>

static double identity(double y, double lambda) {
    (void)lambda;
    return y;
}

static double identity_slope(double y, double lambda) {
    (void)y;
    (void)lambda;
    return 0;
}

static double log1p_forward(double y, double lambda) {
    (void)lambda;
    return log1p(y);
}

static double log1p_inverse(double x, double lambda) {
    (void)lambda;
    return expm1(x);
}

static double log1p_slope(double y, double lambda) {
    (void)lambda;
    return -log1p(y);
}

static double sqrt_forward(double y, double lambda) {
    (void)lambda;
    return sqrt(y);
}

static double sqrt_inverse(double x, double lambda) {
    (void)lambda;
    return x < 0 ? 0 : x * x;
}

static double sqrt_slope(double y, double lambda) {
    (void)lambda;
    return -log(4 * y) / 2;
}

static double box_cox_forward(double y, double lambda) {
    return lambda == 0 ? log(y) : expm1(lambda * log(y)) / lambda;
}

static double box_cox_inverse(double x, double lambda) {
    if (lambda == 0) {
        return exp(x);
    }
    return exp(log1p(lambda * x < -1 ? -1 : lambda * x) / lambda);
}

static double box_cox_slope(double y, double lambda) {
    return (lambda - 1) * log(y);
}

/* `log` has always reported the likelihood of the logarithms themselves. */
const ArfTransformTraits ARF_TRANSFORMS[ARF_TRANSFORM_COUNT] = {
    [ARF_NO_TRANSFORM] = {"none", "value", identity, identity, identity_slope, -INFINITY, false},
    [ARF_LOG] = {"log", "logarithm", box_cox_forward, box_cox_inverse, box_cox_slope, 0, false},
    [ARF_SQRT] = {"sqrt", "square root", sqrt_forward, sqrt_inverse, sqrt_slope, 0, true},
    [ARF_LOG1P] = {"log1p", "log1p transform", log1p_forward, log1p_inverse, log1p_slope, -1, true},
    [ARF_BOX_COX] = {"box_cox", "Box-Cox transform", box_cox_forward, box_cox_inverse,
                     box_cox_slope, 0, true},
};

double transform_forward(ArfTransform transform, double y) {
    return ARF_TRANSFORMS[transform.kind].forward(y, transform.lambda);
}

double transform_inverse(ArfTransform transform, double x) {
    return ARF_TRANSFORMS[transform.kind].inverse(x, transform.lambda);
}

double transform_log_slope(ArfTransform transform, double y, double resolution) {
    const ArfTransformTraits *traits = &ARF_TRANSFORMS[transform.kind];
    if (y > traits->edge) {
        return traits->log_slope(y, transform.lambda);
    }
    const double width =
        transform_forward(transform, y + resolution / 2) - transform_forward(transform, y);
    return log(width / resolution);
}

bool transform_admits(ArfTransform transform, double y) {
    const double edge = ARF_TRANSFORMS[transform.kind].edge;
    return y == edge ? isfinite(transform_forward(transform, y)) : !(y < edge);
}
