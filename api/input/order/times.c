/* Where dates such as 01/02/2024 can be read in more than one way, each way is tried on the whole
 * column. One that alone puts the rows in order, or alone spaces them evenly, is taken. */
#include "api/input/order/times.h"

#include <math.h>
#include <stdlib.h>

#include "api/input/order/counting.h"
#include "api/input/order/sorting.h"

enum { LAST_SHORT_YEAR = 2049, LONGEST_LEAP = 10, ROWS_PER_TURN = 100 };

static const char CURE[] = "Correct it, or spell times as 2024-01-31 or 2024-01-31 14:30:00. To "
                           "take the rows as they stand, add time_column=none.";

typedef struct {
    const Frame *frame;
    const Column *anchor;
    Timeline *timeline;
    Counting counting;
    bool fiscal, weekly;
    Reading reading;
    int near_year; /* For two-digit years. */
    bool follows;  /* It is the year of the row before. */
    bool too_late; /* A two-digit year fell after LAST_SHORT_YEAR. */
    bool leapt;    /* One was decades from that of the row before. */
    int first_year;
    bool years[100]; /* The two-digit years that were met. */
    size_t parts;
    uint8_t *found; /* For each row, how many of the parts it has. */
    Week *weeks;    /* For each row, where the times are numbered weeks. */
    Date *dates;    /* For each row, where the year has a column of its own. */
} Pass;

/* NaN if the stamp is no time of the column's kind. */
static double stamped_time(Pass *pass, const Column *column, Stamp stamp) {
    bool clock = column->part == PART_CLOCK || pass->timeline->style == STYLE_CLOCK;
    bool valid = stamp_settle(&stamp, clock ? READ_CLOCK : pass->reading, pass->near_year);
    if (stamp.short_year && !clock) {
        int year = stamp.fields[0] < 9000 ? stamp.fields[0] : 9000;
        pass->leapt |= pass->first_year && abs(year - pass->near_year) > LONGEST_LEAP;
        pass->first_year = pass->first_year ? pass->first_year : year;
        pass->near_year = pass->follows ? year : pass->near_year;
        pass->too_late |= year > LAST_SHORT_YEAR;
        pass->years[(year % 100 + 100) % 100] = true;
    }
    if (pass->fiscal) {
        return stamp.two_years || stamp.kind == STAMP_YEAR ? (double)stamp.fields[0] : NAN;
    }
    if (!valid || stamp.kind >= STAMP_MONTH_NAME || stamp.kind == STAMP_YEAR ||
        clock != (stamp.kind == STAMP_CLOCK)) {
        return NAN;
    }
    /* One local time on every day is a date, whatever the clock change does to its offset. */
    if (!stamp.zoned || !column->survey.clock_varies) {
        return stamp_instant(&stamp);
    }
    pass->timeline->utc = true;
    return stamp_instant(&stamp) - stamp.offset;
}

static void add_part(Pass *pass, TimePart part, size_t row, double value) {
    static const double units[] = {[PART_WHOLE] = 1,
                                   [PART_CLOCK] = 1,
                                   [PART_HOUR] = HOUR,
                                   [PART_MINUTE] = MINUTE,
                                   [PART_SECOND] = SECOND};
    pass->found[row]++;
    if (part == PART_WEEK) {
        pass->weeks[row].number = (int16_t)value;
    } else if (part == PART_YEAR && pass->weeks) {
        pass->weeks[row].year = (int16_t)value;
    } else if (part == PART_YEAR) {
        pass->dates[row].year = (int64_t)value;
    } else if (part == PART_QUARTER || part == PART_MONTH) {
        pass->dates[row].month = part == PART_MONTH ? (int)value : 3 * (int)value - 2;
    } else if (part == PART_DAY) {
        pass->dates[row].day = (int)value;
    } else {
        pass->timeline->times[row] +=
            part == PART_DAY_OF_YEAR ? (value - 1) * DAY : value * units[part];
    }
}

