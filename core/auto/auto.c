#include "core/auto/auto.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/auto/verdicts.h"
#include "core/auto/work.h"
#include "core/estimate/validate.h"
#include "core/fit/single.h"
#include "core/likelihood/domain.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

/* The density of d stands for the profile of a fit that costs more, unless that is asked for. */
static const double PROFILED_WORK = 5e8;

typedef struct {
    Space space;
    Exploration exploration;
    Mixture mixture;
} Workspace;

ArfSeries arf_candidate_series(const ArfSeries *series, const ArfAuto *result, size_t candidate) {
    const ArfShiftFault *shifts = &result->candidates[candidate].shifts;
    ArfSeries own = *series;
    if (shifts->count > 0) {
        own.shift_count = shifts->count;
        own.shifts = shifts->at;
    }
    if (result->outlier_count > 0) {
        own.outlier_count = result->outlier_count;
        own.outliers = result->outliers;
    }
    return own;
}

/* A cycle is a peak of the AR terms' spectrum that stands this far above both of its ends. */
static double cycle_of(const ArfModel *model) {
    enum { FREQUENCIES = 200, PROMINENCE = 4 };
    ArfModel autoregression = {.orders[ARF_AR] = model->orders[ARF_AR]};
    vector_copy(model->values + ARF_FIRST_AR, (size_t)model->orders[ARF_AR],
                autoregression.values + ARF_FIRST_AR);
    Process process;
    process_expand(&autoregression, &process);
    double highest =
        PROMINENCE * fmax(process_spectrum(&process, 1e-9), process_spectrum(&process, M_PI));
    double period = NAN;
    for (int j = 1; process.p > 1 && j < FREQUENCIES; j++) {
        const double height = process_spectrum(&process, M_PI * j / FREQUENCIES);
        period = height > highest ? 2.0 * FREQUENCIES / j : period;
        highest = fmax(highest, height);
    }
    return period;
}

/* Two components with one ordinary fit differ only in terms that a named bound or method hides. */
static ArfWeightedModel *find_listed(const Workspace *work, int component, const int *places,
                                     ArfAuto *result) {
    Choices choices = work->mixture.at[component]->choices;
    const ArfSettings settings = space_settings(&work->space, choices);
    for (int i = 0; i < component; i++) {
        ArfWeightedModel *listed = &result->candidates[places[i]];
        choices.at[CHOOSE_TERMS] = work->mixture.at[i]->choices.at[CHOOSE_TERMS];
        if (memcmp(&choices, &work->mixture.at[i]->choices, sizeof choices) == 0 &&
            settings.trend == listed->settings.trend &&
            !(fabs(settings.d_max - listed->settings.d_max) > 0)) {
            return listed;
        }
    }
    return NULL;
}

static int by_weight(const void *left, const void *right) {
    const ArfWeightedModel *a = left;
    const ArfWeightedModel *b = right;
    return (a->weight < b->weight) - (a->weight > b->weight);
}

static void list_candidates(const Workspace *work, ArfAuto *result) {
    int places[ARF_MAX_CANDIDATES];
    for (int i = 0; i < work->mixture.count; i++) {
        const Component *component = work->mixture.at[i];
        ArfWeightedModel *listed = find_listed(work, i, places, result);
        if (!listed) {
            const ArfModel median = component_quantile(component, 0.5);
            listed = &result->candidates[result->candidate_count++];
            *listed = (ArfWeightedModel){
                space_settings(&work->space, component->choices),
                work->space.shift_sets[component->choices.at[CHOOSE_SHIFTS]].shifts, .d = NAN,
                .median = median.d + median.seasonal_differences, .cycle = cycle_of(&median)};
            listed->settings.robust = work->exploration.robust;
            listed->settings.profile &=
                space_holds(&work->space, ARF_HELD_PROFILE) ||
                space_work(&work->space, component->choices) < PROFILED_WORK;
        }
        listed->weight += component->weight;
        places[i] = (int)(listed - result->candidates);
    }
    qsort(result->candidates, result->candidate_count, sizeof *result->candidates, by_weight);
}

