/* A series is regular if every gap between rows is close to a whole number of steps, and most gaps
 * are one step. The step is tried as calendar months, as parts of a month, as trading days, as the
 * median gap, and as that within opening hours. Rows that would be more than a quarter missing are
 * not called regular: such gaps are seasons in which nothing is measured, rather than lost values.
 */
#include "api/input/time/spacing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/model/settings.h"

enum { SAMPLE = 501, LONGEST_CLOSURE = 14, ROWS_PER_CLOSED_STEP = 50 };

static const double JITTER = 0.2; /* Of a step. It covers clock changes and rounded years. */
/* How far a gap may lie from whole months: in general, and between days such as third Fridays. */
static const double FURTHEST_FROM_MONTHS = 6 * DAY;
static const double FURTHEST_BY_WEEKDAY = 9 * DAY;

static const struct {
    const char *name;
    double size;
} UNITS[] = {
    {"week", 7 * DAY}, {"day", DAY}, {"hour", HOUR}, {"minute", MINUTE}, {"second", SECOND}};

enum { UNIT_COUNT = sizeof UNITS / sizeof *UNITS };

static int compare(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Of a long series, from gaps picked by the golden ratio, which falls in with no cycle. */
double spacing_gap_quantile(const double *times, size_t count, double share) {
    double gaps[SAMPLE];
    size_t taken = count - 1 < SAMPLE ? count - 1 : SAMPLE;
    for (size_t i = 0; i < taken; i++) {
        double place = fmod((double)i * 0.6180339887498949, 1);
        size_t row = taken == count - 1 ? i : (size_t)(place * (double)(count - 1));
        gaps[i] = times[row + 1] - times[row];
    }
    qsort(gaps, taken, sizeof *gaps, compare);
    return gaps[(size_t)(share * (double)(taken - 1))];
}

static double gap_in_steps(const Spacing *spacing, double from, double to) {
    if (spacing->kind == SPACING_MONTH_PARTS) {
        const MonthParts *parts = &spacing->month_parts;
        return (double)(month_parts_index(parts, to) - month_parts_index(parts, from));
    }
    double gap = spacing->kind == SPACING_MONTHS ? round((to - from) / MEAN_MONTH) : to - from;
    return gap / spacing->step;
}

static bool has_timetable(const Spacing *spacing) {
    return spacing->kind == SPACING_TRADING_DAYS || spacing->kind == SPACING_OPENING_HOURS;
}

/* Counts the skipped steps, and says whether the times are regular at this spacing. */
static bool count_skips(Spacing *spacing, const double *times, size_t count) {
    double jitter = spacing->kind == SPACING_MONTHS ? 0 : JITTER;
    double skipped = 0;
    for (size_t row = 1; row < count; row++) {
        if (spacing->kind == SPACING_FIXED && times[row] - times[row - 1] == spacing->step) {
            continue;
        }
        double steps = gap_in_steps(spacing, times[row - 1], times[row]);
        double whole = fmax(1, round(steps));
        bool fits = fabs(steps - whole) <= jitter;
        if (!spacing->odd_row && (!fits || whole > 1)) {
            spacing->odd_row = row;
        }
        if (!fits) {
            return false;
        }
        skipped += whole - 1;
    }
    if (3 * skipped > (double)count) {
        return false;
    }
    spacing->skipped = (size_t)skipped;
    return true;
}

static bool as_months(const double *times, size_t count, double median, Spacing *spacing) {
    *spacing = (Spacing){SPACING_MONTHS, .step = round(median / MEAN_MONTH)};
    if (spacing->step < 1) {
        return false;
    }
    int earliest = 31;
    int latest = 1;
    double furthest = 0;
    for (size_t row = 0; row < count; row++) {
        double gap = row ? times[row] - times[row - 1] : 0;
        furthest = fmax(furthest, fabs(remainder(gap, MEAN_MONTH)));
        if (furthest > FURTHEST_BY_WEEKDAY) {
            return false;
        }
        Date date = calendar_date(times[row]);
        earliest = date.day < earliest ? date.day : earliest;
        latest = date.day > latest ? date.day : latest;
    }
    /* Steps of 28 or 30 days drift through the month. */
    bool drifts = latest > earliest && count > 3;
    for (size_t row = 1; row < count; row++) {
        drifts &= fabs(remainder(times[row] - times[row - 1], median)) < DAY / 2;
    }
    spacing->month_day = month_day_of(times, count);
    if (furthest > FURTHEST_FROM_MONTHS && !spacing->month_day.ordinal) {
        return false;
    }
    return (!drifts || spacing->month_day.weekdays == EVERY_DAY) &&
           count_skips(spacing, times, count);
}

static bool as_month_parts(const double *times, size_t count, double median, Spacing *spacing) {
    double parts = round(MEAN_MONTH / median);
    if (parts < 2 || parts > MOST_MONTH_PARTS) {
        return false;
    }
    *spacing = (Spacing){SPACING_MONTH_PARTS, median, .month_parts.count = (int)parts};
    return month_parts_find(times, count, &spacing->month_parts) &&
           count_skips(spacing, times, count);
}

static void count_timetable_gaps(Spacing *spacing, const double *times, size_t count) {
    for (size_t row = 1; row < count; row++) {
        TimetableGap gap = timetable_gap(&spacing->timetable, times[row - 1], times[row]);
        if (gap.holiday) {
            spacing->holidays += gap.steps;
        } else {
            spacing->skipped += gap.steps;
        }
        /* Skipped steps are told of before a long closure is. */
        bool first_skip = !gap.holiday && gap.steps > 0 && spacing->skipped == gap.steps;
        if (first_skip ||
            (!spacing->odd_row && times[row] - times[row - 1] > LONGEST_CLOSURE * DAY)) {
            spacing->odd_row = row;
        }
    }
}

static bool as_trading_days(const double *times, size_t count, double median, Spacing *spacing) {
    *spacing = (Spacing){SPACING_TRADING_DAYS, .step = DAY};
    double span = times[count - 1] - times[0];
    if (median < (1 - JITTER) * DAY || median > 4.5 * DAY || span < 6.5 * DAY) {
        return false;
    }
    size_t rows_on[7] = {0};
    int64_t first_weekday = calendar_weekday(times[0]);
    for (size_t row = 0; row < count; row++) {
        /* Whatever the clock change. */
        int64_t days = (int64_t)floor((times[row] - times[0]) / DAY + 0.5);
        rows_on[(first_weekday + days) % 7]++;
        if (row > 0 && times[row] - times[row - 1] < DAY / 2) {
            return false;
        }
    }
    for (unsigned weekday = 0; weekday < 7; weekday++) {
        if (rows_on[weekday] * ROWS_PER_CLOSED_STEP < count) {
            spacing->closed |= 1U << weekday;
        }
    }
    int closed_days = __builtin_popcount(spacing->closed);
    if (closed_days < (count < 14 ? 2 : 1) || closed_days > 5) {
        return false;
    }
    spacing->timetable = timetable_of_days(times[0], spacing->closed);
    count_timetable_gaps(spacing, times, count);
    if (closed_days <= 3 && spacing->closed & WEEKEND && median <= (1 + JITTER) * DAY) {
        return true;
    }
    /* Any other week, such as one that is closed on Mondays, must show itself four times. */
    return span >= 26 * DAY && 5 * spacing->holidays <= count;
}

/* `fixed` is the spacing that takes all closed hours for skipped steps. If it is regular, the
 * opening hours must explain nearly all of those. */
static bool as_opening_hours(const double *times, size_t count, const Spacing *fixed,
                             Spacing *spacing) {
    *spacing = (Spacing){SPACING_OPENING_HOURS, .step = fixed->step};
    size_t stray = 0;
    if ((fixed->skipped && fixed->skipped * ROWS_PER_CLOSED_STEP < count) ||
        !timetable_find_hours(times, count, fixed->step, &spacing->timetable, &stray)) {
        return false;
    }
    count_timetable_gaps(spacing, times, count);
    if (!spacing->odd_row && stray < count) {
        spacing->odd_row = stray ? stray : 1;
    }
    if (fixed->skipped) {
        return times[count - 1] - times[0] >= 13 * DAY && 10 * spacing->skipped <= fixed->skipped &&
               2 * spacing->holidays <= fixed->skipped;
    }
    return 3 * (spacing->skipped + spacing->holidays) <= count &&
           spacing->skipped <= ARF_MAX_MISSING;
}

/* The mean of the gaps near the median, or the round unit of time that it stands for. */
static double typical_step(const double *times, size_t count, double median, TimeScale scale) {
    double excess = 0;
    double near = 0;
    for (size_t row = 1; row < count; row++) {
        double difference = times[row] - times[row - 1] - median;
        if (fabs(difference) <= 2 * JITTER * median) {
            excess += difference;
            near++;
        }
    }
    double step = median + excess / near;
    if (scale == SCALE_NUMBER || excess == 0) {
        return step;
    }
    for (size_t i = 0; i < UNIT_COUNT; i++) {
        if (fabs(remainder(step, UNITS[i].size)) < 0.01 * fmin(step, UNITS[i].size)) {
            return step - remainder(step, UNITS[i].size);
        }
    }
    return round(step);
}

Spacing spacing_of(const double *times, size_t count, TimeScale scale) {
    if (count < 2) {
        return (Spacing){SPACING_FIXED, .step = scale == SCALE_NUMBER ? 1 : DAY};
    }
    double median = spacing_gap_quantile(times, count, 0.5);
    bool dated = scale == SCALE_CALENDAR;
    Spacing spacing;
    if (dated && (as_months(times, count, median, &spacing) ||
                  as_month_parts(times, count, median, &spacing) ||
                  as_trading_days(times, count, median, &spacing))) {
        return spacing;
    }
    Spacing fixed = {SPACING_FIXED, .step = typical_step(times, count, median, scale)};
    bool regular = count_skips(&fixed, times, count);
    if (dated && fixed.odd_row && as_opening_hours(times, count, &fixed, &spacing)) {
        return spacing;
    }
    return regular ? fixed : (Spacing){SPACING_UNEVEN, median, .odd_row = fixed.odd_row};
}

size_t spacing_skipped(const Spacing *spacing, double from, double to) {
    if (has_timetable(spacing)) {
        TimetableGap gap = timetable_gap(&spacing->timetable, from, to);
        return gap.holiday ? 0 : gap.steps;
    }
    return (size_t)fmax(1, round(gap_in_steps(spacing, from, to))) - 1;
}

size_t spacing_holidays(const Spacing *spacing, double from, double to) {
    if (!spacing->holidays) {
        return 0;
    }
    TimetableGap gap = timetable_gap(&spacing->timetable, from, to);
    return gap.holiday ? gap.steps : 0;
}

bool spacing_fits(const Spacing *spacing, double from, double to) {
    if (spacing->kind == SPACING_MONTHS &&
        fabs(remainder(to - from, MEAN_MONTH)) > FURTHEST_FROM_MONTHS) {
        return false;
    }
    double steps = gap_in_steps(spacing, from, to);
    return fabs(steps - fmax(1, round(steps))) <= JITTER / 10;
}

double spacing_advance(const Spacing *spacing, double from, size_t steps) {
    if (spacing->kind == SPACING_MONTHS) {
        return month_day_advance(spacing->month_day, from, (int64_t)spacing->step * (int64_t)steps);
    }
    if (spacing->kind == SPACING_MONTH_PARTS) {
        return month_parts_advance(&spacing->month_parts, from, steps);
    }
    if (has_timetable(spacing)) {
        return timetable_advance(&spacing->timetable, from, steps);
    }
    return from + (double)steps * spacing->step;
}

void spacing_describe(const Spacing *spacing, TimeScale scale, char *text, size_t capacity) {
    double amount = spacing->step;
    const char *unit = "trading day";
    if (spacing->kind == SPACING_UNEVEN || scale == SCALE_NUMBER) {
        (void)snprintf(text, capacity, spacing->kind == SPACING_UNEVEN ? "irregular" : "%.6g",
                       amount);
        return;
    }
    if (spacing->kind == SPACING_MONTH_PARTS) {
        (void)snprintf(text, capacity, "1/%d month", spacing->month_parts.count);
        return;
    }
    if (spacing->kind == SPACING_TRADING_DAYS) {
        amount = 1;
    } else if (spacing->kind == SPACING_MONTHS) {
        bool years = fmod(amount, 12) == 0;
        unit = years ? "year" : "month";
        amount /= years ? 12 : 1;
    } else {
        size_t i = 0;
        while (i + 1 < UNIT_COUNT && fmod(amount, UNITS[i].size) != 0) {
            i++;
        }
        unit = UNITS[i].name;
        amount /= UNITS[i].size;
    }
    (void)snprintf(text, capacity, "%.9g %s%s", amount, unit, amount == 1 ? "" : "s");
}