static double named_part(const Column *column, const Stamp *stamp) {
    int month = stamp->fields[1];
    int quarter = (month + 2) / 3;
    if (column->part == PART_MONTH && stamp->kind == STAMP_MONTH_NAME) {
        return month;
    }
    bool valid = column->part == PART_QUARTER && stamp->kind == STAMP_QUARTER_NAME && month >= 1;
    return valid ? (double)quarter : NAN;
}

/* Between spaces, the AM or PM after a time of day is a cell of its own. */
static void add_meridiem(const Record *record, size_t column, Stamp *stamp) {
    Span next = record_cell(record, column + 1).text;
    if (stamp->clock < 13 * HOUR && span_in(next, "am|pm")) {
        stamp->clock = fmod(stamp->clock, 12 * HOUR) + (span_is(next, "pm") ? 12 * HOUR : 0);
    }
}

/* Returns 0, or NaN if there is no week. The instants follow once all weeks are known. */
static double note_week(const Pass *pass, size_t row, Week week) {
    pass->weeks[row] = week;
    return week.year ? 0 : NAN;
}

static double time_of_stamp(Pass *pass, const Record *record, size_t index, Stamp *stamp) {
    const Column *column = &pass->frame->columns[index];
    if (column->part != PART_WHOLE && column->part != PART_CLOCK) {
        return named_part(column, stamp);
    }
    if (pass->weeks) {
        return note_week(pass, record->index, stamp->week);
    }
    if (stamp->kind == STAMP_CLOCK) {
        add_meridiem(record, index, stamp);
    }
    return stamped_time(pass, column, *stamp);
}

static double time_of_number(const Pass *pass, size_t row, TimePart part, double number) {
    if (part != PART_WHOLE && part != PART_CLOCK) {
        return number;
    }
    return pass->weeks ? note_week(pass, row, counted_week(number))
                       : counted_time(&pass->counting, number);
}

static bool read_cell(Pass *pass, const Record *record, const Cell *cell) {
    const Column *column = &pass->frame->columns[cell->column];
    if (!column->part) {
        return true;
    }
    CellValue value;
    Content content = cell_content(pass->frame->reader, cell, &value);
    if (content == HOLDS_NOTHING) {
        return true;
    }
    double time = NAN;
    if (content == HOLDS_STAMP && survey_is_stamped(&column->survey)) {
        time = time_of_stamp(pass, record, cell->column, &value.stamp);
    } else if (content == HOLDS_NUMBER && survey_is_numeric(&column->survey)) {
        if (!frame_number(pass->frame, record, cell, value.numeral, &time)) {
            return false;
        }
        time = time_of_number(pass, record->index, column->part, time);
    }
    if (isnan(time)) {
        return frame_refuse_cell(pass->frame, record, cell, "a time like those of the other rows",
                                 CURE);
    }
    add_part(pass, column->part, record->index, time);
    return true;
}

static bool read_record(void *context, const Record *record) {
    for (size_t i = 0; i < record->count; i++) {
        if (!read_cell(context, record, &record->cells[i])) {
            return false;
        }
    }
    return true;
}

static bool finish_row(const Pass *pass, size_t row) {
    Date date = pass->dates ? pass->dates[row] : (Date){1970, 1, 1};
    date.month += date.month == 0;
    date.day += date.day == 0;
    Week week = pass->weeks ? pass->weeks[row] : (Week){1, 1};
    bool valid = calendar_is_valid(date) && week.year >= 1 && week.year <= LAST_WEEK_YEAR &&
                 week.number >= 0 && week.number <= LAST_WEEK;
    if (pass->found[row] == pass->parts && valid) {
        pass->timeline->times[row] += pass->dates ? calendar_instant(date) : 0;
        return true;
    }
    problem_set(pass->frame->reader->problem, 422, "missing_time",
                "Row %zu of the data has no valid time in column \"%.60s\". Fill it in, or add "
                "time_column=none to take the rows as they stand.",
                row + 1, pass->anchor->name);
    return frame_fail_at(pass->frame, row, pass->anchor);
}

