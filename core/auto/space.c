#include "core/auto/space.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/likelihood/domain.h"
#include "core/likelihood/objective.h"
#include "core/math/vector.h"

enum { MOST_TERMS = MAX_DIFFERENCES, LEAST_FOR_CURVATURE = 50 };

static const double COSTLY_WORK = 5e8;
/* So many have a great many maxima, which a profile would have to follow. */
enum { COSTLY_PARAMETERS = 6 };

static const ArfTransform TRANSFORMS[TRANSFORM_COUNT] = {
    {.kind = ARF_NO_TRANSFORM}, {.kind = ARF_LOG}, {.kind = ARF_SQRT}};

static double spread_of(const double *x, size_t n) {
    double count = 0;
    double mean = 0;
    double squares = 0;
    for (size_t t = 0; t < n; t++) {
        if (!isnan(x[t])) {
            const double step = x[t] - mean;
            mean += step / ++count;
            squares += step * (x[t] - mean);
        }
    }
    return sqrt(squares / count);
}

static void free_adjusted(Transformed *transformed) {
    for (int i = 0; i < MAX_SEASONAL_MEANS; i++) {
        free(transformed->adjusted[i]);
        transformed->adjusted[i] = NULL;
    }
}

static void transformed_free(Transformed *transformed) {
    free(transformed->values);
    free(transformed->standardized);
    free_adjusted(transformed);
    *transformed = (Transformed){0};
}

static bool transformed_init(Transformed *transformed, const double *levels, size_t n,
                             ArfTransform transform) {
    double *values = transformed->values = vector_new(n);
    if (!values) {
        return false;
    }
    transformed->transform = transform;
    if (!rounding_of(levels, n, transform, &transformed->rounding)) {
        return false;
    }
    for (size_t t = 0; t < n; t++) {
        values[t] = transform_forward(transform, levels[t]);
        if (!isnan(levels[t])) {
            transformed->log_jacobian +=
                transform_log_slope(transform, levels[t], transformed->rounding.resolution);
        }
    }
    transformed->spread = spread_of(values, n);
    return true;
}

/* The transform must admit the values, and they must vary enough for it to bend them. */
static bool is_worth_weighing(const Space *space, ArfTransform transform) {
    double sum = 0;
    double count = 0;
    for (size_t t = 0; t < space->series->n; t++) {
        if (!transform_admits(transform, space->levels[t])) {
            return false;
        }
        sum += isnan(space->levels[t]) ? 0 : space->levels[t];
        count += !isnan(space->levels[t]);
    }
    return space->transformed[0].spread > LEAST_RELATIVE_SPREAD * sum / count;
}

ArfStatus space_transform(Space *space) {
    const bool held = space_holds(space, ARF_HELD_TRANSFORM);
    data_free(&space->data);
    for (int i = 0; i < TRANSFORM_COUNT; i++) {
        transformed_free(&space->transformed[i]);
    }
    for (int i = 0; i < (held ? 1 : TRANSFORM_COUNT); i++) {
        const ArfTransform transform = held ? space->request->transform : TRANSFORMS[i];
        if ((i == 0 || is_worth_weighing(space, transform)) &&
            !transformed_init(&space->transformed[i], space->levels, space->series->n, transform)) {
            return ARF_NO_MEMORY;
        }
    }
    return ARF_OK;
}

void space_standardize(Space *space, int transform, double *standardized) {
    Transformed kept = space->transformed[transform];
    space->transformed[transform] = (Transformed){0};
    data_free(&space->data);
    for (int i = 0; i < TRANSFORM_COUNT; i++) {
        transformed_free(&space->transformed[i]);
    }
    free_adjusted(&kept);
    kept.standardized = standardized;
    kept.spread = spread_of(standardized, space->series->n);
    space->transformed[0] = kept;
}

/* Student's t would close in on a value that is often repeated, such as 0 in sparse counts. */
bool space_weighs_tails(const Space *space) {
    if (space_holds(space, ARF_HELD_DISTRIBUTION)) {
        return space->request->errors.distribution == ARF_STUDENT;
    }
    return space->series->n >= LEAST_FOR_TAILS &&
           space->transformed[0].rounding.tied_share < MOST_TIED_SHARE;
}

