#include "core/inference/lower_order.h"

#include <math.h>

#include "core/inference/report.h"

static const double TOLERANCE = 1e-7;
/* The curvature of the profile is measured over this distance in d. */
static const double STEP = 0.01;

void lower_order_report(Estimation *estimation, ArfFit *fit) {
    const int slot = ARF_FIRST_MA + fit->model.orders[ARF_MA] - 1;
    ArfModel fixed = estimation->settings.model;
    if (slot < ARF_FIRST_MA || !isnan(fixed.values[slot]) || !isnan(fixed.d) ||
        !estimation->objective.traits->likelihood) {
        return;
    }
    const ArfEstimate term = fit->parameters[arf_slot_number(&fit->model, slot)].value;
    if (fit->mode_count == 1 && (term.lower > 0 || term.upper < 0) &&
        fabs(term.estimate) < 1 - 4 * term.std_error && fabs(term.estimate) > 4 * term.std_error) {
        return;
    }
    fixed.values[slot] = 0;
    WarmStarts warm = {0};
    ArfModel best;
    const double top = estimation_constrained(estimation, &fixed, &warm, TOLERANCE, false, &best);
    if (!(top > fit->modes[0].log_likelihood - estimation_cutoff(estimation))) {
        return;
    }
    warm_starts_add(&warm, &best);
    const double d = best.d;
    double drop = 0;
    for (int side = -1; side <= 1; side += 2) {
        fixed.d = d + side * STEP;
        const bool inside =
            fixed.d > estimation->reparam.lower[0] && fixed.d < estimation->reparam.upper[0];
        drop += inside ? top - estimation_constrained(estimation, &fixed, &warm, TOLERANCE, false,
                                                      &best)
                       : NAN;
    }
    if (isfinite(drop) && drop > 0) {
        fit->has_lower_order = true;
        fit->lower_order = report_wald(d, STEP * sqrt(estimation->variance_ratios[0] / drop),
                                       estimation->settings.level);
    }
}
