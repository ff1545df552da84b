#include "core/auto/seasons.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/auto/priors.h"
#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/detect/harmonic.h"
#include "core/detect/periods.h"
#include "core/math/periodogram.h"
#include "core/math/vector.h"

enum {
    MOST_FOUND = 3,
    /* A seasonal difference also makes shocks permanent, which only many seasons can show. So it is
     * weighed only for a lone period up to this, the weeks in a year, and for a week of days. */
    LONGEST_DIFFERENCED = 53
};

/* A seasonal mean is subtracted where the values times the square of its harmonics exceed this. */
static const double SUBTRACTED_SIZE = 7e4;

/* Whether the form has a mean, its seasonal orders, and the log of its odds against no season. */
typedef struct {
    bool mean;
    int p, d, q;
    double log_odds;
} Pattern;

static const Pattern PATTERNS[] = {{true, 0, 0, 0, 0},     {true, 1, 0, 0, -0.7},
                                   {true, 1, 0, 1, -1.4},  {false, 0, 1, 1, 0.5},
                                   {false, 1, 0, 0, -0.7}, {false, 1, 0, 1, -0.7}};

enum {
    PATTERNS_WITH_MEAN = 3,
    DIFFERENCED = 3,
    PATTERN_COUNT = sizeof PATTERNS / sizeof *PATTERNS
};

/* Sums of squared coefficients, from the differences, which keep a wandering level out of them. */
static void harmonic_squares(const ResidualSeries *steps, double period, int harmonics,
                             double *squares) {
    for (int j = 1; j <= harmonics; j++) {
        const Harmonic fit = harmonic_fit(steps, 2 * M_PI * j / period);
        const double gain = steps->scale / (2 * sin(M_PI * j / period));
        squares[j - 1] = (fit.cosine * fit.cosine + fit.sine * fit.sine) * gain * gain;
    }
}

/* A seasonal difference leaves every level of the first season free, which is all the harmonics.
 * This is the log determinant of the map from their coefficients to those levels. */
static double log_determinant(double period) {
    const double pairs = floor((period - 1) / 2);
    return pairs * log(period / 2) + (period - 2 * pairs) / 2 * log(period);
}

static double coefficients_prior(const SeasonForm *form, const ResidualSeries *steps) {
    ArfSettings settings = {.season = form->season, .model.seasonal_differences = form->d};
    double total = 0;
    for (size_t i = 0; i < form->season.count; i++) {
        const double period = form->season.periods[i];
        const bool differenced = i == 0 && form->d > 0;
        const int harmonics = differenced ? (int)(period / 2) : form->season.harmonics[i];
        double squares[ARF_MAX_WHOLE_PERIOD / 2];
        harmonic_squares(steps, period, harmonics, squares);
        for (int j = 1; !differenced && j <= harmonics; j++) {
            squares[j - 1] = arf_harmonic_is_new(&settings, i, (size_t)j) ? squares[j - 1] : NAN;
        }
        total += priors_of_harmonics(squares, harmonics, period) -
                 (differenced ? log_determinant(period) : 0);
    }
    return total;
}

/* Completes the priors of the forms from this one on. */
static ArfStatus add_coefficient_priors(Space *space, int first) {
    const size_t n = space->series->n;
    double *work = vector_new(n);
    bool ready = work != NULL;
    for (int transform = 0; ready && transform < TRANSFORM_COUNT; transform++) {
        if (!space->transformed[transform].values) {
            continue;
        }
        const double *values =
            space_series(space, (Choices){.at[CHOOSE_TRANSFORM] = transform}).values;
        ResidualSeries steps;
        vector_copy(values, n, work);
        ready = residual_series_init(&steps, work, vector_difference(1, n, work));
        const double drift =
            ready && steps.count > 0 ? vector_sum(steps.values, steps.n) / (double)steps.count : 0;
        if (ready) {
            vector_add(-drift, steps.present, steps.n, steps.values);
        }
        for (int i = first;
             ready && steps.count > 0 && i < space->form_count && !arf_should_stop(space->control);
             i++) {
            const double prior = coefficients_prior(&space->forms[i], &steps);
            space->forms[i].log_priors[transform] += isfinite(prior) ? prior : 0;
        }
        residual_series_free(&steps);
    }
    free(work);
    return ready ? ARF_OK : ARF_NO_MEMORY;
}

