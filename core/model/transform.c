#include "core/model/transform.h"

#include <math.h>

static double identity(double y) {
    return y;
}

static double identity_log_slope(double y) {
    (void)y;
    return 0;
}

static double log_log_slope(double y) {
    return -log(y);
}

const ArfTransformTraits ARF_TRANSFORMS[ARF_TRANSFORM_COUNT] = {
    [ARF_NO_TRANSFORM] = {"none", "value", identity, identity, identity_log_slope, -INFINITY},
    [ARF_LOG] = {"log", "logarithm", log, exp, log_log_slope, 0},
};

double transform_forward(ArfTransform transform, double y) {
    return ARF_TRANSFORMS[transform.kind].forward(y);
}

double transform_inverse(ArfTransform transform, double x) {
    return ARF_TRANSFORMS[transform.kind].inverse(x);
}

double transform_log_slope(ArfTransform transform, double y) {
    return ARF_TRANSFORMS[transform.kind].log_slope(y);
}

bool transform_admits(ArfTransform transform, double y) {
    return !(y <= ARF_TRANSFORMS[transform.kind].domain_edge);
}
