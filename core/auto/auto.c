#include "core/auto/auto.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/auto/deterministic.h"
#include "core/auto/explanations.h"
#include "core/auto/listed_fits.h"
#include "core/auto/mixture_response.h"
#include "core/auto/mixture_trend.h"
#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/detect/wild_values.h"
#include "core/estimate/validate.h"
#include "core/fit/memory.h"
#include "core/fit/single.h"
#include "core/likelihood/domain.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

typedef struct {
    Space space;
    Exploration exploration;
    Mixture mixture;
    size_t room;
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

/* By weight, and equal ones as they stand. Each component's place follows its candidate. */
static void sort_candidates(ArfAuto *result, int *places, int count) {
    for (int i = 1; i < (int)result->candidate_count; i++) {
        for (int j = i; j > 0 && result->candidates[j].weight > result->candidates[j - 1].weight;
             j--) {
            const ArfWeightedModel lighter = result->candidates[j - 1];
            result->candidates[j - 1] = result->candidates[j];
            result->candidates[j] = lighter;
            for (int k = 0; k < count; k++) {
                places[k] += (places[k] == j - 1) - (places[k] == j);
            }
        }
    }
}

/* A costly candidate's d is the maximum next to its posterior. The density of d stands for its
 * profile, unless that is asked for. */
static void start_from(const ArfModel *median, ArfSettings *settings) {
    static const double PLACES = 1e4; /* The start is written into its options. */
    settings->start = (ArfStart){.count = arf_parameter_count(median), .alone = true};
    for (int i = 0; i < settings->start.count; i++) {
        settings->start.values[i] = round(arf_parameter(median, i) * PLACES) / PLACES + 0.0;
    }
    settings->profile = settings->profile && settings->held & ARF_HELD_PROFILE;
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
                work->space.shift_sets[component->choices.at[CHOOSE_SHIFTS]].shifts,
                .d = NAN,
                .difference_share = component->difference_share,
                .cycle = cycle_of(&median),
                .persistent = vector_sum(median.values + ARF_FIRST_AR,
                                         (size_t)median.orders[ARF_AR]) > PERSISTENT};
            if (space_is_costly(&work->space, component->choices)) {
                start_from(&median, &listed->settings);
            }
        }
        listed->weight += component->weight;
        places[i] = (int)(listed - result->candidates);
    }
    sort_candidates(result, places, work->mixture.count);
    result->candidates[0].settings.start.alone = false;
    explanations_find(&work->space, &work->mixture, places, result);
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
    work->space.room = work->room;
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

/* The model of a series that is nearly constant: its mean, and nothing else that is not named. */
static ArfSettings for_nearly_constant(ArfSettings settings) {
    if (isnan(settings.model.d) && settings.d_min <= 0 &&
        settings.model.seasonal_differences == 0) {
        settings.model.d = 0;
    }
    return all_held(settings);
}

/* A series that is never negative gets a floor of 0 where a forecast or a filled gap might pass it.
 */
static void floor_at_zero(ArfFit *fit, Predictive *predictive) {
    bool reached = false;
    for (size_t h = 0; predictive && !reached && h < predictive->steps; h++) {
        reached = predictive_probability(predictive, h, -DBL_MIN) > NEGLIGIBLE_CHANCE;
    }
    if (reached) {
        predictive->limits.floor = 0;
    }
    for (size_t i = 0; fit->imputed && i < fit->n_missing; i++) {
        reached = reached || fit->imputed[i].value < 0;
        fit->imputed[i].value = fmax(fit->imputed[i].value, 0);
    }
    for (size_t t = 0; fit->fitted && t < fit->n; t++) {
        reached = reached || fit->fitted[t] < 0;
        fit->fitted[t] = fit->fitted[t] < 0 ? 0 : fit->fitted[t];
    }
    for (size_t i = 0; reached && i < fit->automatic->candidate_count; i++) {
        fit->automatic->candidates[i].settings.limits.floor = 0;
    }
}

/* A series can be so regular that taking its outliers out, or a larger model, leaves nothing to
 * fit. The next attempt then does without. */