/* As the candidate's ordinary fit estimates it. */
static ArfStatus estimate_d(const ArfSeries *series, const ArfControl *control, ArfAuto *result,
                            size_t index, ArfError *error) {
    ArfWeightedModel *candidate = &result->candidates[index];
    const ArfSeries own = arf_candidate_series(series, result, index);
    Estimation estimation;
    BoundChoice choice;
    ArfStatus status =
        single_solve(&estimation, &choice, &own, &candidate->settings, control, error);
    if (status == ARF_OK) {
        candidate->d =
            estimation_model(&estimation, 0).d + candidate->settings.model.seasonal_differences;
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus fit_candidates(const ArfSeries *series, const ArfControl *control, ArfAuto *result,
                                ArfFit *fit, ArfError *error) {

    const ArfSeries own = arf_candidate_series(series, result, 0);
    ArfStatus status = single_fit(&own, &result->candidates[0].settings, control, fit, error);
    result->candidates[0].d = fit->model.d + fit->model.seasonal_differences;
    for (size_t i = 1; status == ARF_OK && i < result->candidate_count; i++) {
        status = estimate_d(series, control, result, i, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    return verdicts_follow_mixture(&own, control, result, fit);
}

/* The error for a series that no candidate can take is that of the plain fit. */
static ArfStatus check_plain_fit(const ArfSeries *series, const ArfSettings *settings,
                                 const ArfControl *control, ArfError *error) {
    Estimation estimation;
    const ArfStatus status = single_start(&estimation, series, settings, control, error);
    estimation_free(&estimation);
    return status;
}

/* The request without a season that it only suggests. */
static ArfSettings plain_settings(ArfSettings settings) {
    if (!arf_is_seasonal(&settings.model) && settings.season.harmonics[0] < 0) {
        settings.season = (ArfSeason){0};
    }
    return settings;
}

static ArfStatus choose(Workspace *work, const ArfSeries *series, const ArfSettings *settings,
                        const ArfControl *control, bool with_outliers, ArfAuto *result,
                        ArfError *error) {
    *result = (ArfAuto){0};
    work->mixture.count = 0;
    ArfStatus status = space_init(&work->space, series, settings, control);
    if (status == ARF_OK) {
        status = explore(&work->space, &work->exploration, with_outliers ? result : NULL);
    }
    if (status == ARF_OK && work->exploration.best) {
        status = mixture_build(&work->exploration, &work->mixture);
    }
    if (status == ARF_INVALID || (status == ARF_OK && work->mixture.count == 0)) {
        return arf_invalid(error, "degenerate_model", "auto",
                           "No candidate has a likelihood that can be computed for this series. "
                           "Name the model, without auto.");
    }
    if (status == ARF_OK) {
        mixture_report(&work->mixture, settings->level, result);
        list_candidates(work, result);
    }
    return status;
}

/* Holds all of the model, so that only d is weighed. */
static ArfSettings all_held(ArfSettings settings) {
    settings.held = ~0U;
    for (size_t i = 0; i < settings.season.count; i++) {
        settings.season.harmonics[i] = (int)fmax(settings.season.harmonics[i], 0);
    }
    return settings;
}

/* A series can be so regular that taking its outliers out, or a larger model, leaves nothing to
 * fit. The next attempt then does without. */
ArfStatus auto_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                   ArfFit *fit, Ahead ahead, Predictive *predictive, ArfError *error) {
    enum { WITH_OUTLIERS, WITHOUT_OUTLIERS, ALL_HELD, ATTEMPTS };
    const ArfSettings plain = plain_settings(*settings);
    ArfStatus status = arf_check_settings(&plain, error);
    if (status == ARF_OK) {
        status = domain_check(series, settings, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    Workspace *work = malloc(sizeof *work);
    ArfAuto *result = malloc(sizeof *result);
    status = work && result ? ARF_INVALID : ARF_NO_MEMORY;
    bool deterministic = false;
    for (int attempt = 0; status == ARF_INVALID && attempt < ATTEMPTS; attempt++) {
        const ArfSettings request = attempt == ALL_HELD ? all_held(*settings) : *settings;
        arf_fit_free(fit);
        status = choose(work, series, &request, control, attempt == WITH_OUTLIERS, result, error);
        if (status == ARF_OK) {
            status = fit_candidates(series, control, result, fit, error);
        }
        if (status == ARF_OK && predictive) {
            status = mixture_forecast(&work->space, &work->mixture, ahead, predictive, error);
        }
        deterministic = deterministic || work->space.deterministic;
        space_free(&work->space);
        if (status == ARF_INVALID && attempt == 0 &&
            check_plain_fit(series, &plain, control, error) == ARF_INVALID) {
            break;
        }
    }
    for (int i = 0; deterministic && i < ARF_TEST_COUNT; i++) {
        fit->tests[i].verdict = ARF_UNDECIDED;
        fit->warnings |= ARF_WARN_DETERMINISTIC;
    }
    fit->automatic = result;
    free(work);
    return arf_should_stop(control) ? ARF_STOPPED : status;
}

size_t auto_memory(ArfSeries *series, ArfSettings *settings) {
    enum {
        OWN_ARRAYS = 9
    }; /* The levels, both transforms with and without a season, and scratch. */
    ArfModel *model = &settings->model;
    ArfSeason *season = &settings->season;
    const int floors[ARF_BLOCK_COUNT] = {
        [ARF_AR] = MOST_P, [ARF_MA] = MOST_Q, [ARF_SAR] = 1, [ARF_SMA] = 1};
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        model->orders[block] = (int)fmax(model->orders[block], floors[block]);
    }
    model->period = season->count == 1 ? model->period
                                       : (int)clamp((double)series->n / 3, 2, ARF_MAX_WHOLE_PERIOD);
    if (season->count == 0 || season->harmonics[0] < 0) {
        const double most =
            season->count == 1 ? floor(season->periods[0] / 2) : (double)series->n / 4;
        *season =
            (ArfSeason){1,
                        {(double)series->n},
                        {(int)fmin(work_harmonics(series->n), most) + ARF_MAX_FOUND_SHIFTS / 2}};
    }
    settings->robust = true;
    series->outlier_count = size_max(
        series->outlier_count, size_min(series->n / ARF_OUTLIER_RARITY, work_outliers(series->n)));
    return sizeof(Workspace) + sizeof(ArfAuto) + OWN_ARRAYS * series->n * sizeof(double);
}
