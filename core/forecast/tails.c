#include "core/forecast/tails.h"

#include <math.h>

#include "core/math/special.h"
#include "core/math/vector.h"

static const double TAIL_SHARE = 0.05;
/* The normal law's is a little less. Counts come in lumps, and may show no excess at all. */
static const double LEAST_MEAN_EXCESS = 0.5;

Tails tails_of(const ArfErrorModel *law) {
    const double df = law->values[ARF_DF];
    return (Tails){df, .stretch = law->distribution == ARF_NORMAL ? 1 / sqrt(1 - 2 / df) : 1};
}

void tails_fit_side(Tails *tails, int side, double *errors, size_t count, double resolution,
                    double chance) {
    const size_t beyond = (size_t)ceil(TAIL_SHARE * (double)count);
    if (beyond >= count) {
        return;
    }
    vector_scale(side == UPPER_SIDE ? 1 : -1, count, errors);
    vector_sort(errors, count);
    const double *tail = errors + count - beyond;
    const double start = fmax(tail[-1], 0);
    const double least = fmax(LEAST_MEAN_EXCESS, resolution / 2);
    double mean = least;
    double sum = 0;
    for (size_t i = 0; i < beyond && tail[i] - start <= mean * log(2 * TAIL_SHARE / chance); i++) {
        /* The larger ones that are still to come count as this one does. */
        const double excess = fmax(tail[i] - start, 0);
        sum += excess;
        mean = fmax((sum + excess * (double)(beyond - i - 1)) / (double)(i + 1), least);
    }
    tails->sides[side] = (ExponentialTail){start, mean};
    vector_scale(side == UPPER_SIDE ? 1 : -1, count, errors);
}

double tails_probability(const Tails *tails, double z) {
    const ExponentialTail tail = tails->sides[z > 0 ? UPPER_SIDE : LOWER_SIDE];
    const double student = 2 * student_tail(fabs(z) / tails->stretch, tails->df);
    if (tail.mean_excess == 0) {
        return student;
    }
    return fmax(student, 2 * TAIL_SHARE * exp(-fmax(fabs(z) - tail.start, 0) / tail.mean_excess));
}

double tails_critical(const Tails *tails, int side, double chance) {
    const ExponentialTail tail = tails->sides[side];
    const double student = -tails->stretch * student_quantile(chance / 2, tails->df);
    if (tail.mean_excess == 0 || chance > 2 * TAIL_SHARE) {
        return student;
    }
    return fmax(student, tail.start + tail.mean_excess * log(2 * TAIL_SHARE / chance));
}