ArfStatus space_init(Space *space, const ArfSeries *series, const ArfSettings *request,
                     const ArfControl *control) {
    *space = (Space){series,
                     request,
                     control,
                     .levels = vector_new(series->n),
                     .errors = arf_default_settings().errors,
                     .form_count = 1,
                     .shift_set_count = 1};
    if (!space->levels) {
        return ARF_NO_MEMORY;
    }
    vector_copy(series->values, series->n, space->levels);
    for (size_t i = 0; i < series->outlier_count; i++) {
        space->levels[series->outliers[i]] = NAN;
    }
    for (size_t t = 0; t < series->n; t++) {
        space->gaps += isnan(space->levels[t]) != 0;
    }
    return space_transform(space);
}

void space_free(Space *space) {
    free(space->levels);
    data_free(&space->data);
    for (int i = 0; i < TRANSFORM_COUNT; i++) {
        transformed_free(&space->transformed[i]);
    }
}

bool space_is_exact(const Space *space) {
    return ARF_METHODS[space->request->method].exact;
}

static bool holds_order(const Space *space, ArfBlockId block) {
    return space_holds(space, 1U << block);
}

/* The fewest terms that cover the trend and the seasonal difference, and leave d any room. */
static int least_terms(const Space *space, int form) {
    const ArfSettings *request = space->request;
    const int seasonal = space->forms[form].d;
    const double lowest = isnan(request->model.d) ? request->d_min : request->model.d;
    const int trend = space_holds(space, ARF_HELD_TREND) ? (int)request->trend : ARF_TREND_CONSTANT;
    return (int)fmax(fmax(trend, seasonal), floor(lowest + 0.5) + seasonal);
}

Choices space_start(const Space *space, int form) {
    return (Choices){{[CHOOSE_SEASON] = form, [CHOOSE_TERMS] = least_terms(space, form)}};
}

static bool allows_ma(const Space *space, int from, int value) {
    if (value == ADDED_NOISE) {
        return !holds_order(space, ARF_NOISE) && space_is_exact(space);
    }
    return value == 0 ||
           (!holds_order(space, ARF_MA) && value <= MOST_Q && value <= from % ADDED_NOISE + 1);
}

bool space_allows(const Space *space, Choices from, Choice choice, int value) {
    const int here = from.at[choice];
    bool allowed = false;
    switch (choice) {
    case CHOOSE_SEASON:
        allowed = value < space->form_count;
        break;
    case CHOOSE_TERMS:
        allowed = value <= here + 1 && value <= MOST_TERMS;
        break;
    case CHOOSE_TRANSFORM:
        allowed = value < TRANSFORM_COUNT && space->transformed[value].values;
        break;
    case CHOOSE_AR: /* A cycle needs two terms, of which the first alone may gain nothing. */
        allowed =
            !holds_order(space, ARF_AR) && value <= MOST_P && (value <= 2 || value <= here + 1);
        break;
    case CHOOSE_MA:
        allowed = allows_ma(space, here, value);
        break;
    default:
        allowed = value < space->shift_set_count;
    }
    if (!allowed || value == here) {
        return false;
    }
    Choices to = from;
    to.at[choice] = value;
    return to.at[CHOOSE_TERMS] >= least_terms(space, to.at[CHOOSE_SEASON]) &&
           space_work(space, to) <= fmax(fmax(work_allowed(space->series->n), space->affordable),
                                         space_work(space, from));
}

/* The prepared series stays beside them. */
size_t space_at_once(const Space *space, size_t taken, size_t bytes) {
    const size_t held = taken + sizeof(double) * space->data.n * (space->data.column_count + 1);
    return (space->room - size_min(held, space->room)) / size_max(bytes, 1);
}

double space_work(const Space *space, Choices choices) {
    const ArfSettings settings = space_settings(space, choices);
    const ArfSeries series = space_series(space, choices);
    return work_of_fit(&series, &settings, space->gaps);
}

