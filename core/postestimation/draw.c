#include "core/postestimation/draw.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/one_step/innovations.h"
#include "core/math/special.h"
#include "core/math/vector.h"

/* The AR terms need more rows than their order, so a very short series is cut from a longer one. */
enum { LEAST_LENGTH = 2 * ARF_MAX_ORDER };

ArfStatus draw_series(const Process *process, size_t n, Streams streams, const ArfControl *control,
                      double *values, ArfError *error) {
    /* No values are lost to differences here: the sums have as many as what they sum. */
    const size_t length =
        size_max(n, LEAST_LENGTH) + (size_t)(process->seasonal_lag + least_differences(process->d));
    Innovations innovations;
    ArfStatus status = innovations_init(
        &innovations, process, innovations_fewest_differences(process), length, 0, 0, error);
    double *errors = status == ARF_OK ? vector_new(innovations.rows) : NULL;
    if (status == ARF_OK && !errors) {
        status = ARF_NO_MEMORY;
    }
    for (uint64_t i = 0; status == ARF_OK && i < streams.count; i++) {
        random_draws(streams.seed, streams.first + i, streams.shape, innovations.rows, errors);
        const size_t start = (size_t)(innovations_series(&innovations, errors) - errors);
        for (size_t t = 0; streams.errors && t < n && start + t < innovations.rows; t++) {
            double *drawn = &errors[start + t];
            *drawn = isnan(streams.errors[t]) ? *drawn : copysign(streams.errors[t], *drawn);
        }
        innovations_colour(&innovations, 0, errors);
        vector_copy(innovations_series(&innovations, errors), n, values + i * n);
        status = isnan(values[i * n + n - 1]) ? innovations_singular(error) : ARF_OK;
        if (arf_should_stop(control)) {
            status = ARF_STOPPED;
        }
    }
    free(errors);
    innovations_free(&innovations);
    return status;
}
