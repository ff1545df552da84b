/* Likelihoods at different bounds are of different data, so at each bound every order is fitted.
 * The bound stands when both the winner and fractional noise pass its rules. Larger models do not
 * count: one with cancelling roots has so vague a d that it would pass at no bound.
 *
 * Orders with the same p + q are fitted side by side, each from the two nested in it. */
#include "core/analyses/select.h"

#include <math.h>
#include <stdlib.h>

#include "core/analyses/answers.h"
#include "core/call/tasks.h"
#include "core/fit/bootstrap.h"
#include "core/fit/single.h"
#include "core/inference/report.h"

/* From here on, a difference in BIC is usually called strong evidence. */
static const double RIVAL_GAP = 6;

typedef struct {
    const ArfSeries *series;
    const ArfSettings *settings;
    const ArfControl *control;
    ArfOrders orders;
    ArfSelection *selection;
    double d_max; /* At which the candidates stand. */
    int terms;    /* p + q of the orders being fitted. */
} Comparison;

static ArfSettings settings_for(const ArfSettings *given, int p, int q) {
    ArfSettings settings = *given;
    settings.model.orders[ARF_AR] = p;
    settings.model.orders[ARF_MA] = q;
    settings.surface = false;
    return settings;
}

static ArfOrderFit *candidate_at(const Comparison *comparison, int p, int q) {
    return &comparison->selection->candidates[p * (comparison->orders.max_q + 1) + q];
}

/* an estimation at the comparison's bound, with the order's last estimate and its nested models as
 * warm starts. */
static ArfStatus start(const Comparison *comparison, int p, int q, Estimation *estimation,
                       ArfError *error) {
    const ArfSettings settings = settings_for(comparison->settings, p, q);
    const ArfStatus status =
        single_start(estimation, comparison->series, &settings, comparison->control, error);
    const ArfOrderFit *warm[3] = {candidate_at(comparison, p, q),
                                  p > 0 ? candidate_at(comparison, p - 1, q) : NULL,
                                  q > 0 ? candidate_at(comparison, p, q - 1) : NULL};
    for (size_t i = 0; i < 3; i++) {
        if (warm[i] && !isnan(warm[i]->log_likelihood)) {
            warm_starts_add(&estimation->warm, &warm[i]->model);
        }
    }
    if (status != ARF_OK) {
        return status;
    }
    return estimation_set_bound(estimation, comparison->d_max);
}

static ArfOrderFit candidate_from(const ArfFit *fit) {
    return (ArfOrderFit){fit->model, fit->log_likelihood, fit->aic, fit->bic, fit->converged};
}

static ArfStatus fit_candidate(void *argument, size_t index, ArfError *error) {
    const Comparison *comparison = argument;
    const int p = (int)index;
    const int q = comparison->terms - p;
    if (q < 0 || q > comparison->orders.max_q) {
        return ARF_OK;
    }
    Estimation estimation;
    ArfFit fit;
    ArfStatus status = start(comparison, p, q, &estimation, error);
    if (status == ARF_OK) {
        status = estimation_solve(&estimation, error);
    }
    if (status == ARF_OK) {
        status = report_estimates(&estimation, &(BoundChoice){0}, &fit, error);
    }
    if (status == ARF_OK) {
        *candidate_at(comparison, p, q) = candidate_from(&fit);
    }
    estimation_free(&estimation);
    return status;
}

static double criterion(const Comparison *comparison, size_t index) {
    const ArfOrderFit *candidate = &comparison->selection->candidates[index];
    return comparison->orders.criterion == ARF_AIC ? candidate->aic : candidate->bic;
}

/* A larger order nearly always holds an alias of the winner, so only one that is no larger counts.
 */
static bool has_rival(const Comparison *comparison) {
    const ArfSelection *selection = comparison->selection;
    const ArfModel *winner = &selection->candidates[selection->best].model;
    for (size_t i = 0; i < selection->count; i++) {
        const ArfModel *model = &selection->candidates[i].model;
        if (criterion(comparison, i) - criterion(comparison, selection->best) < RIVAL_GAP &&
            arf_parameter_count(model) <= arf_parameter_count(winner) &&
            fabs(model->d - winner->d) > 0.5) {
            return true;
        }
    }
    return false;
}

static ArfStatus fit_candidates(Comparison *comparison, double d_max, ArfError *error) {
    ArfSelection *selection = comparison->selection;
    const ArfOrders orders = comparison->orders;
    ArfStatus status = ARF_OK;
    comparison->d_max = d_max;
    for (comparison->terms = 0;
         status == ARF_OK && comparison->terms <= orders.max_p + orders.max_q;
         comparison->terms++) {
        status = tasks_run(comparison->control, (size_t)orders.max_p + 1, fit_candidate, comparison,
                           error);
    }
    selection->best = 0;
    for (size_t i = 1; status == ARF_OK && i < selection->count; i++) {
        if (criterion(comparison, i) < criterion(comparison, selection->best)) {
            selection->best = i;
        }
    }
    return status;
}

