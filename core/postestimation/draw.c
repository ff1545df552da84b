#include "core/postestimation/draw.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/one_step/innovations.h"
#include "core/math/special.h"
#include "core/math/vector.h"

/* The AR terms need more rows than their order, so a very short series is cut from a longer one. */
enum { LEAST_LENGTH = 2 * ARF_MAX_ORDER };

/* GARCH errors are run in for so many steps, if that leaves at most this share of their start. */
enum { RUN_IN = 1000 };
static const double FORGOTTEN = 0.1;

/* The variance has forgotten its start after a run-in, unless it is integrated. */
static void draw_modelled_errors(Streams streams, uint64_t stream, size_t count, double *errors) {
    const double *values = streams.model->values;
    const bool forgets = values[ARF_ALPHA] + values[ARF_BETA] < pow(FORGOTTEN, 1.0 / RUN_IN);
    double run_in[RUN_IN];
    student_draws(streams.seed, ~stream, values[ARF_DF], RUN_IN, run_in);
    student_draws(streams.seed, stream, values[ARF_DF], count, errors);
    double variance = 1;
    for (size_t t = forgets ? 0 : RUN_IN; t < RUN_IN + count; t++) {
        double *error = t < RUN_IN ? &run_in[t] : &errors[t - RUN_IN];
        *error *= sqrt(variance);
        variance =
            values[ARF_OMEGA] + values[ARF_ALPHA] * *error * *error + values[ARF_BETA] * variance;
    }
}

static void draw_errors(const Innovations *innovations, Streams streams, uint64_t stream, size_t n,
                        double *errors) {
    if (streams.model) {
        draw_modelled_errors(streams, stream, innovations->rows, errors);
        return;
    }
    random_draws(streams.seed, stream, streams.shape, innovations->rows, errors);
    const size_t start = (size_t)(innovations_series(innovations, errors) - errors);
    for (size_t t = 0; streams.errors && t < n && start + t < innovations->rows; t++) {
        if (!isnan(streams.errors[t])) {
            errors[start + t] = copysign(streams.errors[t], errors[start + t]);
        }
    }
}

ArfStatus draw_series(const Process *process, size_t n, Streams streams, const ArfControl *control,
                      double *values, ArfError *error) {
    /* No values are lost to differences here: the sums have as many as what they sum. */
    const size_t length =
        size_max(n, LEAST_LENGTH) + (size_t)(process->seasonal_lag + least_differences(process->d));
    Innovations innovations;
    double *errors = NULL;
    ArfStatus status = innovations_init(
        &innovations, process, innovations_fewest_differences(process), length, 0, 0, error);
    if (status == ARF_OK) {
        errors = vector_new(innovations.rows);
        status = errors ? ARF_OK : ARF_NO_MEMORY;
    }
    for (uint64_t i = 0; status == ARF_OK && i < streams.count; i++) {
        draw_errors(&innovations, streams, streams.first + i, n, errors);
        innovations_colour(&innovations, 0, errors);
        vector_copy(innovations_series(&innovations, errors), n, values + i * n);
        if (arf_should_stop(control)) {
            status = ARF_STOPPED;
        } else if (isnan(values[i * n + n - 1])) {
            status = innovations_singular(error);
        }
    }
    free(errors);
    innovations_free(&innovations);
    return status;
}
