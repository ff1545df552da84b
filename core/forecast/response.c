#include "core/forecast/response.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/one_step/innovations.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

/* After so many values, the response under added noise has settled. */
enum { SETTLED = 4000 };

/* The weights of theta(B) / (phi(B) (1 - B)^d (1 - B^s)). */
static void closed_form(const Process *process, size_t count, double *response) {
    double weight = 1;
    for (size_t t = 0; t < count; t++) {
        response[t] = weight;
        weight *= ((double)t + process->d) / ((double)t + 1);
    }
    polynomial_add_lagged(process->q, process->ma_lags, process->ma, 1, false, count, response);
    polynomial_add_lagged(process->p, process->ar_lags, process->ar, 1, true, count, response);
    polynomial_add_lagged(process->seasonal_lag > 0, &process->seasonal_lag, &(double){1}, 1, true,
                          count, response);
}

ArfStatus impulse_response(const Process *process, size_t n, size_t count, double *response,
                           ArfError *error) {
    if (process->noise == 0) {
        closed_form(process, count, response);
        return ARF_OK;
    }
    Innovations innovations;
    double *errors = NULL;
    ArfStatus status =
        innovations_init(&innovations, process, innovations_fewest_differences(process),
                         size_min(n, SETTLED), 0, count, error);
    if (status != ARF_OK) {
        goto done;
    }
    errors = vector_new(innovations.rows);
    if (!errors) {
        status = ARF_NO_MEMORY;
        goto done;
    }
    vector_fill(errors, innovations.rows, 0);
    errors[innovations.past] = 1;
    innovations_colour(&innovations, 0, errors);
    vector_copy(errors + innovations.past, count, response);
done:
    free(errors);
    innovations_free(&innovations);
    return status;
}

double response_life(const double *response, size_t count, double share, size_t period) {
    enum { QUIET_FACTOR = 4, QUIET_STEPS = 50 };
    size_t life = 1;
    for (size_t h = 1; h < size_min(count, QUIET_FACTOR * life + 2 * period + QUIET_STEPS); h++) {
        life = fabs(response[h]) > share * response[0] ? h + 1 : life;
    }
    return life < count ? (double)life : INFINITY;
}
