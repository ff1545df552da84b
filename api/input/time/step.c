#include "api/input/time/step.h"

#include <math.h>
#include <stdio.h>

#include "api/input/text/decimal.h"

enum { LONGEST_YEARS = 10000, FEW_STEPS = 1000, EMPTY_PER_FILLED = 10 };

/* A decimal step such as 0.1 is not exact, and a time on its edge must not fall short of it. */
static const double EDGE = 1e-9;

static const struct {
    const char *names;
    Step step;
} UNITS[] = {{"ms", {STEP_FIXED, SECOND / 1000}},
             {"s|sec|second|seconds", {STEP_FIXED, SECOND}},
             {"min|minute|minutes", {STEP_FIXED, MINUTE}},
             {"h|hour|hours", {STEP_FIXED, HOUR}},
             {"d|day|days", {STEP_FIXED, DAY}},
             {"w|week|weeks", {STEP_WEEKS, 7 * DAY}},
             {"mo|month|months", {STEP_MONTHS, 1}},
             {"q|quarter|quarters", {STEP_MONTHS, 3}},
             {"y|year|years", {STEP_MONTHS, 12}}};

bool step_parse(const char *text, Step *step) {
    Span rest = span_trim(span_of(text));
    double amount = 1;
    if (span_size(rest) > 0 && !is_letter(*rest.start) &&
        !(rest.start = decimal_parse(rest, &amount))) {
        return false;
    }
    rest = span_trim(rest);
    if (!*text || amount <= 0 || !isfinite(amount)) {
        return false;
    }
    *step = (Step){STEP_BARE, amount};
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
        if (span_in(rest, UNITS[i].names)) {
            *step = (Step){UNITS[i].step.kind, amount * UNITS[i].step.size};
            return step->kind != STEP_MONTHS || step->size == floor(step->size);
        }
    }
    return span_size(rest) == 0;
}

bool step_settle(Step *step, TimeScale scale) {
    if (scale == SCALE_NUMBER) {
        if (step->kind == STEP_MONTHS && fmod(step->size, 12) == 0) {
            *step = (Step){STEP_BARE, step->size / 12};
        }
        return step->kind == STEP_BARE && isnormal(step->size);
    }
    if (step->kind == STEP_MONTHS) {
        return scale == SCALE_CALENDAR && step->size <= 12 * LONGEST_YEARS;
    }
    if (step->kind == STEP_BARE) {
        *step = (Step){STEP_FIXED, step->size * SECOND};
    }
    step->size = round(step->size);
    return step->size >= 1 && step->size <= 12 * LONGEST_YEARS * MEAN_MONTH;
}

Grid grid_from(Step step, TimeScale scale, double first_time) {
    Grid grid = {.step = step};
    if (step.kind == STEP_FIXED || step.kind == STEP_WEEKS) {
        grid.origin = first_time - calendar_clock(first_time);
    }
    if (step.kind == STEP_WEEKS && scale == SCALE_CALENDAR) {
        grid.origin -= calendar_weekday(first_time) * DAY;
    }
    grid.first = grid_index(&grid, first_time);
    return grid;
}

double grid_index(const Grid *grid, double time) {
    if (grid->step.kind == STEP_MONTHS) {
        time = (double)calendar_month_index(calendar_date(time));
    }
    double steps = (time - grid->origin) / grid->step.size;
    if (grid->step.kind == STEP_BARE) {
        steps += EDGE + 1e-15 * fabs(steps);
    }
    return floor(steps) - grid->first;
}

double grid_start(const Grid *grid, double index) {
    double start = grid->origin + (grid->first + index) * grid->step.size;
    if (grid->step.kind == STEP_MONTHS) {
        return calendar_instant(calendar_month_at((int64_t)start));
    }
    return start;
}

size_t grid_count_filled(const Grid *grid, const double *times, size_t count) {
    size_t filled = 0;
    double before = -1;
    for (size_t row = 0; row < count; row++) {
        double index = grid_index(grid, times[row]);
        filled += index != before;
        before = index;
    }
    return filled;
}

bool grid_is_too_empty(double steps, size_t filled) {
    double empty = steps - (double)filled;
    return !(empty <= ARF_MAX_MISSING) ||
           (steps > FEW_STEPS && empty > EMPTY_PER_FILLED * (double)filled);
}

/* Round steps in rising order. False past the last. */
static bool write_round_step(TimeScale scale, double least, size_t index,
                             char text[STEP_TEXT_SIZE]) {
    static const char *const DATED[] = {"1ms",   "10ms", "100ms", "1s",   "5s",    "10s",
                                        "15s",   "30s",  "1min",  "5min", "10min", "15min",
                                        "30min", "1h",   "3h",    "6h",   "12h",   "1d",
                                        "1w",    "1mo",  "1q",    "1y",   "10y",   "100y"};
    static const double LEADS[] = {1, 2, 5};
    if (index >= sizeof DATED / sizeof *DATED) {
        return false;
    }
    if (scale != SCALE_NUMBER) {
        (void)snprintf(text, STEP_TEXT_SIZE, "%s", DATED[index]);
        return true;
    }
    int exponent = (int)floor(log10(fmax(least, 1e-300))) + (int)index / 3;
    double size = LEADS[index % 3] * pow(10, exponent);
    (void)snprintf(text, STEP_TEXT_SIZE, size < 1 ? "%g" : "%.0f", size);
    return true;
}

void step_suggest(const double *times, size_t count, TimeScale scale, const Spacing *spacing,
                  char text[STEP_TEXT_SIZE]) {
    /* Closed days and nights have a place in a timetable, and are no reason for a longer step. */
    double share = spacing->kind == SPACING_UNEVEN ? 0.9 : 0.5;
    double least = 0.85 * spacing_gap_quantile(times, count, share);
    for (size_t i = 0; write_round_step(scale, least, i, text); i++) {
        Step step;
        if (!step_parse(text, &step) || !step_settle(&step, scale) ||
            step.size * (step.kind == STEP_MONTHS ? MEAN_MONTH : 1) < least) {
            continue;
        }
        Grid grid = grid_from(step, scale, times[0]);
        double steps = grid_index(&grid, times[count - 1]) + 1;
        if (!grid_is_too_empty(steps, count) &&
            !grid_is_too_empty(steps, grid_count_filled(&grid, times, count))) {
            return;
        }
    }
}
