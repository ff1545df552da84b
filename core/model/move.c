#include "core/model/move.h"

#include <math.h>

#include "core/math/polynomial.h"

enum { BISECTIONS = 8 };

static ArfModel shifted(const ArfModel *from, const double *step, double share) {
    ArfModel model = *from;
    for (int i = 0; i < arf_parameter_count(from); i++) {
        model.values[arf_parameter_slot(from, i)] += share * step[i];
    }
    if (model.orders[ARF_NOISE] > 0) {
        model.values[ARF_FIRST_NOISE] = fmax(model.values[ARF_FIRST_NOISE], 0);
    }
    return model;
}

static bool is_admissible(const ArfModel *model) {
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        const int order = model->orders[block];
        double a[ARF_MAX_ORDER];
        double partials[ARF_MAX_ORDER];
        if (order == 0 || ARF_BLOCKS[block].kind == ARF_VARIANCE_RATIO) {
            continue;
        }
        model_polynomial(model, block, order, a);
        if (ARF_BLOCKS[block].kind == ARF_AUTOREGRESSIVE
                ? !polynomial_to_partials(order, a, partials)
                : !polynomial_is_invertible(order, a)) {
            return false;
        }
    }
    return true;
}

ArfModel model_moved(const ArfModel *from, const double *step, double share) {
    ArfModel model = shifted(from, step, share);
    if (is_admissible(&model)) {
        return model;
    }
    double inside = 0;
    for (int i = 0; i < BISECTIONS; i++) {
        share /= 2;
        model = shifted(from, step, inside + share);
        inside += is_admissible(&model) ? share : 0;
    }
    return shifted(from, step, inside);
}