static bool holds_harmonics(const Space *space) {
    return space->request->season.count > 0 && space->request->season.harmonics[0] >= 0;
}

static bool is_same_form(const SeasonForm *a, const SeasonForm *b) {
    bool same = a->p == b->p && a->d == b->d && a->q == b->q &&
                a->season.count == b->season.count && a->season.weekdays == b->season.weekdays &&
                a->season.weekend_harmonics == b->season.weekend_harmonics;
    for (size_t i = 0; same && i < a->season.count; i++) {
        same = a->season.periods[i] == b->season.periods[i] &&
               a->season.harmonics[i] == b->season.harmonics[i];
    }
    return same;
}

/* The pattern with what the request holds. A period loses harmonics that would add nothing. */
static SeasonForm form_of(const Space *space, ArfSeason season, Pattern pattern) {
    const ArfModel *named = &space->request->model;
    SeasonForm form = {
        season, space_holds(space, 1U << ARF_SAR) ? named->orders[ARF_SAR] : pattern.p,
        space_holds(space, ARF_HELD_SEASONAL_DIFFERENCE) ? named->seasonal_differences : pattern.d,
        space_holds(space, 1U << ARF_SMA) ? named->orders[ARF_SMA] : pattern.q,
        .subtracted = false};
    ArfSettings settings = {.season = season, .model.seasonal_differences = form.d};
    int total = 0;
    for (size_t i = 0; i < season.count; i++) {
        int *harmonics = &settings.season.harmonics[i];
        *harmonics = pattern.mean || holds_harmonics(space) ? *harmonics : 0;
        while (!holds_harmonics(space) && *harmonics > 0 &&
               !arf_harmonic_is_new(&settings, i, (size_t)*harmonics)) {
            --*harmonics;
        }
        total += *harmonics;
    }
    form.season = total + form.p + form.d + form.q > 0 ? settings.season : (ArfSeason){0};
    const ArfSeason *week = space_holds(space, ARF_HELD_WEEK) ? &space->request->season : &season;
    form.season.weekdays = week->weekdays;
    form.season.weekend_harmonics = week->weekend_harmonics;
    return form;
}

static void add_form(Space *space, SeasonForm form, double log_prior) {
    for (int i = 0; i < space->form_count; i++) {
        if (is_same_form(&form, &space->forms[i])) {
            return;
        }
    }
    vector_fill(form.log_priors, TRANSFORM_COUNT, log_prior);
    if (space->form_count < MAX_CHOICE_VALUES) {
        space->forms[space->form_count++] = form;
    }
}

ArfStatus seasons_start(Space *space) {
    space->form_count = 0;
    add_form(space, form_of(space, space->request->season, (Pattern){0}), 0);
    return space->forms[0].season.count > 0 ? add_coefficient_priors(space, 0) : ARF_OK;
}

static bool is_among(double period, const double *periods, size_t count, double share) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(period - periods[i]) <= share * period) {
            return true;
        }
    }
    return false;
}

static void append(ArfSeason *season, ArfCycle cycle) {
    if (season->count < ARF_MAX_PERIODS &&
        !is_among(cycle.period, season->periods, season->count, 0)) {
        season->periods[season->count] = cycle.period;
        season->harmonics[season->count++] = cycle.harmonics;
    }
}

static ArfCycle by_default(double period) {
    return (ArfCycle){period, (int)fmin(floor(period / 2), ARF_DEFAULT_HARMONICS)};
}

