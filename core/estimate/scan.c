#include "core/estimate/scan.h"

#include <math.h>

#include "core/estimate/starts.h"

enum { SCORING_STEPS = 3 };

static const double TOLERANCE = 1e-4;
/* A start needs its d no closer than this. */
static const double SETTLED_D = 0.02;

Maximand scan_maximand(BinnedWhittle *binned, const Reparam *reparam) {
    return (Maximand){NULL, binned_likelihood, binned, reparam, binned->size};
}

void scan_fit_d(BinnedWhittle *binned, const Reparam *reparam, double *x) {
    ArfModel model;
    reparam_model(reparam, x, &model);
    double before = INFINITY;
    for (int i = 0; i < SCORING_STEPS && fabs(model.d - before) > SETTLED_D; i++) {
        Point gradient;
        before = model.d;
        binned_likelihood(binned, &model, gradient);
        const double move =
            isfinite(gradient[0]) ? gradient[0] / binned_d_information(binned->size) : 0;
        x[0] = model.d =
            clamp(model.d + clamp(move, -0.5, 0.5), reparam->lower[0], reparam->upper[0]);
    }
}

static bool maximize(BinnedWhittle *binned, const Reparam *reparam, const Modes *known,
                     Mode *mode) {
    const Maximand maximand = scan_maximand(binned, reparam);
    binned_information(binned, reparam, mode->x, &mode->curvature);
    return bfgs_maximize(&maximand, (StoppingRules){TOLERANCE, -INFINITY, known}, mode);
}

static double first_coefficient(const ArfModel *model, ArfBlockId block) {
    return model->orders[block] > 0 ? model->values[ARF_BLOCKS[block].first] : 0;
}

void scan_modes(BinnedWhittle *binned, SearchOptions options, const ArfControl *control,
                Modes *modes) {
    const Reparam *reparam = options.reparam;
    const int warm = options.warm ? options.warm->count : 0;
    ArfModel model;
    for (int i = -warm; i < 0 || starts_scan(reparam, i, options.thorough, &model); i++) {
        if (arf_should_stop(control)) {
            return;
        }
        if (i < 0) {
            model = options.warm->models[warm + i];
        } else {
            model.d = binned->guess - first_coefficient(&model, ARF_AR) -
                      first_coefficient(&model, ARF_MA);
        }
        Mode mode;
        reparam_point(reparam, &model, mode.x);
        if (reparam_moves_d(reparam) && i >= 0) {
            scan_fit_d(binned, reparam, mode.x);
        }
        if (maximize(binned, reparam, modes, &mode)) {
            modes_add(modes, reparam->dimension, &mode);
        }
    }
}

double scan_fit_arma(BinnedWhittle *binned, const Reparam *reparam, size_t n, ArfModel *model) {
    Reparam slice;
    ArfModel fixed = reparam->fixed;
    fixed.d = clamp(model->d, reparam->lower[0], reparam->upper[0]);
    reparam_init(&slice, &fixed, 0, 0, n);
    Mode mode;
    reparam_point(&slice, model, mode.x);
    maximize(binned, &slice, NULL, &mode);
    reparam_model(&slice, mode.x, model);
    return mode.value;
}
