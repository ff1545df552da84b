#include "core/forecast/response_band.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/response.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/model/move.h"

/* The second weight is 0 unless the model has short memory. */
enum { WEIGHT, SHORT_MEMORY_WEIGHT, FIRST_LIFE, FIRST_STEP = FIRST_LIFE + ARF_LIFE_COUNT };

/* A life is sought for as long as the series has lasted, within these limits. */
enum { SHORTEST_SEARCH = 100, LONGEST_SEARCH = 10000 };

static const double SHARES[ARF_LIFE_COUNT] = {0.5, 0.25, 0.1};

static size_t reported_steps(const ArfSettings *settings) {
    return settings->include & ARF_INCLUDE_IMPULSE_RESPONSE ? settings->response_steps + 1 : 0;
}

static size_t row_width(size_t steps) {
    return FIRST_STEP + 2 * steps;
}

size_t response_memory(const ArfSettings *settings) {
    return sizeof(double) * (RESPONSE_MOST_MODELS + 3) * row_width(reported_steps(settings));
}

bool response_set_init(ResponseSet *set, size_t capacity, size_t n, const ArfSettings *settings) {
    const size_t steps = reported_steps(settings);
    const size_t searched =
        size_max(steps, size_min(size_max(n, SHORTEST_SEARCH), LONGEST_SEARCH) + 1);
    *set = (ResponseSet){
        n, steps, searched, 0, vector_new(capacity * row_width(steps)), vector_new(searched)};
    return set->rows && set->scratch;
}

void response_set_free(ResponseSet *set) {
    free(set->rows);
    free(set->scratch);
}

static ArfStatus unit_response(const ArfModel *model, size_t n, size_t count, double *response) {
    Process process;
    process_expand(model, &process);
    const unsigned rounding = denormals_flush();
    const ArfStatus status = impulse_response(&process, n, count, response, &(ArfError){0});
    if (status == ARF_OK && response[0] != 1) {
        vector_scale(1 / response[0], count, response);
        response[0] = 1;
    }
    denormals_restore(rounding);
    return status;
}

ArfStatus response_set_add(ResponseSet *set, const ArfModel *model, double weight) {
    const ArfStatus status = unit_response(model, set->n, set->searched, set->scratch);
    if (status != ARF_OK) {
        return status == ARF_INVALID ? ARF_OK : status;
    }
    double *row = set->rows + set->count++ * row_width(set->steps);
    row[WEIGHT] = weight;
    row[SHORT_MEMORY_WEIGHT] = model->d == 0 ? weight : 0;
    for (int i = 0; i < ARF_LIFE_COUNT; i++) {
        row[FIRST_LIFE + i] = response_life(set->scratch, set->searched, SHARES[i],
                                            arf_is_seasonal(model) ? (size_t)model->period : 0);
    }
    double sum = 0;
    for (size_t h = 0; h < set->steps; h++) {
        sum += set->scratch[h];
        row[FIRST_STEP + h] = set->scratch[h];
        row[FIRST_STEP + set->steps + h] = sum;
    }
    return ARF_OK;
}

/* `order` is that of the column before, and so nearly right already. */
static void sort_by_column(const ResponseSet *set, size_t column, size_t *order) {
    const size_t width = row_width(set->steps);
    const double *values = set->rows + column;
    for (size_t i = 1; i < set->count; i++) {
        const size_t moving = order[i];
        size_t place = i;
        for (; place > 0 && values[order[place - 1] * width] > values[moving * width]; place--) {
            order[place] = order[place - 1];
        }
        order[place] = moving;
    }
}

static double total_weight(const ResponseSet *set, size_t weights) {
    double total = 0;
    for (size_t i = 0; i < set->count; i++) {
        total += set->rows[i * row_width(set->steps) + weights];
    }
    return total;
}

static ArfEstimate weighted_quantiles(const ResponseSet *set, size_t column, size_t weights,
                                      double tail, const size_t *order) {
    const double total = total_weight(set, weights);
    ArfEstimate result = {NAN, NAN, NAN, NAN};
    double below = 0;
    for (size_t i = 0; i < set->count; i++) {
        const double *row = set->rows + order[i] * row_width(set->steps);
        if (row[weights] > 0) {
            result.lower = below <= tail * total ? row[column] : result.lower;
            result.estimate = below <= total / 2 ? row[column] : result.estimate;
            result.upper = below < (1 - tail) * total ? row[column] : result.upper;
            below += row[weights];
        }
    }
    return result;
}

/* Where the interval for d holds 0, short memory is not ruled out. Then no response that short
 * memory allows is either, however little weight its far end has among all the models. */
static ArfEstimate column_quantiles(const ResponseSet *set, size_t column, double tail,
                                    size_t *order) {
    sort_by_column(set, column, order);
    ArfEstimate result = weighted_quantiles(set, column, WEIGHT, tail, order);
    if (total_weight(set, SHORT_MEMORY_WEIGHT) > tail * total_weight(set, WEIGHT)) {
        const ArfEstimate own = weighted_quantiles(set, column, SHORT_MEMORY_WEIGHT, tail, order);
        result.lower = fmin(result.lower, own.lower);
        result.upper = fmax(result.upper, own.upper);
    }
    return result;
}

static void band_set(ArfBand band, size_t h, double estimate, ArfEstimate range) {
    band.estimate[h] = estimate;
    band.lower[h] = fmin(range.lower, estimate);
    band.upper[h] = fmax(range.upper, estimate);
}