/* The periods with lines in the spectrum. Beside an expected one, others are only its sidebands. */
static ArfStatus find_lines(ResidualSeries *residuals, const PeriodSearch *search,
                            bool only_expected, ArfSeason *season) {
    ArfCycle found[MOST_FOUND];
    size_t count = 0;
    const ArfStatus status = periods_find(residuals, search, MOST_FOUND, found, &count);
    for (size_t i = 0; i < count; i++) {
        const bool expected = is_among(found[i].period, search->expected, search->count, 0);
        only_expected = only_expected || expected;
        if (expected || (!only_expected &&
                         !is_among(found[i].period, season->periods, season->count, SAME_CYCLE))) {
            append(season, found[i]);
        }
    }
    return status;
}

/* The week of a period that is the day of hourly or finer data, if the series has two. Otherwise 0.
 */
static double week_of(const Space *space, double period) {
    static const double DAYS[] = {24, 48, 96, 144, 288, 1440};
    const bool is_day = space->series->calendar.day > 0
                            ? period == space->series->calendar.day
                            : is_among(period, DAYS, sizeof DAYS / sizeof *DAYS, 0);
    return is_day && 2 * DAYS_PER_WEEK * period <= (double)space->series->n ? DAYS_PER_WEEK * period
                                                                            : 0;
}

/* A day brings its week, whether or not that was named or suggested. The day's lines have been
 * taken out of the residuals. */
static ArfStatus find_week(const Space *space, ResidualSeries *residuals, ArfSeason *season) {
    const double week = season->count > 0 ? week_of(space, season->periods[0]) : 0;
    if (week == 0 || is_among(week, season->periods, season->count, 0)) {
        return ARF_OK;
    }
    return find_lines(residuals, &(PeriodSearch){1, &week, 0, space->control}, true, season);
}

/* A season that changes may have no lines. */
static ArfStatus find_lag(const ResidualSeries *residuals, const PeriodSearch *search,
                          ArfSeason *season) {
    PaddedPeriodogram periodogram;
    PeriodEvidence evidence;
    periodogram.power = periodogram_padded(residuals->values, residuals->n, &periodogram.size);
    const bool done =
        periodogram.power && period_of_correlation(residuals, periodogram, search, &evidence);
    free(periodogram.power);
    if (done && evidence.statistic > evidence.critical_value) {
        append(season, by_default(evidence.season.period));
    }
    return done ? ARF_OK : ARF_NO_MEMORY;
}

/* Named periods are all considered, in their order. So is the time step's likeliest. */
static ArfStatus find_periods(const Space *space, ResidualSeries *residuals, ArfSeason *season,
                              ArfSeason *lag) {
    const ArfSeason *named = &space->request->season;
    const ArfSeries *series = space->series;
    const PeriodSearch search = {named->count > 0 ? named->count : series->period_count,
                                 named->count > 0 ? named->periods : series->periods, 0,
                                 space->control};
    ArfSeason lines = {0};
    ArfStatus status = named->count == 0 ? find_lag(residuals, &search, lag) : ARF_OK;
    if (status == ARF_OK) {
        status = find_lines(residuals, &search, named->count > 0, &lines);
    }
    *season = named->count > 0 ? (ArfSeason){0} : lines;
    for (size_t i = 0; i < named->count; i++) {
        ArfCycle cycle = by_default(named->periods[i]);
        for (size_t j = 0; j < lines.count; j++) {
            cycle.harmonics =
                lines.periods[j] == cycle.period ? lines.harmonics[j] : cycle.harmonics;
        }
        if (2 * cycle.period <= (double)series->n) {
            append(season, cycle);
        }
    }
    if (season->count == 0) {
        *season = *lag;
    }
    if (season->count == 0 && named->count == 0 && series->period_count > 0) {
        append(season, by_default(series->periods[0]));
    }
    if (status != ARF_OK) {
        return status;
    }
    return find_week(space, residuals, season);
}