/* Times of day come round at midnight. A small step the wrong way is left to be refused. */
static void unwrap_clock(Timeline *timeline) {
    double *times = timeline->times;
    size_t rises = 0;
    for (size_t row = 0; row < timeline->count; row++) {
        if (times[row] > DAY) {
            return;
        }
        rises += row > 0 && times[row] > times[row - 1];
    }
    double direction = 2 * rises + 2 >= timeline->count ? 1 : -1;
    double shift = 0;
    for (size_t row = 1; row < timeline->count; row++) {
        if (direction * (times[row] + shift - times[row - 1]) < -5 * HOUR) {
            shift += direction * DAY;
        }
        times[row] += shift;
    }
}

static TimeStyle style_of(const Pass *pass) {
    static const TimeStyle styles[STAMP_KINDS] = {[STAMP_DATE] = STYLE_DATE_TIME,
                                                  [STAMP_MONTH] = STYLE_MONTH,
                                                  [STAMP_QUARTER] = STYLE_QUARTER,
                                                  [STAMP_CLOCK] = STYLE_CLOCK};
    for (size_t i = 0; pass->parts == 2 && i < pass->frame->width; i++) {
        TimePart part = pass->frame->columns[i].part;
        if (part == PART_MONTH || part == PART_QUARTER) {
            return part == PART_MONTH ? STYLE_MONTH : STYLE_QUARTER;
        }
    }
    const Survey *survey = &pass->anchor->survey;
    if (pass->parts > 1 || pass->weekly) {
        return STYLE_DATE_TIME;
    }
    if (!survey_is_stamped(survey)) {
        return pass->counting.style;
    }
    if (pass->fiscal) {
        return survey->two_years ? STYLE_FISCAL_YEAR : STYLE_NUMBER;
    }
    return pass->reading == READ_CLOCK ? STYLE_CLOCK : styles[survey_stamp_kind(survey)];
}

static bool run_from_year(Pass *pass, int near_year, bool follows) {
    Timeline *timeline = pass->timeline;
    pass->follows = follows;
    pass->near_year = near_year;
    pass->too_late = pass->leapt = false;
    pass->first_year = 0;
    timeline->style = style_of(pass);
    timeline->utc = pass->counting.utc;
    memset(timeline->times, 0, timeline->count * sizeof *timeline->times);
    memset(pass->found, 0, timeline->count);
    if (!pass->frame->scan(pass->frame, read_record, pass)) {
        return false;
    }
    for (size_t row = 0; row < timeline->count; row++) {
        if (!finish_row(pass, row)) {
            return false;
        }
    }
    if (pass->weeks) {
        weeks_start(pass->weeks, timeline->count, timeline->times);
    }
    if (timeline->style == STYLE_CLOCK) {
        unwrap_clock(timeline);
    }
    return true;
}

/* The last year before the longest stretch of a century that has no rows. */
static int last_short_year(const Pass *pass) {
    int best = LAST_SHORT_YEAR;
    int longest = 0;
    for (int year = LAST_SHORT_YEAR; year > LAST_SHORT_YEAR - 100; year--) {
        int unused = 0;
        while (pass->years[year % 100] && !pass->years[(year + unused + 1) % 100]) {
            unused++;
        }
        if (unused > longest) {
            best = year;
            longest = unused;
        }
    }
    return best;
}

/* Two-digit years follow on from row to row, so that they may span more than a century. Where the
 * rows are not in order that means nothing, and all fall within one century. */
static bool run(Pass *pass, Reading reading) {
    const Timeline *timeline = pass->timeline;
    pass->reading = reading;
    memset(pass->years, 0, sizeof pass->years);
    bool read = run_from_year(pass, 2000, true);
    if (pass->too_late && (read || !reader_must_stop(pass->frame->reader))) {
        read = run_from_year(pass, 1900, true);
    }
    bool has_short_years = memchr(pass->years, true, sizeof pass->years);
    if (read && has_short_years &&
        (pass->too_late || (pass->leapt && abs(pass->near_year - pass->first_year) >= 100) ||
         !order_is_strict(timeline->times, timeline->count))) {
        return run_from_year(pass, last_short_year(pass) - 49, false);
    }
    return read;
}

