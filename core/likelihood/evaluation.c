/* The objective's values: a model's algorithm, its differences, and the models that go with it. */
#include <math.h>
#include <stdlib.h>

#include "core/likelihood/objective.h"

/* A model may share the differences of another if they leave its d in this range. */
static const double LOWEST_SHARED = -0.8;
static const double HIGHEST_SHARED = 0.4;

/* Finite differences lie this near each other in every parameter. */
static const double NEIGHBOURING = 2e-3;

enum {
    BATCH = 3 * LANE_COUNT,
    /* A longer series needs so few evaluations that coarse ones would not repay their set-up. */
    LONGEST_COARSE = 20000
};

static Likelihood approximate(Objective *objective, Member *member, const Process *process) {
    const Design *base = &member->designs[0];
    Design *work = &member->designs[1];
    FilterWork *filter = objective->algorithms.filter;
    switch (objective->method) {
    case ARF_WHITTLE:
        return whittle_likelihood(base, process, &member->spectrum);
    case ARF_SCSS:
        return scss_likelihood(base, process, objective->control, work, filter);
    case ARF_CSS:
        return css_likelihood(base, process, objective->control, work, filter);
    default:
        return gmd_criterion(base, process, member->lags, objective->control, work,
                             filter_of(filter));
    }
}

/* The ways to a value, from the cheapest. All but the last may leave it in doubt. */
typedef enum {
    BY_COARSE_SINE = SINE_COARSE,
    BY_FINE_SINE = SINE_FINE,
    BY_COARSE_RULE,
    BY_ANY_ALGORITHM
} Way;

/* Models that are evaluated together, on k differences. */
typedef struct {
    Way way;
    Accuracy wanted;
    int k;
    size_t count;
    size_t places[LANE_COUNT];
    const ArfModel *models[LANE_COUNT];
    Process processes[LANE_COUNT];
} Group;

static Processes processes_of(const Group *group) {
    const Accuracy exact = group->wanted == ACCURACY_PRECISE ? ACCURACY_PRECISE : ACCURACY_FINE;
    return (Processes){group->processes, group->count,
                       group->way == BY_COARSE_RULE ? ACCURACY_COARSE : exact};
}

static bool evaluate_layered_in_lanes(Objective *objective, Member *member, const Group *group,
                                      const Design *design, Likelihood *results) {
    LaneErrors errors = {lanes_new(design->rows), 0};
    member->layer.out_of_memory |= !errors.values;
    const bool done = errors.values &&
                      algorithms_errors(&objective->algorithms, design, processes_of(group),
                                        objective->control, results, &errors) &&
                      errors.count == data_used(&member->data, objective->m);
    if (done) {
        error_layer_in_lanes(&member->layer, &member->data, group->models, group->count,
                             objective->m, errors, results);
    }
    free(errors.values);
    return done;
}

/* A value for a report takes its errors from where the residuals do. */
static void evaluate_layered(Objective *objective, Member *member, const Group *group,
                             const Design *design, Likelihood *results) {
    const LayerRequest request = {objective->m, group->wanted == ACCURACY_PRECISE,
                                  group->way == BY_COARSE_RULE, group->k};
    const bool many_gaps = design->gap_count > SCHUR_MAX_GAPS;
    if (!request.thorough && !many_gaps &&
        evaluate_layered_in_lanes(objective, member, group, design, results)) {
        return;
    }
    for (size_t i = 0; i < group->count; i++) {
        results[i] = request.coarse && !many_gaps
                         ? (Likelihood){NAN, NAN}
                         : error_layer_likelihood(&member->layer, &member->data, group->models[i],
                                                  request, objective->control);
    }
}

/* False after a stop. */
static bool evaluate(Objective *objective, Member *member, const Group *group,
                     Likelihood *results) {
    if (!objective->traits->exact) {
        *results = approximate(objective, member, group->processes);
        return true;
    }
    Design *design = &member->designs[abs(group->k) % 2];
    if (!design_set(design, &member->data, objective->m, group->k, objective->control)) {
        return false;
    }
    if (objective->layered) {
        evaluate_layered(objective, member, group, design, results);
    } else if (group->way >= BY_COARSE_RULE) {
        algorithms_likelihoods(&objective->algorithms, design, processes_of(group),
                               objective->control, results);
    } else {
        const SineRequest request = {(SineAccuracy)group->way,
                                     group->wanted == ACCURACY_COARSE ? SINE_COARSE : SINE_FINE,
                                     objective->algorithms.width};
        sine_likelihoods(objective->sine, request, design, group->processes, group->count,
                         objective->control, results);
    }
    return true;
}

/* From the series' own units to the stored ones. */
static double log_jacobian(const Objective *objective, const Data *data) {
    if (!objective->traits->likelihood) {
        return 0;
    }
    const double scaling = (double)objective_rows(objective, data) * log(data->units.scale);
    return (ARF_TRANSFORMS[data->transform.kind].jacobian
                ? objective_transform_jacobian(objective, data)
                : 0) -
           scaling;
}

static void evaluate_group(Objective *objective, const Group *group, double *values) {
    double totals[LANE_COUNT] = {0};
    for (Member *member = objective->members; member < objective->members + objective->count;
         member++) {
        Likelihood results[LANE_COUNT];
        if (arf_should_stop(objective->control) || !evaluate(objective, member, group, results)) {
            vector_fill(totals, LANE_COUNT, -INFINITY);
            break;
        }
        const Data *data = &member->data;
        const double jacobian = log_jacobian(objective, data);
        member->last = (Likelihood){results[0].value + jacobian,
                                    results[0].sigma2 * (data->units.scale * data->units.scale)};
        for (size_t i = 0; i < group->count; i++) {
            totals[i] += results[i].value + jacobian;
        }
    }
    for (size_t i = 0; i < group->count; i++) {
        values[group->places[i]] = totals[i];
    }
}