bool space_is_costly(const Space *space, Choices choices) {
    const ArfSettings settings = space_settings(space, choices);
    return space_is_exact(space) &&
           (!arf_errors_are_plain(&settings.errors) || space->gaps > SCHUR_MAX_GAPS ||
            arf_parameter_count(&settings.model) >= COSTLY_PARAMETERS ||
            space_work(space, choices) > COSTLY_WORK);
}

/* Terms beyond the trend's stand for differences. */
static ArfTrend trend_of(const Space *space, Choices choices) {
    const bool curves =
        space->series->n >= LEAST_FOR_CURVATURE && space->forms[choices.at[CHOOSE_SEASON]].d == 0;
    return space_holds(space, ARF_HELD_TREND)
               ? space->request->trend
               : (ArfTrend)fmin(choices.at[CHOOSE_TERMS],
                                curves ? ARF_TREND_QUADRATIC : ARF_TREND_LINEAR);
}

ArfSettings space_settings(const Space *space, Choices choices) {
    const SeasonForm *form = &space->forms[choices.at[CHOOSE_SEASON]];
    const int ma = choices.at[CHOOSE_MA];
    ArfSettings settings = *space->request;
    ArfModel *model = &settings.model;
    settings.automatic = false;
    settings.trend = trend_of(space, choices);
    settings.transform = space_transformed(space, choices)->transform;
    settings.season = form->season;
    /* A changing variance that the fit may not model is allowed for by robust errors. */
    const bool modelled = space_is_exact(space);
    if (modelled && !space_holds(space, ARF_HELD_VARIANCE)) {
        settings.errors.variance = space->errors.variance;
    }
    if (modelled && !space_holds(space, ARF_HELD_DISTRIBUTION)) {
        settings.errors.distribution = space->errors.distribution;
    }
    if (!modelled && !space_holds(space, ARF_HELD_ROBUST)) {
        settings.robust = space->errors.variance == ARF_GARCH;
    }
    model->period =
        form->season.count > 0 ? (int)fmin(form->season.periods[0], ARF_MAX_WHOLE_PERIOD) : 0;
    model->seasonal_differences = form->d;
    model->orders[ARF_SAR] = form->p;
    model->orders[ARF_SMA] = form->q;
    /* A choice that is held stays at 0. */
    model->orders[ARF_AR] += choices.at[CHOOSE_AR];
    model->orders[ARF_MA] += ma % ADDED_NOISE;
    model->orders[ARF_NOISE] += ma == ADDED_NOISE;
    settings.method = space_holds(space, ARF_HELD_METHOD) ? settings.method : ARF_REML;
    if (isnan(settings.d_max) && space_is_exact(space)) {
        settings.d_max = choices.at[CHOOSE_TERMS] - form->d + 0.5;
    }
    return settings;
}

ArfSeries space_series(const Space *space, Choices choices) {
    const ArfShiftFault *shifts = &space->shift_sets[choices.at[CHOOSE_SHIFTS]].shifts;
    ArfSeries series = *space->series;
    const Transformed *transformed = space_transformed(space, choices);
    series.values = transformed->standardized && !space->forecasting ? transformed->standardized
                                                                     : transformed->values;
    series.outlier_count = 0;
    if (shifts->count > 0) {
        series.shift_count = shifts->count;
        series.shifts = shifts->at;
    }
    return series;
}

/* A term that the trend lacks can be integrated out only where the differences wipe it out. */
void space_range(const Space *space, Choices choices, double range[2]) {
    const int seasonal = space->forms[choices.at[CHOOSE_SEASON]].d;
    const int terms = choices.at[CHOOSE_TERMS];
    const double top = terms - seasonal + 0.5;
    const bool beyond = terms > (int)trend_of(space, choices) && terms > seasonal;
    range[0] = fmax(space->request->d_min, beyond ? top - 1 : ARF_LOWEST_D);
    range[1] = highest_d(fmin(space->request->d_max, top));
}