static ArfStatus fit_mixture(const ArfSeries *series, const ArfSettings *settings,
                             const ArfControl *control, ArfFit *fit, Ahead ahead,
                             Predictive *predictive, ArfError *error) {
    enum { WITH_OUTLIERS, WITHOUT_OUTLIERS, ALL_HELD, ATTEMPTS };
    const ArfSettings plain = plain_settings(*settings);
    Workspace *work = malloc(sizeof *work);
    ArfAuto *result = malloc(sizeof *result);
    ArfStatus status = work && result ? ARF_INVALID : ARF_NO_MEMORY;
    bool deterministic = false;
    if (work) {
        ArfSeries gapped = *series;
        ArfSettings largest = *settings;
        auto_memory(&gapped, &largest);
        work->room = single_memory(&gapped, &largest);
    }
    for (int attempt = 0; status == ARF_INVALID && attempt < ATTEMPTS; attempt++) {
        const ArfSettings request = attempt == ALL_HELD ? all_held(*settings) : *settings;
        arf_fit_free(fit);
        status = choose(work, series, &request, control, attempt == WITH_OUTLIERS, result, error);
        if (status == ARF_OK) {
            status = listed_fits(&work->space, result, fit, error);
        }
        if (status == ARF_OK) {
            status = mixture_response(&work->space, &work->mixture, &fit->response);
        }
        if (status == ARF_OK) {
            status = mixture_trend(&work->space, &work->mixture, result);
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

/* A constant or a line can be forecast, but there is nothing in it to fit. */
static bool stands_as_it_is(const ArfSeries *series, bool forecast, ExactPattern *pattern) {
    if (series->regressor_count + series->shift_count > 0) {
        return false;
    }
    exact_pattern_find(series, pattern);
    return pattern->period > 1 || (pattern->period == 1 && forecast);
}

ArfStatus auto_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                   ArfFit *fit, Ahead ahead, Predictive *predictive, ArfError *error) {
    const ArfSettings plain = plain_settings(*settings);
    ArfStatus status = arf_check_settings(&plain, error);
    if (status == ARF_OK) {
        status = domain_check(series, settings, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    ExactPattern pattern;
    if (stands_as_it_is(series, predictive != NULL, &pattern)) {
        status = deterministic_fit(series, settings, &pattern, fit, ahead.steps, predictive);
    } else if (is_nearly_constant(series) && series->regressor_count == 0) {
        const ArfSettings request = for_nearly_constant(plain);
        status = fit_mixture(series, &request, control, fit, ahead, predictive, error);
        fit->warnings = ARF_WARN_NEARLY_CONSTANT;
        fit->doubts = 0;
        fit->checks = (ArfChecks){.made = settings->checks};
    } else {
        status = fit_mixture(series, settings, control, fit, ahead, predictive, error);
    }
    if (status == ARF_OK && !(settings->held & ARF_HELD_FLOOR) && series_lowest(series) >= 0 &&
        !(settings->limits.cap <= 0)) {
        floor_at_zero(fit, predictive);
    }
    return status;
}

size_t auto_memory(ArfSeries *series, ArfSettings *settings) {
    enum {
        OWN_ARRAYS = 8 + TRANSFORM_COUNT * (1 + MAX_SEASONAL_MEANS)
    }; /* The levels, each transform with and without its seasons, and scratch. */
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
        *season = (ArfSeason){
            1,
            {(double)series->n},
            .harmonics = {(int)fmin(work_harmonics(series->n), most) + ARF_MAX_FOUND_SHIFTS / 2 +
                          (series->calendar.day > 0) * (WEEKEND_HARMONICS + DAYS_PER_WEEK / 2)}};
    }
    settings->errors.variance = ARF_GARCH;
    series->outlier_count = size_max(
        series->outlier_count, size_min(series->n / ARF_OUTLIER_RARITY, work_outliers(series->n)));
    return sizeof(Workspace) + sizeof(ArfAuto) + OWN_ARRAYS * series->n * sizeof(double);
}
