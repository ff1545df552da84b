#include "core/estimate/estimation.h"

#include <math.h>
#include <stdlib.h>

#include "core/estimate/thresholds.h"
#include "core/math/special.h"
#include "core/math/vector.h"

/* Polishing takes the last step, so a local search need only come close. */
static const double TOLERANCE = 3e-7;
static const double REAL_GAIN = 1e-4;
enum { ATTEMPTS = 3 };
/* Polishing may raise a mode a little, into the confidence set. */
static const double POLISHING_GAIN = 0.5;

ArfStatus estimation_init(Estimation *estimation, const ArfSeries *series, size_t count,
                          const ArfSettings *settings, const ArfControl *control, ArfError *error) {
    *estimation = (Estimation){.settings = *settings, .d_max = NAN};
    vector_fill(estimation->variance_ratios, ARF_MAX_PARAMETERS, 1);
    ArfStatus status =
        objective_init(&estimation->objective, series, count, settings, control, error);
    if (status != ARF_OK) {
        return status;
    }
    estimation->modes = malloc(2 * sizeof(Modes));
    if (!estimation->modes) {
        return ARF_NO_MEMORY;
    }
    estimation->scratch = estimation->modes + 1;
    /* In this order, the sine basis takes the memory that the search's periodogram has left. */
    status = search_new(&estimation->objective, &settings->model, &estimation->search);
    if (status != ARF_OK) {
        return status;
    }
    return objective_add_sine(&estimation->objective, &settings->model);
}

void estimation_free(Estimation *estimation) {
    search_free(estimation->search);
    objective_free(&estimation->objective);
    free(estimation->modes);
    *estimation = (Estimation){0};
}

ArfStatus estimation_status(const Estimation *estimation) {
    if (arf_should_stop(estimation->objective.control)) {
        return ARF_STOPPED;
    }
    return objective_lacked_memory(&estimation->objective) ? ARF_NO_MEMORY : ARF_OK;
}

double estimation_dispersion(const Estimation *estimation) {
    const Objective *objective = &estimation->objective;
    const double used = (double)objective->observed - (double)objective->count * objective->m;
    const double bartlett = 1 + BARTLETT * fmax(1 / used - 1 / ENOUGH_DIFFERENCES, 0);
    return estimation->variance_ratios[0] * bartlett;
}

double estimation_cutoff(const Estimation *estimation) {
    const double z = normal_critical(estimation->settings.level);
    return estimation_dispersion(estimation) * z * z / 2;
}

int estimation_contenders(const Estimation *estimation) {
    const Modes *modes = estimation->modes;
    const double lowest = modes->at[0].value - estimation_cutoff(estimation);
    int count = 1;
    while (count < modes->count && modes->at[count].value >= lowest) {
        count++;
    }
    return count;
}

ArfModel estimation_model(const Estimation *estimation, int mode) {
    ArfModel model;
    reparam_model(&estimation->reparam, estimation->modes->at[mode].x, &model);
    return model;
}

ArfStatus estimation_set_bound(Estimation *estimation, double d_max) {
    if (d_max == estimation->d_max) {
        return ARF_OK;
    }
    if (estimation->solved) {
        const Modes *modes = estimation->modes;
        const double lowest = modes->at[0].value - 2 * estimation_cutoff(estimation);
        estimation->warm.count = 0;
        for (int i = 0; i < modes->count && modes->at[i].value >= lowest; i++) {
            const ArfModel model = estimation_model(estimation, i);
            warm_starts_add(&estimation->warm, &model);
        }
    }
    estimation->d_max = d_max;
    estimation->solved = false;
    reparam_init(&estimation->reparam, &estimation->settings.model, estimation->settings.d_min,
                 highest_d(d_max), estimation->objective.longest);
    return objective_set_bound(&estimation->objective, d_max);
}

ArfStatus singular_model_error(ArfError *error) {
    return arf_invalid(error, "degenerate_model", "fixed",
                       "The likelihood cannot be computed: the model is numerically singular "
                       "for this series. Move fixed AR roots away from the unit circle.");
}

