/* Each candidate is drawn from at quantiles of its d. Given d, its other parameters are taken to be
 * normal about their mode, with Whittle's information as their precision. */
#include "core/auto/mixture_response.h"

#include <math.h>

#include "core/forecast/response_band.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/model/move.h"
#include "core/model/spectral.h"

/* A response under added noise needs the Kalman filter, and costs as much as a dozen others. */
enum { DRAWS = 200, DRAWS_WITH_NOISE = 16, SEED = 1 };
_Static_assert(DRAWS + ARF_MAX_CANDIDATES <= RESPONSE_MOST_MODELS, "too many draws");

/* The lowest Fourier frequencies all count. Above them, each stands for more and more. */
static const double THINNING = 0.04;
/* Keeps a parameter that the data do not settle within its range. Noise is on the scale of its
 * logarithm. */
static const double PRIOR_PRECISION = 4;
static const double STEP = 1e-6;

/* The free parameters other than d. */
typedef struct {
    int count;
    int numbers[ARF_MAX_PARAMETERS];
    double units[ARF_MAX_PARAMETERS];
    Matrix root; /* Of their covariance, in those units. */
} ShortRun;

static void add_information(const ArfModel *model, size_t n, const ShortRun *run,
                            Matrix *information) {
    Process processes[ARF_MAX_PARAMETERS];
    for (int i = 0; i <= run->count; i++) {
        ArfModel moved = *model;
        if (i < run->count) {
            moved.values[arf_parameter_slot(model, run->numbers[i])] += STEP * run->units[i];
        }
        process_expand(&moved, &processes[i]);
    }
    double sums[ARF_MAX_PARAMETERS] = {0};
    double total = 0;
    for (size_t j = 1, width = 1; 2 * j < n; j += width) {
        width = size_min((size_t)(THINNING * (double)j) + 1, (n + 1) / 2 - j);
        const double frequency = M_PI * (double)(2 * j + width - 1) / (double)n;
        const double height = process_spectrum(&processes[run->count], frequency);
        double slopes[ARF_MAX_PARAMETERS];
        for (int i = 0; i < run->count; i++) {
            slopes[i] = (process_spectrum(&processes[i], frequency) / height - 1) / STEP;
            sums[i] += (double)width * slopes[i];
            vector_add((double)width * slopes[i], slopes, (size_t)i + 1, information->at[i]);
        }
        total += (double)width;
    }
    /* sigma2 takes up the slopes' mean. */
    for (int i = 0; i < run->count; i++) {
        vector_add(-sums[i] / total, sums, (size_t)i + 1, information->at[i]);
    }
}

static void short_run_init(ShortRun *run, const Space *space, const ArfModel *model) {
    Matrix information = {0};
    run->count = 0;
    for (int number = 1; number < arf_parameter_count(model); number++) {
        const int slot = arf_parameter_slot(model, number);
        if (isnan(space->request->model.values[slot])) {
            information.at[run->count][run->count] = PRIOR_PRECISION;
            run->units[run->count] = slot == ARF_FIRST_NOISE ? model->values[slot] : 1;
            run->numbers[run->count++] = number;
        }
    }
    if (run->count == 0) {
        return;
    }
    add_information(model, space->series->n, run, &information);
    const bool definite = matrix_cholesky(run->count, &information);
    if (definite) {
        matrix_invert(run->count, &information, &run->root);
    }
    if (!definite || !matrix_cholesky(run->count, &run->root)) {
        run->count = 0;
    }
}

static ArfStatus add_candidate(const Space *space, const Component *component, ResponseSet *set) {
    const ArfModel median = component_quantile(component, 0.5);
    const int draws =
        (int)ceil(component->weight * (median.orders[ARF_NOISE] > 0 ? DRAWS_WITH_NOISE : DRAWS));
    ShortRun run;
    short_run_init(&run, space, &median);
    ArfStatus status = ARF_OK;
    for (int draw = 0; status == ARF_OK && draw < draws; draw++) {
        const ArfModel mode = component_quantile(component, (draw + 0.5) / draws);
        double normals[ARF_MAX_PARAMETERS];
        double step[ARF_MAX_PARAMETERS] = {0};
        random_draws(SEED, set->count / 2, 2, (size_t)run.count, normals);
        for (int i = 0; i < run.count; i++) {
            step[run.numbers[i]] =
                run.units[i] * vector_dot(run.root.at[i], normals, (size_t)i + 1);
        }
        /* Draws come in pairs of opposite signs. */
        const ArfModel model = model_moved(&mode, step, set->count % 2 == 0 ? 1 : -1);
        status = response_set_add(set, &model, component->weight / draws);
        if (arf_should_stop(space->control)) {
            return ARF_STOPPED;
        }
    }
    return status;
}

ArfStatus mixture_response(const Space *space, const Mixture *mixture, ArfResponse *response) {
    ResponseSet set;
    ArfStatus status =
        response_set_init(&set, DRAWS + ARF_MAX_CANDIDATES + 1, space->series->n, space->request)
            ? ARF_OK
            : ARF_NO_MEMORY;
    for (int i = 0; status == ARF_OK && i < mixture->count; i++) {
        status = add_candidate(space, mixture->at[i], &set);
    }
    if (status == ARF_OK) {
        status = response_set_report(&set, (1 - space->request->level) / 2, response);
    }
    response_set_free(&set);
    return status;
}