static bool is_in_domain(const Objective *objective, const ArfModel *model) {
    const double top = objective->traits->differences ? objective->m + 0.5 : ARF_LAST_BOUND;
    bool inside = model->d >= ARF_LOWEST_D && model->d < top;
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        for (int i = 0; i < model->orders[block]; i++) {
            inside = inside && isfinite(model->values[ARF_BLOCKS[block].first + i]);
        }
    }
    return inside;
}

/* Running sums of added noise would not be stationary. */
static int differences_for(const Objective *objective, const ArfModel *model, Way way) {
    if (way < BY_COARSE_RULE) {
        return sine_differences(model, objective->longest, objective->m);
    }
    const int k = differences_to_take(model->d, objective->m);
    return k < 0 && model->orders[ARF_NOISE] > 0 && model->values[ARF_FIRST_NOISE] != 0 ? 0 : k;
}

static bool may_share(const Group *group, const ArfModel *model) {
    const double delta = model->d - group->k;
    return group->way == BY_ANY_ALGORITHM && delta > LOWEST_SHARED && delta < HIGHEST_SHARED &&
           (group->k >= 0 || model->orders[ARF_NOISE] == 0);
}

/* Computes the values that are NaN, or leaves them so. The coarse rule's error depends on the
 * differences, so a point's neighbours must take its own. */
static void evaluate_all(Objective *objective, const ArfModel *models, size_t count, Way way,
                         Accuracy wanted, double *values) {
    const size_t most = objective->traits->exact ? LANE_COUNT : 1;
    bool waiting[BATCH];
    int differences[BATCH];
    for (size_t i = 0; i < count; i++) {
        waiting[i] = isnan(values[i]);
        differences[i] = waiting[i] ? differences_for(objective, &models[i], way) : 0;
        if (way == BY_COARSE_RULE && waiting[i]) {
            if (i > 0 && waiting[i - 1] && differences[i] != differences[i - 1] &&
                arf_models_within(&models[i], &models[i - 1], NEIGHBOURING) &&
                (differences[i - 1] >= 0 || models[i].orders[ARF_NOISE] == 0)) {
                differences[i] = differences[i - 1];
            }
            waiting[i] = models[i].d - differences[i] > LOWEST_SHARED;
        }
    }
    Group group;
    group.way = way;
    group.wanted = wanted;
    do {
        group.count = 0;
        for (size_t i = 0; i < count && group.count < most; i++) {
            if (group.count == 0) {
                group.k = differences[i];
            }
            if (waiting[i] && (differences[i] == group.k || may_share(&group, &models[i]))) {
                process_expand(&models[i], &group.processes[group.count]);
                group.models[group.count] = &models[i];
                group.places[group.count++] = i;
                waiting[i] = false;
            }
        }
        if (group.count > 0) {
            evaluate_group(objective, &group, values);
        }
    } while (group.count > 0);
}

static bool serves(const Objective *objective, Way way, Accuracy wanted) {
    switch (way) {
    case BY_COARSE_SINE:
        return objective->sine && wanted == ACCURACY_COARSE && objective->longest <= LONGEST_COARSE;
    case BY_FINE_SINE:
        return objective->sine && wanted != ACCURACY_PRECISE;
    default:
        return objective->coarse_rule && wanted == ACCURACY_COARSE;
    }
}

/* What one way leaves in doubt goes on to the next. A point and its finite differences must go
 * together. */
static void evaluate_batch(Objective *objective, const ArfModel *models, size_t count,
                           Accuracy wanted, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = is_in_domain(objective, &models[i]) ? NAN : -INFINITY;
    }
    for (Way way = BY_COARSE_SINE; way < BY_ANY_ALGORITHM; way++) {
        if (!serves(objective, way, wanted)) {
            continue;
        }
        evaluate_all(objective, models, count, way, wanted, values);
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; isnan(values[i]) && j < count; j++) {
                values[j] =
                    isfinite(values[j]) && arf_models_within(&models[i], &models[j], NEIGHBOURING)
                        ? NAN
                        : values[j];
            }
        }
    }
    evaluate_all(objective, models, count, BY_ANY_ALGORITHM, wanted, values);
}

static void evaluate_models(Objective *objective, const ArfModel *models, size_t count,
                            Accuracy accuracy, double *values) {
    objective->evaluations += (long)count;
    for (size_t first = 0; first < count; first += BATCH) {
        evaluate_batch(objective, models + first, size_min(BATCH, count - first), accuracy,
                       values + first);
    }
}

void objective_values(Objective *objective, const ArfModel *models, size_t count, double *values) {
    evaluate_models(objective, models, count, ACCURACY_FINE, values);
}

double objective_coarse_error(const Objective *objective) {
    return objective->sine || objective->coarse_rule
               ? sine_tolerance(SINE_COARSE, objective->longest)
               : 0;
}

void objective_coarse_values(Objective *objective, const ArfModel *models, size_t count,
                             double *values) {
    evaluate_models(objective, models, count, ACCURACY_COARSE, values);
}

double objective_value(Objective *objective, const ArfModel *model) {
    double value = 0;
    evaluate_models(objective, model, 1, ACCURACY_FINE, &value);
    return value;
}

double objective_precise_value(Objective *objective, const ArfModel *model) {
    double value = 0;
    evaluate_models(objective, model, 1, ACCURACY_PRECISE, &value);
    return value;
}