/* Whether the error model has a higher maximum at the best mode than the search was following. */
static bool has_better_errors(Estimation *estimation) {
    if (!estimation->objective.layered || estimation->modes->count == 0) {
        return false;
    }
    const ArfModel best = estimation_model(estimation, 0);
    const double value = objective_precise_value(&estimation->objective, &best);
    if (!(value > estimation->modes->at[0].value + REAL_GAIN)) {
        return false;
    }
    warm_starts_add(&estimation->warm, &best);
    return true;
}

ArfStatus estimation_solve(Estimation *estimation, ArfError *error) {
    if (estimation->solved) {
        return ARF_OK;
    }
    const ArfStart *start = &estimation->settings.start;
    const SearchOptions options = {
        &estimation->reparam, &estimation->warm,    estimation_cutoff(estimation), TOLERANCE,
        .thorough = true,     .local = start->alone};
    if (start->count > 0 && estimation->warm.count == 0) {
        ArfModel model = estimation->settings.model;
        for (int i = 0; i < start->count; i++) {
            arf_set_parameter(&model, i, start->values[i]);
        }
        warm_starts_add(&estimation->warm, &model);
    }
    for (int attempt = 0; attempt == 0 || (attempt < ATTEMPTS && has_better_errors(estimation));
         attempt++) {
        search_run(estimation->search, options, estimation->modes);
        if (!options.local) {
            search_polish(estimation->search, &estimation->reparam, 0, estimation->modes);
        }
    }
    if (estimation_status(estimation) != ARF_OK) {
        return estimation_status(estimation);
    }
    if (estimation->modes->count == 0) {
        return singular_model_error(error);
    }
    estimation->solved = true;
    return ARF_OK;
}

ArfStatus estimation_finish(Estimation *estimation, ArfError *error) {
    const ArfStatus status = estimation_solve(estimation, error);
    if (status != ARF_OK) {
        return status;
    }
    if (estimation->settings.start.alone) {
        search_measure(estimation->search, &estimation->reparam, estimation->modes);
        return estimation_status(estimation);
    }
    search_polish(estimation->search, &estimation->reparam,
                  estimation_cutoff(estimation) + POLISHING_GAIN, estimation->modes);
    return estimation_status(estimation);
}

double estimation_d_scale(const Estimation *estimation, int mode) {
    const Mode *top = &estimation->modes->at[mode];
    Matrix covariance;
    if (search_covariance(estimation->search, &estimation->reparam, top, &covariance) &&
        covariance.at[0][0] > 0) {
        return sqrt(covariance.at[0][0]);
    }
    return sqrt(6 / (M_PI * M_PI * (double)estimation->objective.observed));
}

static double highest_in(Estimation *estimation, SearchOptions options, ArfModel *best) {
    search_run(estimation->search, options, estimation->scratch);
    if (estimation->scratch->count == 0) {
        return -INFINITY;
    }
    reparam_model(options.reparam, estimation->scratch->at[0].x, best);
    return estimation->scratch->at[0].value;
}

double estimation_constrained(Estimation *estimation, const ArfModel *fixed, const WarmStarts *warm,
                              double tolerance, bool coarse, ArfModel *best) {
    Reparam reparam;
    *best = *fixed;
    if (reparam_init(&reparam, fixed, estimation->settings.d_min, highest_d(estimation->d_max),
                     estimation->objective.longest) != ARF_BLOCK_COUNT) {
        return -INFINITY;
    }
    if (reparam.dimension == 0) {
        return objective_value(&estimation->objective, fixed);
    }
    return highest_in(estimation, (SearchOptions){&reparam, warm, 0, tolerance, .coarse = coarse},
                      best);
}

double estimation_within(Estimation *estimation, double from, double to, const Mode *known,
                         double tolerance) {
    Reparam reparam = estimation->reparam;
    reparam.lower[0] = fmax(from, reparam.lower[0]);
    reparam.upper[0] = fmin(to, reparam.upper[0]);
    estimation->scratch->count = 0;
    if (known) {
        Mode *seed = &estimation->scratch->at[estimation->scratch->count++];
        vector_copy(known->x, (size_t)reparam.dimension, seed->x);
        seed->value = known->value;
        seed->coarse = seed->converged = seed->polished = seed->definite = false;
        search_information(estimation->search, &reparam, seed->x, &seed->curvature);
    }
    ArfModel best;
    return highest_in(estimation, (SearchOptions){&reparam, NULL, 0, tolerance, .seeded = true},
                      &best);
}