/* The period with the most gives up one at a time. Returns their number. */
static int limit_harmonics(ArfSeason *season, int most) {
    for (;;) {
        int total = 0;
        size_t richest = 0;
        for (size_t i = 0; i < season->count; i++) {
            total += season->harmonics[i];
            richest = season->harmonics[i] >= season->harmonics[richest] ? i : richest;
        }
        if (total <= most) {
            return total;
        }
        season->harmonics[richest]--;
    }
}

/* Puts a period first. Harmonics that it shares stay with it, so the mean's span is the same. */
static ArfSeason led_by(ArfSeason season, size_t leader) {
    ArfSeason led = season;
    led.count = 0;
    append(&led, (ArfCycle){season.periods[leader], season.harmonics[leader]});
    for (size_t i = 0; i < season.count; i++) {
        append(&led, (ArfCycle){season.periods[i], season.harmonics[i]});
    }
    return led;
}

/* A seasonal difference would undo a fixed d, and bring a level where the request has none. */
static bool admits(const Space *space, const SeasonForm *form) {
    const double period = form->season.periods[0];
    const bool differenced = form->d > space->forms[0].d;
    const bool may_differ =
        period <= LONGEST_DIFFERENCED || week_of(space, period / DAYS_PER_WEEK) == period;
    const bool seasonal = form->p + form->d + form->q > 0;
    return (!seasonal ||
            (space_is_exact(space) && period == floor(period) && period <= ARF_MAX_WHOLE_PERIOD &&
             3 * period <= (double)space->series->n)) &&
           (!differenced ||
            (form->season.count == 1 && may_differ && form->season.harmonics[0] == 0 &&
             isnan(space->request->model.d) && space->request->trend != ARF_TREND_NONE));
}

/* A period that was searched for is one of about n / 2 lines, or of fewer whole numbers. */
static double period_prior(const Space *space, double period) {
    const ArfSeries *series = space->series;
    const double lines = (double)series->n / 2;
    if (space->request->season.count > 0 ||
        is_among(period, series->periods, series->period_count, 0)) {
        return 0;
    }
    static const double CUSTOMARY[] = {4, 7, 12, 24, 48, 52, 96, 144, 168, 288, 1440};
    const bool customary = series->period_count == 0 &&
                           is_among(period, CUSTOMARY, sizeof CUSTOMARY / sizeof *CUSTOMARY, 0);
    return (customary ? 0 : OFF_CALENDAR) -
           log(period == floor(period) ? fmin(4 * period, lines) : lines);
}

/* Whether terms at the first period reach the others too. */
static bool spans_all(ArfSeason season) {
    bool all = true;
    for (size_t i = 1; i < season.count; i++) {
        all = all && fmod(season.periods[0], season.periods[i]) == 0;
    }
    return all;
}

/* The forms of one season, of which the first few patterns. `mean` numbers its seasonal mean, or is
 * negative for none. */
static void add_forms(Space *space, ArfSeason season, int mean, size_t patterns) {
    const size_t n = space->series->n;
    const int of_week = season.weekend_harmonics + season.weekdays * (DAYS_PER_WEEK / 2);
    const double harmonics =
        of_week +
        limit_harmonics(&season, holds_harmonics(space) ? ARF_MAX_HARMONICS : work_harmonics(n));
    const bool subtracted =
        (double)n * harmonics * harmonics > SUBTRACTED_SIZE && space->forms[0].d == 0;
    const double log_prior = period_prior(space, season.periods[0]);
    const size_t leaders = arf_is_seasonal(&space->request->model) || mean > 0 ? 1 : season.count;
    for (size_t leader = 0; leader < leaders; leader++) {
        for (size_t i = leader > 0; i < patterns; i++) {
            const Pattern pattern = PATTERNS[i];
            SeasonForm form = form_of(space, led_by(season, leader), pattern);
            form.subtracted = subtracted && pattern.mean;
            form.mean = mean;
            if (admits(space, &form) && (pattern.mean ? mean >= 0 : spans_all(form.season))) {
                add_form(space, form, log_prior + pattern.log_odds);
            }
        }
    }
}

