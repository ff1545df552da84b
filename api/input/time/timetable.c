#include "api/input/time/timetable.h"

#include <math.h>

enum {
    MOST_DAY_SLOTS = 24 * 60,
    ROWS_PER_STRAY = 100,
    /* Less than a week does not show the closed days, so it must show the hours well. */
    FEWEST_DAYS = 3,
    FEWEST_ROWS_UNDER_A_WEEK = 100
};

static const double JITTER = 0.2; /* Of a step. */

static Timetable empty_timetable(double first, double step) {
    double clock = calendar_clock(first);
    double monday = first - clock - calendar_weekday(first) * DAY;
    return (Timetable){monday + fmod(clock, step), step, .day_slots = llround(DAY / step)};
}

/* Slots must be opened in rising order. False if that takes too many sessions. */
static bool open_slot(Timetable *timetable, int64_t slot) {
    size_t count = timetable->session_count;
    timetable->week_steps++;
    if (count > 0) {
        Session *last = &timetable->sessions[count - 1];
        if (last->first + last->count == slot) {
            last->count++;
            return true;
        }
    }
    if (count == MOST_SESSIONS) {
        return false;
    }
    timetable->sessions[timetable->session_count++] = (Session){(uint16_t)slot, 1};
    return true;
}

static int64_t slot_of(const Timetable *timetable, double time) {
    return (int64_t)floor((time - timetable->origin) / timetable->step + 0.5);
}

/* The open slots from the origin up to this one, which is left out. */
static int64_t steps_before(const Timetable *timetable, int64_t slot) {
    int64_t weeks = floor_divide(slot, 7 * timetable->day_slots);
    int64_t steps = weeks * timetable->week_steps;
    slot -= weeks * 7 * timetable->day_slots;
    for (size_t i = 0; i < timetable->session_count && timetable->sessions[i].first < slot; i++) {
        Session session = timetable->sessions[i];
        steps += slot - session.first < session.count ? slot - session.first : session.count;
    }
    return steps;
}

/* The open slot that has so many before it. */
static int64_t slot_after(const Timetable *timetable, int64_t steps) {
    int64_t weeks = floor_divide(steps, timetable->week_steps);
    const Session *session = timetable->sessions;
    for (steps -= weeks * timetable->week_steps; steps >= session->count; session++) {
        steps -= session->count;
    }
    return weeks * 7 * timetable->day_slots + session->first + steps;
}

Timetable timetable_of_days(double first, unsigned closed) {
    Timetable timetable = empty_timetable(first, DAY);
    for (int weekday = 0; weekday < 7; weekday++) {
        if (!(closed >> weekday & 1)) {
            open_slot(&timetable, weekday);
        }
    }
    return timetable;
}

TimetableGap timetable_gap(const Timetable *timetable, double from, double to) {
    if (to - from == timetable->step) {
        return (TimetableGap){0};
    }
    int64_t first = slot_of(timetable, from) + 1;
    int64_t end = slot_of(timetable, to);
    int64_t steps = steps_before(timetable, end) - steps_before(timetable, first);
    if (steps <= 0) {
        return (TimetableGap){0};
    }
    int64_t day = timetable->day_slots;
    int64_t first_midnight = (floor_divide(first - 1, day) + 1) * day;
    int64_t last_midnight = floor_divide(end, day) * day;
    return (TimetableGap){(size_t)steps, steps_before(timetable, last_midnight) >
                                             steps_before(timetable, first_midnight)};
}

double timetable_advance(const Timetable *timetable, double from, size_t steps) {
    if (steps == 0) {
        return from;
    }
    int64_t slot = slot_of(timetable, from);
    int64_t target = slot_after(timetable, steps_before(timetable, slot + 1) + (int64_t)steps - 1);
    return from + (double)(target - slot) * timetable->step;
}

int64_t timetable_day_steps(const Timetable *timetable) {
    int64_t found = 0;
    for (int64_t day = 0; day < 7; day++) {
        int64_t steps = steps_before(timetable, (day + 1) * timetable->day_slots) -
                        steps_before(timetable, day * timetable->day_slots);
        if (steps && found && steps != found) {
            return 0;
        }
        found = steps ? steps : found;
    }
    return found;
}

