/* Likelihoods at different bounds are of different data, so at each bound every order is fitted.
 * The bound stands when both the winner and fractional noise pass its rules. Larger models do not
 * count: one with cancelling roots has so vague a d that it would pass at no bound.
 *
 * Orders with the same p + q are fitted side by side, each from the two nested in it. */
#include "core/analyses/select.h"

#include <math.h>
#include <stdlib.h>

#include "core/analyses/bootstrap.h"
#include "core/analyses/single.h"
#include "core/analyses/tasks.h"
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
} Job;

static ArfSettings settings_for(const ArfSettings *given, int p, int q) {
    ArfSettings settings = *given;
    settings.model = arf_default_settings().model;
    settings.model.d = given->model.d;
    settings.model.p = p;
    settings.model.q = q;
    settings.surface = false;
    return settings;
}

static ArfCandidate *candidate_at(const Job *job, int p, int q) {
    return &job->selection->candidates[p * (job->orders.max_q + 1) + q];
}

/* A problem at the job's bound, with the order's last estimate and its nested models as hints. */
static ArfStatus start(const Job *job, int p, int q, Problem *problem, ArfError *error) {
    const ArfSettings settings = settings_for(job->settings, p, q);
    const ArfStatus status = single_start(problem, job->series, &settings, job->control, error);
    const ArfCandidate *hints[3] = {candidate_at(job, p, q),
                                    p > 0 ? candidate_at(job, p - 1, q) : NULL,
                                    q > 0 ? candidate_at(job, p, q - 1) : NULL};
    for (size_t i = 0; i < 3; i++) {
        if (hints[i] && !isnan(hints[i]->log_likelihood)) {
            hints_add(&problem->hints, &hints[i]->model);
        }
    }
    return status == ARF_OK ? problem_set_bound(problem, job->d_max) : status;
}

static ArfCandidate candidate_from(const ArfFit *fit) {
    return (ArfCandidate){fit->model, fit->log_likelihood, fit->aic, fit->bic, fit->converged};
}

static ArfStatus fit_candidate(void *argument, size_t index, ArfError *error) {
    const Job *job = argument;
    const int p = (int)index;
    const int q = job->terms - p;
    if (q < 0 || q > job->orders.max_q) {
        return ARF_OK;
    }
    Problem problem;
    ArfFit fit;
    ArfStatus status = start(job, p, q, &problem, error);
    status = status == ARF_OK ? problem_solve(&problem, error) : status;
    status = status == ARF_OK ? report_estimates(&problem, &(BoundChoice){0}, &fit) : status;
    if (status == ARF_OK) {
        *candidate_at(job, p, q) = candidate_from(&fit);
    }
    problem_free(&problem);
    return status;
}

static double criterion(const Job *job, size_t index) {
    const ArfCandidate *candidate = &job->selection->candidates[index];
    return job->orders.criterion == ARF_AIC ? candidate->aic : candidate->bic;
}

/* A larger order nearly always holds an alias of the winner, so only one that is no larger counts.
 */
static bool has_rival(const Job *job) {
    const ArfSelection *selection = job->selection;
    const ArfModel *winner = &selection->candidates[selection->best].model;
    for (size_t i = 0; i < selection->count; i++) {
        const ArfModel *model = &selection->candidates[i].model;
        if (criterion(job, i) - criterion(job, selection->best) < RIVAL_GAP &&
            model->p + model->q <= winner->p + winner->q && fabs(model->d - winner->d) > 0.5) {
            return true;
        }
    }
    return false;
}

static ArfStatus fit_candidates(Job *job, double d_max, ArfError *error) {
    ArfSelection *selection = job->selection;
    const ArfOrders orders = job->orders;
    ArfStatus status = ARF_OK;
    job->d_max = d_max;
    for (job->terms = 0; status == ARF_OK && job->terms <= orders.max_p + orders.max_q;
         job->terms++) {
        status = tasks_run(job->control, (size_t)orders.max_p + 1, fit_candidate, job, error);
    }
    selection->best = 0;
    for (size_t i = 1; status == ARF_OK && i < selection->count; i++) {
        if (criterion(job, i) < criterion(job, selection->best)) {
            selection->best = i;
        }
    }
    return status;
}

static ArfStatus judge_order(const Job *job, int p, int q, unsigned *failed, ArfError *error) {
    Problem problem;
    ArfStatus status = start(job, p, q, &problem, error);
    status = status == ARF_OK ? bound_judge(&problem, job->d_max, failed, error) : status;
    problem_free(&problem);
    return status;
}

static ArfStatus judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Job *job = context;
    job->d_max = d_max;
    ArfStatus status = judge_order(job, 0, 0, failed, error);
    job->d_max = NAN;
    if (status != ARF_OK || *failed != 0) {
        return status;
    }
    status = fit_candidates(job, d_max, error);
    const ArfModel *winner = &job->selection->candidates[job->selection->best].model;
    return status == ARF_OK ? judge_order(job, winner->p, winner->q, failed, error) : status;
}

static ArfStatus report_winner(const Job *job, const BoundChoice *choice, ArfError *error) {
    ArfSelection *selection = job->selection;
    ArfCandidate *winner = &selection->candidates[selection->best];
    const ArfSettings settings = settings_for(job->settings, winner->model.p, winner->model.q);
    Problem problem;
    ArfStatus status = start(job, winner->model.p, winner->model.q, &problem, error);
    status = status == ARF_OK ? problem_finish(&problem, error) : status;
    status = status == ARF_OK ? single_report(&problem, choice, &selection->fit, error) : status;
    problem_free(&problem);
    if (status == ARF_OK) {
        *winner = candidate_from(&selection->fit);
        selection->fit.warnings |= has_rival(job) ? ARF_WARN_RIVAL_ORDER : 0;
    }
    if (status == ARF_OK && settings.bootstrap_replicates > 0) {
        status = bootstrap_run(&(Bootstrap){.series = job->series, .settings = &settings},
                               job->control, &selection->fit, error);
    }
    return status;
}

/* The largest model has the strictest needs, so it is tried before any work is done. */
static ArfStatus check(const Job *job, ArfError *error) {
    const ArfSettings largest = settings_for(job->settings, job->orders.max_p, job->orders.max_q);
    if (largest.method == ARF_GMD) {
        return arf_invalid(error, "invalid_option", "method",
                           "gmd has no likelihood, so it gives no AIC or BIC to choose an order "
                           "by. Use another method.");
    }
    Problem problem;
    const ArfStatus status = single_start(&problem, job->series, &largest, job->control, error);
    problem_free(&problem);
    return status;
}

ArfStatus arf_select(const ArfSeries *series, const ArfSettings *settings, ArfOrders orders,
                     const ArfControl *control, ArfSelection *selection, ArfError *error) {
    *selection = (ArfSelection){0};
    Job job = {series, settings, control, orders, selection, NAN, 0};
    ArfStatus status = check(&job, error);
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
    status = bound_choose(settings, judge, &job, &choice, error);
    if (status == ARF_OK && job.d_max != choice.d_max) {
        status = fit_candidates(&job, choice.d_max, error);
    }
    return status == ARF_OK ? report_winner(&job, &choice, error) : status;
}

void arf_selection_free(ArfSelection *selection) {
    if (selection) {
        arf_fit_free(&selection->fit);
        free(selection->candidates);
        *selection = (ArfSelection){0};
    }
}