static ArfStatus judge_order(const Comparison *comparison, int p, int q, unsigned *failed,
                             ArfError *error) {
    Estimation estimation;
    ArfStatus status = start(comparison, p, q, &estimation, error);
    if (status == ARF_OK) {
        status = bound_judge(&estimation, comparison->d_max, failed, error);
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Comparison *comparison = context;
    comparison->d_max = d_max;
    ArfStatus status = judge_order(comparison, 0, 0, failed, error);
    comparison->d_max = NAN;
    const bool may_fall_back = d_max >= LEAST_FALLBACK && !(*failed & RULE_CRAMPED);
    if (status != ARF_OK || (*failed != 0 && !may_fall_back)) {
        return status;
    }
    status = fit_candidates(comparison, d_max, error);
    const ArfModel *winner = &comparison->selection->candidates[comparison->selection->best].model;
    unsigned also = 0;
    if (status == ARF_OK) {
        status =
            judge_order(comparison, winner->orders[ARF_AR], winner->orders[ARF_MA], &also, error);
    }
    *failed |= also;
    return status;
}

static ArfStatus report_winner(const Comparison *comparison, const BoundChoice *choice,
                               ArfError *error) {
    ArfSelection *selection = comparison->selection;
    ArfOrderFit *winner = &selection->candidates[selection->best];
    const ArfSettings settings = settings_for(comparison->settings, winner->model.orders[ARF_AR],
                                              winner->model.orders[ARF_MA]);
    Estimation estimation;
    ArfStatus status = start(comparison, winner->model.orders[ARF_AR], winner->model.orders[ARF_MA],
                             &estimation, error);
    if (status == ARF_OK) {
        status = estimation_finish(&estimation, error);
    }
    if (status == ARF_OK) {
        status = single_report(&estimation, choice, &selection->fit, error);
    }
    estimation_free(&estimation);
    if (status == ARF_OK) {
        *winner = candidate_from(&selection->fit);
        selection->fit.warnings |= has_rival(comparison) ? ARF_WARN_RIVAL_ORDER : 0;
    }
    if (status == ARF_OK && settings.bootstrap_replicates > 0) {
        status = bootstrap_run(&(Bootstrap){.series = comparison->series, .settings = &settings},
                               comparison->control, &selection->fit, error);
    }
    if (status == ARF_OK) {
        status = answers_add(comparison->series, NULL, &settings, comparison->control,
                             &selection->fit, error);
    }
    return status;
}

/* The largest model has the strictest needs, so it is tried before any work is done. */
static ArfStatus check(const Comparison *comparison, ArfError *error) {
    const ArfSettings largest =
        settings_for(comparison->settings, comparison->orders.max_p, comparison->orders.max_q);
    if (!ARF_METHODS[largest.method].likelihood) {
        return arf_invalid(error, "invalid_option", "method",
                           "gmd has no likelihood, so it gives no AIC or BIC to choose an order "
                           "by. Use another method.");
    }
    Estimation estimation;
    const ArfStatus status =
        single_start(&estimation, comparison->series, &largest, comparison->control, error);
    estimation_free(&estimation);
    return status;
}

/* The higher maximum goes down first, and q before p. */
static ArfOrders lower_to_length(const ArfSeries *series, const ArfSettings *settings,
                                 ArfOrders orders) {
    size_t observed = 0;
    for (size_t t = 0; t < series->n; t++) {
        observed += !isnan(series->values[t]);
    }
    for (;;) {
        const ArfSettings largest = settings_for(settings, orders.max_p, orders.max_q);
        const int p = orders.may_lower_p ? orders.max_p : 0;
        const int q = orders.may_lower_q ? orders.max_q : 0;
        if (data_least_length(&largest, series) + series->outlier_count <= observed || p + q == 0) {
            return orders;
        }
        if (q >= p) {
            orders.max_q--;
        } else {
            orders.max_p--;
        }
    }
}

ArfStatus arf_select(const ArfSeries *series, const ArfSettings *settings, ArfOrders orders,
                     const ArfControl *control, ArfSelection *selection, ArfError *error) {
    *selection = (ArfSelection){0};
    orders = lower_to_length(series, settings, orders);
    Comparison comparison = {series, settings, control, orders, selection, NAN, 0};
    ArfStatus status = check(&comparison, error);
    if (status != ARF_OK) {
        return status;
    }
    const size_t count = (size_t)(orders.max_p + 1) * (size_t)(orders.max_q + 1);
    selection->candidates = calloc(count, sizeof *selection->candidates);
    if (!selection->candidates) {
        return ARF_NO_MEMORY;
    }
    selection->count = count;
    for (size_t i = 0; i < count; i++) {
        selection->candidates[i].log_likelihood = NAN;
    }
    BoundChoice choice;
    status = bound_choose(settings, judge, &comparison, &choice, error);
    if (status == ARF_OK && comparison.d_max != choice.d_max) {
        status = fit_candidates(&comparison, choice.d_max, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    return report_winner(&comparison, &choice, error);
}

void arf_selection_free(ArfSelection *selection) {
    if (selection) {
        arf_fit_free(&selection->fit);
        free(selection->candidates);
        *selection = (ArfSelection){0};
    }
}