typedef struct {
    uint32_t rows[7 * MOST_DAY_SLOTS]; /* In each slot of the week. */
    uint32_t days[7];                  /* On each weekday, that have rows. */
    uint32_t all_days;
    int64_t first_day, last_day; /* From the origin. */
} Tally;

/* False unless each row has a slot of its own. */
static bool count_rows(const Timetable *timetable, const double *times, size_t count,
                       Tally *tally) {
    int64_t before = -1;
    tally->first_day = slot_of(timetable, times[0]) / timetable->day_slots;
    tally->last_day = -1;
    for (size_t row = 0; row < count; row++) {
        int64_t slot = slot_of(timetable, times[row]);
        double error = times[row] - timetable->origin - (double)slot * timetable->step;
        if (slot <= before || fabs(error) > JITTER * timetable->step) {
            return false;
        }
        before = slot;
        if (slot >= (tally->last_day + 1) * timetable->day_slots) {
            tally->last_day = slot / timetable->day_slots;
            tally->days[tally->last_day % 7]++;
            tally->all_days++;
        }
        tally->rows[slot - tally->last_day / 7 * 7 * timetable->day_slots]++;
    }
    return true;
}

/* One working day without rows is a holiday. */
static bool is_closed(const Tally *tally, int weekday) {
    int64_t spanned = floor_divide(tally->last_day - weekday, 7) -
                      floor_divide(tally->first_day - 1 - weekday, 7);
    if (tally->days[weekday] == 0) {
        return spanned >= 2 || !(WORKING_DAYS >> weekday & 1);
    }
    return 4 * (int64_t)tally->days[weekday] < spanned;
}

/* A slot is open if most days have a row in it: days of its own weekday, or else all days. */
static bool is_open(const Tally *tally, int64_t day_slots, int64_t slot, bool by_weekday) {
    uint32_t days = tally->days[slot / day_slots];
    if (by_weekday && days >= 2 && 2 * tally->rows[slot] != days) {
        return 2 * tally->rows[slot] > days;
    }
    uint32_t rows = 0;
    for (int weekday = 0; weekday < 7; weekday++) {
        rows += tally->rows[weekday * day_slots + slot % day_slots];
    }
    return 2 * rows > tally->all_days;
}

/* Returns the number of rows outside the sessions, or SIZE_MAX if there are too many sessions. */
static size_t open_sessions(const Tally *tally, bool by_weekday, Timetable *timetable) {
    size_t strays = 0;
    for (int64_t slot = 0; slot < 7 * timetable->day_slots; slot++) {
        if (is_closed(tally, (int)(slot / timetable->day_slots)) ||
            !is_open(tally, timetable->day_slots, slot, by_weekday)) {
            strays += tally->rows[slot];
        } else if (!open_slot(timetable, slot)) {
            return SIZE_MAX;
        }
    }
    return strays;
}

static size_t find_stray(const Timetable *timetable, const double *times, size_t count) {
    for (size_t row = 0; row < count; row++) {
        int64_t slot = slot_of(timetable, times[row]);
        if (steps_before(timetable, slot) == steps_before(timetable, slot + 1)) {
            return row;
        }
    }
    return count;
}

bool timetable_find_hours(const double *times, size_t count, double step, Timetable *timetable,
                          size_t *stray) {
    if (step < DAY / MOST_DAY_SLOTS || step >= DAY || fmod(DAY, step) != 0 ||
        (double)count < HOUR / step * FEWEST_DAYS) {
        return false;
    }
    const Timetable empty = empty_timetable(times[0], step);
    Tally tally = {0};
    if (!count_rows(&empty, times, count, &tally) || tally.all_days < FEWEST_DAYS ||
        (tally.last_day - tally.first_day < 6 && count < FEWEST_ROWS_UNDER_A_WEEK)) {
        return false;
    }
    for (int by_weekday = 1; by_weekday >= 0; by_weekday--) {
        *timetable = empty;
        size_t strays = open_sessions(&tally, by_weekday, timetable);
        if (strays <= count / ROWS_PER_STRAY) {
            *stray = strays ? find_stray(timetable, times, count) : count;
            return timetable->week_steps < 7 * timetable->day_slots;
        }
    }
    return false;
}