/* With a tail of 0, the estimate is the first model's. */
ArfStatus response_set_report(const ResponseSet *set, double tail, ArfResponse *response) {
    const size_t steps = set->count > 0 ? set->steps : 0;
    double *values = vector_new(6 * steps);
    if (!values) {
        return ARF_NO_MEMORY;
    }
    *response = (ArfResponse){steps,
                              {values, values + steps, values + 2 * steps},
                              {values + 3 * steps, values + 4 * steps, values + 5 * steps},
                              .searched = set->count > 0 ? set->searched - 1 : 0};
    size_t order[RESPONSE_MOST_MODELS];
    for (size_t i = 0; i < set->count; i++) {
        order[i] = i;
    }
    double sum = 0;
    for (size_t column = FIRST_LIFE; set->count > 0 && column < row_width(steps); column++) {
        ArfEstimate value = column_quantiles(set, column, tail, order);
        value.estimate = tail > 0 ? value.estimate : set->rows[column];
        if (column < FIRST_STEP) {
            response->lives[column - FIRST_LIFE] = value;
        } else if (column < FIRST_STEP + steps) {
            band_set(response->level, column - FIRST_STEP, value.estimate, value);
        } else {
            sum += response->level.estimate[column - FIRST_STEP - steps];
            band_set(response->cumulative, column - FIRST_STEP - steps, sum, value);
        }
    }
    return ARF_OK;
}

/* The two points of the confidence region at which a quantity with this gradient is most extreme.
 */
static ArfStatus add_extremes(ResponseSet *set, const ArfFit *fit, const double *gradient,
                              double reach) {
    const int size = arf_parameter_count(&fit->model);
    const double variance = matrix_quadratic(size, &fit->covariance, gradient);
    double direction[ARF_MAX_PARAMETERS];
    for (int i = 0; i < size; i++) {
        direction[i] = vector_dot(fit->covariance.at[i], gradient, (size_t)size);
    }
    ArfStatus status = ARF_OK;
    for (int side = -1; status == ARF_OK && variance > 0 && side <= 1; side += 2) {
        const ArfModel model = model_moved(&fit->model, direction, side * reach / sqrt(variance));
        status = response_set_add(set, &model, 1);
    }
    return status;
}

/* The quantities are d, which rules the far steps, and the response at these steps and at one
 * period.
 */
static ArfStatus add_confidence_region(ResponseSet *set, const ArfFit *fit, double reach) {
    enum { PROBES = 8, COUNT = ARF_MAX_WHOLE_PERIOD + 1 };
    static const double STEP = 1e-5;
    const size_t probes[PROBES] = {
        1, 2, 4, 8, 16, 32, 64, arf_is_seasonal(&fit->model) ? (size_t)fit->model.period : 0};
    const size_t count = size_max(probes[PROBES - 2], probes[PROBES - 1]) + 1;
    const int size = arf_parameter_count(&fit->model);
    double gradients[PROBES + 1][ARF_MAX_PARAMETERS] = {[PROBES] = {1}};
    double here[COUNT];
    double there[COUNT];
    ArfStatus status = unit_response(&fit->model, set->n, count, here);
    for (int i = 0; status == ARF_OK && size > 1 && i < size; i++) {
        ArfModel moved = fit->model;
        const double value = arf_parameter(&moved, i);
        const double step = value > 0.75 ? -STEP * value : STEP;
        arf_set_parameter(&moved, i, value + step);
        status = unit_response(&moved, set->n, count, there);
        for (int j = 0; status == ARF_OK && j < PROBES; j++) {
            gradients[j][i] = (there[probes[j]] - here[probes[j]]) / step;
        }
    }
    for (int j = 0; status == ARF_OK && j <= PROBES; j++) {
        status = add_extremes(set, fit, gradients[j], reach);
    }
    return status == ARF_INVALID ? ARF_OK : status;
}

static void remove_intervals(ArfResponse *response) {
    vector_fill(response->level.lower, 2 * response->count, NAN);
    vector_fill(response->cumulative.lower, 2 * response->count, NAN);
    for (int i = 0; i < ARF_LIFE_COUNT; i++) {
        response->lives[i].lower = response->lives[i].upper = NAN;
    }
}

ArfStatus named_response(const ArfSettings *settings, ArfFit *fit) {
    enum { MOST_EXTREMES = 18 };
    bool measured = arf_free_count(&settings->model) == 0;
    for (int i = 0; i < arf_parameter_count(&fit->model); i++) {
        measured = measured || fit->covariance.at[i][i] > 0;
    }
    ResponseSet set;
    ArfStatus status = response_set_init(&set, 1 + ARF_MAX_MODES + MOST_EXTREMES, fit->n, settings)
                           ? response_set_add(&set, &fit->model, 1)
                           : ARF_NO_MEMORY;
    for (size_t i = 1; status == ARF_OK && set.count > 0 && i < fit->mode_count; i++) {
        status = response_set_add(&set, &fit->modes[i].model, 1);
    }
    if (status == ARF_OK && set.count > 0) {
        status = add_confidence_region(&set, fit, normal_critical(settings->level));
    }
    if (status == ARF_OK) {
        status = response_set_report(&set, 0, &fit->response);
    }
    if (status == ARF_OK && !measured) {
        remove_intervals(&fit->response);
    }
    response_set_free(&set);
    return status;
}
