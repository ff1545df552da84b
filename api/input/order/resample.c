#include "api/input/order/resample.h"

#include <math.h>

#include "api/input/time/step.h"

bool resample_check(Reader *reader) {
    const char *text = reader->options->resample;
    Step step;
    if (!text || step_parse(text, &step)) {
        return true;
    }
    problem_set(reader->problem, 422, "invalid_option",
                "\"%.60s\" is no step to resample to. Give a positive number with one of the units "
                "ms, s, min, h, d, w, mo, q and y, as 5min, or a bare number if the times are "
                "numbers.",
                text);
    return problem_in_member(reader->problem, "resample");
}

/* Returns how many are left. */
static size_t drop_repeats(double *times, size_t count) {
    size_t distinct = 1;
    for (size_t row = 1; row < count; row++) {
        if (times[row] != times[distinct - 1]) {
            times[distinct++] = times[row];
        }
    }
    return distinct;
}

/* Returns whether the times, without their repeats, are regular and need no other step. */
static bool suggest_step(Timeline *timeline, char step[STEP_TEXT_SIZE]) {
    TimeScale scale = timeline_scale(timeline);
    size_t count = drop_repeats(timeline->times, timeline->count);
    Spacing spacing = spacing_of(timeline->times, count, scale);
    step[0] = '\0';
    if (count > 1) {
        step_suggest(timeline->times, count, scale, &spacing, step);
    }
    return spacing.kind != SPACING_UNEVEN && spacing.skipped <= ARF_MAX_MISSING;
}

bool resample_offer(Reader *reader, Timeline *timeline) {
    char step[STEP_TEXT_SIZE];
    if (suggest_step(timeline, step)) {
        return problem_append(reader->problem,
                              " To join the rows of each time, add aggregate=mean, or sum, count, "
                              "first, last, min or max in place of mean.");
    }
    return problem_append(reader->problem,
                          " To take the mean of the rows in each step of an even grid, add "
                          "resample=%s. The option aggregate gives their sum or count instead.",
                          step);
}

static bool refuse_unit(Reader *reader, TimeScale scale) {
    static const char *const CURES[] = {
        [SCALE_NUMBER] = "are plain numbers. Give a bare number, in their own unit",
        [SCALE_CLOCK] = "have no dates. Give a step from a microsecond to some weeks",
        [SCALE_CALENDAR] = "are dates. Give a step from a microsecond to 10,000 years"};
    problem_set(reader->problem, 422, "invalid_option",
                "The step \"%.60s\" does not suit the times, which %s.", reader->options->resample,
                CURES[scale]);
    return problem_in_member(reader->problem, "resample");
}

static bool refuse_fine_grid(Reader *reader, Timeline *timeline, double steps) {
    char step[STEP_TEXT_SIZE];
    size_t rows = timeline->count;
    suggest_step(timeline, step);
    if (steps <= ARF_MAX_VALUES) {
        problem_set(reader->problem, 422, "too_many_skipped_steps",
                    "The grid is too fine for the span: %zu rows leave more of its %.0f steps "
                    "empty than a fit can take.",
                    rows, steps);
    } else {
        problem_set(reader->problem, 422, "limit_exceeded",
                    "The grid is too fine for the span: it has %.3g steps, and the limit is %d.",
                    steps, ARF_MAX_VALUES);
    }
    if (*step) {
        problem_append(reader->problem,
                       " Change the step to resample=%s, or keep a shorter stretch with the "
                       "options from and to.",
                       step);
    }
    return problem_in_member(reader->problem, "resample");
}

static void describe_grid(const Grid *grid, Timeline *timeline) {
    Step step = grid->step;
    timeline->spacing = (Spacing){SPACING_FIXED, .step = step.size};
    timeline->decimals = 0;
    if (step.kind == STEP_MONTHS) {
        timeline->spacing.kind = SPACING_MONTHS;
        timeline->style = fmod(step.size, 3) == 0 ? STYLE_QUARTER : STYLE_MONTH;
        timeline->style = fmod(step.size, 12) == 0 ? STYLE_DATE : timeline->style;
    } else if (timeline_scale(timeline) == SCALE_CALENDAR) {
        timeline->style = STYLE_DATE_TIME;
    } else if (timeline->style == STYLE_FISCAL_YEAR && step.size != floor(step.size)) {
        timeline->style = STYLE_NUMBER;
    }
    timeline_choose_precision(timeline);
}

/* The order's times are the numbers of the steps that have rows. */
static bool fill_grid(Reader *reader, const Grid *grid, size_t steps, Order *order) {
    Timeline *timeline = order->timeline;
    double *times = reader_allocate(reader, steps, sizeof *times);
    uint32_t *bins = times ? reader_allocate(reader, steps, sizeof *bins) : NULL;
    if (!bins) {
        return false;
    }
    for (size_t step = 0; step < steps; step++) {
        times[step] = grid_start(grid, (double)step);
        bins[step] = ORDER_NO_ROW;
    }
    for (size_t bin = 0; bin < order->count; bin++) {
        bins[(size_t)timeline->times[bin]] = (uint32_t)bin;
    }
    reader->facts.inserted_rows += order->empty_is_zero ? 0 : steps - order->count;
    reader_release(timeline->times);
    timeline->times = times;
    order->rows = bins;
    order->count = timeline->count = steps;
    describe_grid(grid, timeline);
    return reader_tick(reader, steps);
}

bool resample_rows(Reader *reader, Order *order) {
    Timeline *timeline = order->timeline;
    TimeScale scale = timeline_scale(timeline);
    InputAggregate aggregate = reader->options->aggregate ? reader->options->aggregate : INPUT_MEAN;
    Step step;
    if (!step_parse(reader->options->resample, &step) || !step_settle(&step, scale)) {
        return refuse_unit(reader, scale);
    }
    Grid grid = grid_from(step, scale, timeline->times[0]);
    double steps = grid_index(&grid, timeline->times[order->count - 1]) + 1;
    order->empty_is_zero = aggregate == INPUT_SUM || aggregate == INPUT_COUNT;
    if (!(steps <= ARF_MAX_VALUES) ||
        (!order->empty_is_zero &&
         grid_is_too_empty(steps, grid_count_filled(&grid, timeline->times, order->count)))) {
        return refuse_fine_grid(reader, timeline, steps);
    }
    for (size_t place = 0; place < order->count; place++) {
        timeline->times[place] = grid_index(&grid, timeline->times[place]);
    }
    return order_join(reader, aggregate, order) && fill_grid(reader, &grid, (size_t)steps, order);
}