enum { MERIT_READ = 1, MERIT_EVEN = 2, MERIT_ORDERED = 4 };

static int compare_times(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

static int merit_of(Pass *pass, Reading reading) {
    Timeline *timeline = pass->timeline;
    if (!run(pass, reading)) {
        return 0;
    }
    double *times = timeline->times;
    int merit = MERIT_READ | (order_is_strict(times, timeline->count) ? MERIT_ORDERED : 0);
    qsort(times, timeline->count, sizeof *times, compare_times);
    size_t distinct = 1;
    for (size_t row = 1; row < timeline->count; row++) {
        if (times[row] != times[distinct - 1]) {
            times[distinct++] = times[row];
        }
    }
    return merit | (spacing_of(times, distinct, timeline_scale(timeline)).odd_row ? 0 : MERIT_EVEN);
}

/* A bit for each reading that suits the most cells. */
static unsigned possible_readings(const Pass *pass) {
    static const Reading given[] = {
        [INPUT_DMY] = READ_DMY, [INPUT_MDY] = READ_MDY, [INPUT_YMD] = READ_YMD};
    const Survey *survey = &pass->anchor->survey;
    InputDateOrder order = pass->frame->reader->options->date_order;
    if (survey->unordered == 0) {
        return 1U << READ_YMD;
    }
    if (survey_stamp_kind(survey) == STAMP_CLOCK) {
        return 1U << READ_CLOCK;
    }
    if (order) {
        return 1U << given[order];
    }
    size_t most = 0;
    unsigned readings = 0;
    for (Reading reading = 0; reading < (pass->parts > 1 ? READ_CLOCK : READINGS); reading++) {
        if (survey->valid[reading] > most) {
            readings = 0;
        }
        if (survey->valid[reading] >= most) {
            readings |= 1U << reading;
        }
        most = survey->valid[reading] > most ? survey->valid[reading] : most;
    }
    /* Nobody puts the month first with dots. */
    if (readings & 1U << READ_DMY && (!survey->order_matters || survey->last_stamp.dotted)) {
        readings &= ~(1U << READ_MDY);
    }
    return readings;
}

static bool refuse_ambiguity(const Pass *pass) {
    const int *fields = pass->anchor->survey.last_stamp.fields;
    problem_set(pass->frame->reader->problem, 422, "ambiguous_date",
                "The dates in column \"%.60s\", such as %02d/%02d/%02d, are ambiguous: the day or "
                "the month could come first. Add date_order=dmy or date_order=mdy%s.",
                pass->anchor->name, fields[0], fields[1], fields[2],
                pass->anchor->survey.last_stamp.short_year ? ", or date_order=ymd for the year"
                                                           : "");
    return frame_fail_at(pass->frame, pass->frame->rows - 1, pass->anchor);
}

static bool choose_reading(Pass *pass, Reading *chosen) {
    unsigned readings = possible_readings(pass);
    *chosen = (Reading)__builtin_ctz(readings);
    if (readings == 1U << *chosen) {
        return true;
    }
    int best = 0;
    bool tied = false;
    for (Reading reading = 0; reading < READINGS; reading++) {
        int merit = readings & 1U << reading ? merit_of(pass, reading) : 0;
        if (!merit && readings & 1U << reading && reader_must_stop(pass->frame->reader)) {
            return false;
        }
        tied = merit > best ? false : tied || (merit == best && merit > 0);
        if (merit > best) {
            best = merit;
            *chosen = reading;
        }
    }
    /* With dots, the day comes first unless the order of the rows says otherwise. */
    return !tied || pass->anchor->survey.last_stamp.dotted || refuse_ambiguity(pass);
}

/* How often the times go against their usual direction; SIZE_MAX if they cannot be read. */
static size_t count_turns(Pass *pass, Reading reading) {
    return run(pass, reading) ? order_count_turns(pass->timeline->times, pass->timeline->count)
                              : SIZE_MAX;
}

/* 09MAY03 has its day first, unless that leaves the rows out of order and the other way mends it.
 */
static bool run_reversible(Pass *pass) {
    Reader *reader = pass->frame->reader;
    if (reader->options->date_order) {
        return run(pass, reader->options->date_order == INPUT_YMD ? READ_YMD : READ_DMY);
    }
    size_t day_first = count_turns(pass, READ_DMY);
    if (day_first == 0 || (day_first == SIZE_MAX && reader_must_stop(reader))) {
        return day_first == 0;
    }
    size_t year_first = count_turns(pass, READ_YMD);
    if (year_first == SIZE_MAX && reader_must_stop(reader)) {
        return false;
    }
    size_t enough = day_first == SIZE_MAX ? pass->timeline->count / ROWS_PER_TURN : day_first / 4;
    if (year_first <= enough) {
        return true;
    }
    return run(pass, READ_DMY);
}

/* Takes the times from the survey, where each cell was whole and beyond doubt. */
static bool take_parsed(Pass *pass, Column *anchor) {
    const Survey *survey = &anchor->survey;
    Timeline *timeline = pass->timeline;
    double *times = anchor->parsed;
    bool stamped =
        survey->stamps == timeline->count && (survey->clock_varies || !survey->has_offsets);
    bool counted = survey->numbers == timeline->count && anchor->mark == INPUT_POINT;
    if (!times || anchor->use || pass->parts > 1 || pass->weekly || !(stamped || counted)) {
        return false;
    }
    anchor->parsed = NULL;
    for (size_t row = 0; counted && row < timeline->count; row++) {
        if (isnan(times[row] = counted_time(&pass->counting, times[row]))) {
            return false;
        }
    }
    timeline->times = times;
    timeline->style = style_of(pass);
    timeline->utc = pass->counting.utc || (survey->zoned && survey->clock_varies);
    return true;
}

static bool read_again(Pass *pass) {
    Reader *reader = pass->frame->reader;
    size_t rows = pass->timeline->count;
    if (!(pass->timeline->times = reader_allocate(reader, rows, sizeof(double))) ||
        !(pass->found = reader_allocate(reader, rows, 1)) ||
        (pass->weekly && !(pass->weeks = reader_allocate(reader, rows, sizeof *pass->weeks))) ||
        (pass->anchor->part == PART_YEAR && !pass->weekly &&
         !(pass->dates = reader_allocate(reader, rows, sizeof *pass->dates)))) {
        return false;
    }
    Reading reading = READ_YMD;
    const Survey *survey = &pass->anchor->survey;
    bool read = survey->reversible && !survey->unordered
                    ? run_reversible(pass)
                    : choose_reading(pass, &reading) && run(pass, reading);
    reader_release(pass->weeks);
    reader_release(pass->found);
    reader_release(pass->dates);
    return read;
}

bool times_read(const Frame *frame, Column *anchor, Times *times) {
    static const char *const orders[READINGS] = {"dmy", "mdy", "ymd", NULL};
    *times = (Times){anchor, .all.count = frame->rows};
    Pass pass = {frame, anchor, &times->all, .counting = counting_of(anchor),
                 .fiscal = survey_is_fiscal(&anchor->survey)};
    for (size_t i = 0; i < frame->width; i++) {
        pass.parts += frame->columns[i].part != PART_NONE;
        pass.weekly |= frame->columns[i].part == PART_WEEK;
    }
    pass.weekly |= pass.parts == 1 &&
                   (survey_is_weekly(&anchor->survey) || pass.counting.counted == COUNTS_WEEKS);
    if (!take_parsed(&pass, anchor) && !read_again(&pass)) {
        return false;
    }
    if (anchor->survey.unordered || (anchor->survey.reversible && pass.reading == READ_YMD)) {
        times->date_order = orders[pass.reading];
    }
    times->counting = pass.counting;
    times->reading = pass.reading;
    times->weekly = pass.weekly;
    timeline_choose_precision(&times->all);
    return true;
}