/* Harmonics need many terms to draw the step from Friday to Saturday. So a level for each day may
 * stand in place of the week's, with or without a daily shape of the weekend's own. */
static void add_weekday_forms(Space *space, ArfSeason season, int *means) {
    const double day = space->series->calendar.day;
    const double week = week_of(space, day);
    if (day == 0 || week == 0 || space_holds(space, ARF_HELD_WEEK)) {
        return;
    }
    ArfSeason days = {.weekdays = true};
    append(&days, by_default(day));
    for (size_t i = 0; i < season.count; i++) {
        if (season.periods[i] == day) {
            days.harmonics[0] = (int)fmax(season.harmonics[i], 1);
        } else if (season.periods[i] != week) {
            append(&days, (ArfCycle){season.periods[i], season.harmonics[i]});
        }
    }
    add_forms(space, days, (*means)++, PATTERNS_WITH_MEAN);
    days.weekend_harmonics = (int)fmin(days.harmonics[0], WEEKEND_HARMONICS);
    add_forms(space, days, (*means)++, PATTERNS_WITH_MEAN);
}

/* Each hour of the week may have its own level, which drifts. The last few weeks then forecast the
 * next, in a detail that would take too many harmonics, and whether or not the week shows lines. */
static void add_differenced_week(Space *space, ArfSeason season) {
    if (arf_is_seasonal(&space->request->model) || space_holds(space, ARF_HELD_WEEK)) {
        return;
    }
    for (size_t i = 0; i < season.count; i++) {
        const double week = week_of(space, season.periods[i]);
        const Pattern pattern = PATTERNS[DIFFERENCED];
        if (week > 0) {
            const SeasonForm form =
                form_of(space, (ArfSeason){.count = 1, .periods = {week}}, pattern);
            if (admits(space, &form)) {
                add_form(space, form, period_prior(space, season.periods[i]) + pattern.log_odds);
            }
        }
    }
}

/* Under strong memory, a few long cycles show no lines. The evidence may still find them. */
static void add_calendar_form(Space *space, ArfSeason season, int *means) {
    const ArfSeries *series = space->series;
    for (size_t i = 0; space->request->season.count == 0 && i < series->period_count; i++) {
        const double period = series->periods[i];
        if (period > season.periods[0] && !is_among(period, season.periods, season.count, 0)) {
            append(&season, (ArfCycle){period, TRIAL_HARMONICS});
            add_forms(space, season, (*means)++, 1);
            const ArfSeason alone = {1, {period}, .harmonics = {TRIAL_HARMONICS}};
            add_forms(space, alone, (*means)++, 1);
            return;
        }
    }
}

ArfStatus seasons_propose(Space *space, ResidualSeries *residuals) {
    ArfSeason season = space->request->season;
    ArfSeason lag = {0};
    const ArfStatus status =
        holds_harmonics(space) ? ARF_OK : find_periods(space, residuals, &season, &lag);
    if (status != ARF_OK || season.count == 0) {
        return status;
    }
    int means = 0;
    add_forms(space, season, means++, PATTERN_COUNT);
    const bool subtracted = space->form_count > 1 && space->forms[1].subtracted;
    if (!holds_harmonics(space)) {
        add_weekday_forms(space, season, &means);
        add_differenced_week(space, season);
        add_calendar_form(space, season, &means);
    }
    /* The lines of a season that wanders may point to a wrong period, or to several. */
    const bool several_expected = season.count > 1 && period_prior(space, season.periods[0]) == 0;
    if (lag.count > 0 && !several_expected) {
        add_forms(space, lag, -1, PATTERN_COUNT);
    }
    /* Harmonics too weak to be found one by one may still count together. */
    if (!subtracted && !holds_harmonics(space) && season.count == 1) {
        season.harmonics[0] =
            (int)fmax(season.harmonics[0], by_default(season.periods[0]).harmonics);
        add_form(space, form_of(space, season, PATTERNS[0]),
                 period_prior(space, season.periods[0]));
    }
    return add_coefficient_priors(space, 1);
}
