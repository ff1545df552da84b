/* Neither names nor values are enough alone: "T" may be a temperature, and a column without a name
 * may be years. A name that can mean nothing but time is believed. One that may mean time needs
 * values that move like it. Any other column must count in even steps. */
#include "api/input/frame/roles.h"

#include <math.h>

enum { MAX_SEARCHES = 16 }; /* For a finer column. Each goes over the whole width. */

static const char YEARS[] = "year|yr|yyyy|jahr|ann\u00E9e|annee|a\u00F1o|ano|anno|jaar|"
                            "iso_year|isoyear|mmwr year|mmwr_year|epiyear";
static const char WEEKS[] = "week|wk|ww|woche|semaine|semana|iso_week|isoweek|mmwr week|mmwr_week|"
                            "epiweek|week number|week_number|yearweek|yyyyww";
static const char AGES[] = "age|bp|kyr|ka";
static const char DATES[] = "date|dates|datetime|timestamp|datum|fecha|zeitstempel";
static const char TIMES[] = "t|time|times|ts|ds|dt|epoch|unixtime|period|zeit|uhrzeit|heure|hora|"
                            "week|weeks|months|days|hours|minutes|seconds|years";
static const char LABELS[] = "#|index|idx|id|obs|row|rownames|row.names|unnamed: 0|...1|level_0";

/* A part of the calendar, whose numbers come round again. */
typedef struct {
    TimePart part;
    const char *names;
    double low, high;
} Cycle;

static const Cycle CYCLES[] = {{PART_QUARTER, "quarter|qtr|quartal", 1, 4},
                               {PART_MONTH, "month|mon|mo|mn|monat|mois|mes|mese|maand", 1, 12},
                               {PART_DAY, "day|dy|dd|tag|jour|dia|d\u00EDa", 1, 31},
                               {PART_DAY_OF_YEAR, "day|doy|yday|dayofyear|day_of_year", 1, 366},
                               {PART_HOUR, "hour|hr|hh|stunde", 0, 24},
                               {PART_MINUTE, "minute", 0, 59},
                               {PART_SECOND, "second", 0, 59},
                               {PART_WEEK, WEEKS, 0, LAST_WEEK},
                               {PART_NONE, "weekday|dow|dayofweek|day_of_week", 0, 7}};

/* How strong a column's claim is to be the time. From LABEL up, it is no series. */
typedef enum {
    MEASURED,
    LABEL,
    UNREADABLE_TIME,
    ROW_NUMBER,
    COUNTER,
    REPEATING_TIME,
    LIKELY_TIME,
    SURE_TIME,
    NAMED_DATE
} Claim;

bool name_has_word(Span name, const char *words) {
    for (const char *at = name.start; at < name.end;) {
        Span word = {at, at};
        while (word.end < name.end && (is_letter(*word.end) || *word.end & 0x80) &&
               !(word.end > at && word.end[-1] >= 'a' && *word.end >= 'A' && *word.end <= 'Z')) {
            word.end++;
        }
        if (span_size(word) > 1 && span_in(word, words)) {
            return true;
        }
        at = word.end > at ? word.end : at + 1;
    }
    return false;
}

bool name_suggests_series(Span name) {
    return name_has_word(name, "id|series|entity|item|store|station|site|sensor|device|host|symbol|"
                               "ticker|country|metric|variable|element|subject");
}

bool name_suggests_date(Span name) {
    return name_has_word(name, DATES) || span_in(name, "day|tag");
}

bool name_suggests_week(Span name) {
    return name_has_word(name, WEEKS);
}

bool name_suggests_time(Span name) {
    for (size_t i = 0; i < sizeof CYCLES / sizeof *CYCLES; i++) {
        if (span_in(name, CYCLES[i].names)) {
            return true;
        }
    }
    return span_in(name, TIMES) || name_has_word(name, DATES) || name_has_word(name, YEARS) ||
           name_has_word(name, "time|epoch|unix");
}

static bool is_called(const Column *column, const char *names) {
    return (column->named && span_in(span_of(column->name), names)) ||
           (column->aliases[0] && span_in(span_of(column->aliases[0]), names));
}

static bool hints_at_time(const Column *column) {
    return column->named && name_suggests_time(span_of(column->name));
}

static bool is_in_order(const Survey *survey) {
    size_t against = survey->rises < survey->falls ? survey->rises : survey->falls;
    return survey->rises + survey->falls > 0 && 10 * against <= survey->rises + survey->falls;
}

static bool rises_strictly(const Survey *survey) {
    return survey->rises + 1 == survey->numbers;
}

static bool looks_like_years(const Survey *survey) {
    return survey->low >= 1000 && survey->high < 3000 && is_in_order(survey);
}

bool roles_holds_years(const Column *column) {
    const Survey *survey = &column->survey;
    return is_called(column, YEARS)
               ? survey_is_whole_within(survey, -9999, 9999)
               : survey_is_whole_within(survey, 1000, 2999) && fabs(survey->exact.step) == 1;
}

/* Whether some value comes again, next to itself or in another round. */
static bool recurs(const Survey *survey) {
    return survey->repeats > 0 || (survey->rises > 0 && survey->falls > 0);
}

/* As the time does in a long table: 1, 2, 3, 1, 2, 3, or 1, 1, 2, 2, 3, 3. */
static bool counts_again(const Survey *survey) {
    size_t moves = survey->rises + survey->falls;
    bool in_runs = moves >= 5 && (!survey->rises || !survey->falls) && survey->repeats >= moves &&
                   survey->high - survey->low <= 1.5 * (double)moves;
    return !survey->has_fractions &&
           (in_runs || (recurs(survey) && survey_is_steady(survey, survey->exact)));
}

static bool looks_like_dates(const Survey *survey) {
    return survey->numbers >= 3 && survey->compact_dates == survey->numbers;
}

/* As 202453 and 20244 do. */
static bool counts_parts_of_years(const Column *column) {
    const Survey *survey = &column->survey;
    bool hinted = hints_at_time(column) || name_suggests_week(span_of(column->name));
    bool steps_on = fabs(survey->exact.step) == 1 || survey->rises + survey->falls >= 12;
    return (survey_counts_weeks(survey) || survey_counts_quarters(survey)) &&
           (hinted || (is_in_order(survey) && steps_on));
}

static bool looks_like_epoch(const Survey *survey) {
    return survey->high >= 1e8 && is_in_order(survey);
}

/* Whether an unnamed column is the quarter or month after a year, or the day after that. */
static bool follows_year(const Frame *frame, const Column *column, TimePart part) {
    size_t back = part == PART_DAY ? 2 : 1;
    if (column->named || part < PART_QUARTER || part > PART_DAY || part == PART_DAY_OF_YEAR ||
        (size_t)(column - frame->columns) < back) {
        return false;
    }
    const Survey *year = &(column - back)->survey;
    const Survey *next = &(column - back + 1)->survey;
    bool quarters = next->high == 4 && next->rises > 0 && next->falls > 0;
    return survey_is_whole_within(year, 1000, 2999) && year->repeats > 0 &&
           (is_in_order(year) || survey_is_constant(year)) && survey_is_whole_within(next, 1, 12) &&
           quarters == (part == PART_QUARTER) &&
           2 * (column[-1].survey.repeats + 1) > frame->rows &&
           fabs(column->survey.exact.step) >= 1;
}

/* "mm" is the month after a year and the minute after an hour. Elsewhere it is a length. */
static bool is_abbreviated_part(const Frame *frame, const Column *column, TimePart part) {
    if (column == frame->columns || !is_called(column, "mm")) {
        return false;
    }
    if (part == PART_MONTH) {
        return survey_is_whole_within(&column[-1].survey, 1000, 2999) &&
               (is_called(column - 1, YEARS) || is_called(column - 1, "yy"));
    }
    return part == PART_MINUTE && roles_is_part(frame, column - 1, PART_HOUR);
}

bool roles_is_part(const Frame *frame, const Column *column, TimePart part) {
    const Survey *survey = &column->survey;
    if (survey_is_stamped(survey)) {
        StampKind kind = survey_stamp_kind(survey);
        return (part == PART_CLOCK && kind == STAMP_CLOCK) ||
               (part == PART_MONTH && kind == STAMP_MONTH_NAME) ||
               (part == PART_QUARTER && kind == STAMP_QUARTER_NAME);
    }
    for (size_t i = 0; i < sizeof CYCLES / sizeof *CYCLES; i++) {
        if (CYCLES[i].part == part &&
            survey_is_whole_within(survey, CYCLES[i].low, CYCLES[i].high)) {
            return is_called(column, CYCLES[i].names) || follows_year(frame, column, part) ||
                   is_abbreviated_part(frame, column, part) ||
                   (part == PART_MONTH && column + 1 < frame->columns + frame->width &&
                    follows_year(frame, column + 1, PART_DAY));
        }
    }
    return false;
}

static bool is_cycle(const Frame *frame, const Column *column) {
    for (size_t i = 0; i < sizeof CYCLES / sizeof *CYCLES; i++) {
        if (roles_is_part(frame, column, CYCLES[i].part)) {
            return true;
        }
    }
    return false;
}

static bool is_year(const Frame *frame, const Column *column) {
    return survey_is_whole_within(&column->survey, -9999, 9999) &&
           (is_called(column, YEARS) || (column + 1 < frame->columns + frame->width &&
                                         (!column->named || is_called(column, "yy")) &&
                                         (roles_is_part(frame, column + 1, PART_MONTH) ||
                                          roles_is_part(frame, column + 1, PART_QUARTER))));
}

static Claim claim_of_stamps(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    bool hinted = hints_at_time(column);
    StampKind kind = survey_stamp_kind(survey);
    if (kind == STAMP_MONTH_NAME || kind == STAMP_QUARTER_NAME) {
        return LABEL;
    }
    if (survey_is_constant(survey)) {
        return is_called(column, DATES) || column == frame->key ? ROW_NUMBER : LABEL;
    }
    if (kind == STAMP_CLOCK) {
        return hinted || column == frame->columns || column == frame->key ? LIKELY_TIME : LABEL;
    }
    return hinted || column == frame->columns || column == frame->key ? NAMED_DATE : SURE_TIME;
}

static bool moves_like_time(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    bool leads = column == frame->columns && frame->width > 1;
    bool spread = !survey->has_fractions && survey->high - survey->low >= 0.9 * (double)frame->rows;
    if (counts_parts_of_years(column)) {
        return true;
    }
    if (leads && name_has_word(span_of(column->name), AGES) && survey->numbers >= 3 &&
        (rises_strictly(survey) || survey->falls + 1 == survey->numbers)) {
        return true;
    }
    if (hints_at_time(column)) {
        return survey_is_steady(survey, survey->rough) || looks_like_dates(survey) ||
               looks_like_epoch(survey) ||
               (leads && (is_in_order(survey) || (spread && is_called(column, "t|time"))));
    }
    if (looks_like_dates(survey) && is_in_order(survey)) {
        return true;
    }
    if (column->named) {
        return false;
    }
    return (leads && looks_like_epoch(survey) && survey->high >= 6e8) ||
           (frame->width > 1 && (looks_like_years(survey) || looks_like_epoch(survey)) &&
            survey_is_steady(survey, survey->low >= 1e8 || survey->low > 1600 ? survey->rough
                                                                              : survey->exact));
}

static Claim claim_of_numbers(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    bool first = column == frame->columns;
    if (is_called(column, YEARS) || is_called(column, DATES) || is_year(frame, column)) {
        return survey_is_constant(survey) ? ROW_NUMBER : SURE_TIME;
    }
    if (frame->labelled && (hints_at_time(column) || is_called(column, "step|timestep")) &&
        counts_again(survey)) {
        return REPEATING_TIME;
    }
    if (frame->width > 1 && is_cycle(frame, column)) {
        return rises_strictly(survey) ? COUNTER : LABEL;
    }
    if (column != frame->key && !survey->has_fractions && survey->high < 1e8 &&
        (is_called(column, LABELS) || (first && frame->headed && !column->named))) {
        return rises_strictly(survey) || looks_like_years(survey) ? ROW_NUMBER : LABEL;
    }
    if (moves_like_time(frame, column)) {
        return survey->repeats ? REPEATING_TIME : LIKELY_TIME;
    }
    if (!survey_is_steady(survey, survey->exact)) {
        return MEASURED;
    }
    if (first && frame->width > 1) {
        return COUNTER;
    }
    bool counts = !survey->has_fractions && fabs(survey->exact.step) == 1 && is_in_order(survey);
    if (!counts) {
        return MEASURED;
    }
    return looks_like_years(survey) || !column->named ? ROW_NUMBER : LABEL;
}

static Claim claim_of(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    if (frame->lone) {
        return MEASURED;
    }
    Claim claim = LABEL;
    if (survey_is_stamped(survey)) {
        claim = claim_of_stamps(frame, column);
    } else if (survey_is_numeric(survey)) {
        claim = claim_of_numbers(frame, column);
    } else if (survey->words && (is_called(column, DATES) || is_called(column, "time"))) {
        claim = UNREADABLE_TIME;
    }
    /* Row labels that count down to 0 are what is left when someone has reversed the rows. */
    if (column == frame->key && column->named && survey->low == 0 &&
        survey->falls + 1 == survey->numbers) {
        return LABEL;
    }
    return column == frame->key && claim < COUNTER ? COUNTER : claim;
}

/* Pairs are [time, value], unless they are plainly the other way round. */
static void check_pair_order(Frame *frame) {
    if (frame->key != frame->columns || frame->width != 2) {
        return;
    }
    frame->key = NULL;
    bool swapped = claim_of(frame, &frame->columns[0]) == MEASURED &&
                   claim_of(frame, &frame->columns[1]) >= LIKELY_TIME;
    frame->key = &frame->columns[swapped];
}

void roles_mark_candidates(Frame *frame) {
    for (const Column *column = frame->columns; column < frame->columns + frame->width; column++) {
        size_t repeats = column->survey.repeats + column->survey.word_repeats;
        frame->labelled |= column->named && repeats + 1 < frame->rows &&
                           !survey_is_blank(&column->survey) &&
                           name_suggests_series(span_of(column->name)) &&
                           (column->survey.words > 0 || recurs(&column->survey));
    }
    check_pair_order(frame);
    for (size_t i = 0; i < frame->width; i++) {
        Column *column = &frame->columns[i];
        column->candidate = frame->time ? i + 1 == frame->width
                                        : !column->label && claim_of(frame, column) == MEASURED;
    }
    /* The other half of a pair is its value, however it moves. */
    if (frame->key && frame->width == 2) {
        Column *other = &frame->columns[frame->key == frame->columns];
        other->candidate |= !other->named && survey_is_numeric(&other->survey);
    }
}

/* The frame's width if there is none. */
static size_t find_part(const Frame *frame, TimePart part) {
    for (size_t i = 0; i < frame->width; i++) {
        if (frame->columns[i].use != USE_SERIES && !frame->columns[i].part &&
            roles_is_part(frame, &frame->columns[i], part)) {
            return i;
        }
    }
    return frame->width;
}

/* The weeks of several years, unless the days are given. Weeks of the month do not count. */
static size_t find_week(const Frame *frame, const Column *year) {
    size_t index = find_part(frame, PART_WEEK);
    if (index == frame->width || frame->columns[index].survey.high <= 6 ||
        survey_is_constant(&year->survey) || find_part(frame, PART_DAY_OF_YEAR) < frame->width ||
        find_part(frame, PART_DAY) < frame->width) {
        return frame->width;
    }
    return index;
}

/* The column that divides one of this part more finely, or the frame's width. */
static size_t find_finer(const Frame *frame, const Column *column, TimePart coarse,
                         TimePart *part) {
    static const TimePart finer[][3] = {[PART_WHOLE] = {PART_CLOCK, PART_HOUR},
                                        [PART_YEAR] = {PART_MONTH, PART_QUARTER, PART_DAY_OF_YEAR},
                                        [PART_MONTH] = {PART_DAY},
                                        [PART_DAY_OF_YEAR] = {PART_CLOCK, PART_HOUR},
                                        [PART_DAY] = {PART_CLOCK, PART_HOUR},
                                        [PART_HOUR] = {PART_MINUTE},
                                        [PART_MINUTE] = {PART_SECOND},
                                        [PART_SECOND] = {PART_NONE}};
    size_t week = coarse == PART_YEAR ? find_week(frame, column) : frame->width;
    if (week < frame->width) {
        *part = PART_WEEK;
        return week;
    }
    for (size_t i = 0; i < 3 && finer[coarse][i]; i++) {
        *part = finer[coarse][i];
        size_t index = find_part(frame, *part);
        if (index < frame->width) {
            return index;
        }
    }
    return frame->width;
}

/* The part that a column would be, as the first of several; PART_NONE if it cannot be. */
static TimePart coarse_part(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    if (survey_is_stamped(survey)) {
        return survey_stamp_kind(survey) == STAMP_DATE && !survey->clock_varies ? PART_WHOLE
                                                                                : PART_NONE;
    }
    if (is_year(frame, column)) {
        return PART_YEAR;
    }
    return looks_like_dates(survey) ? PART_WHOLE : PART_NONE;
}

Column *roles_find_time(const Frame *frame) {
    if (frame->time) {
        return frame->time;
    }
    Column *best = NULL;
    Claim best_claim = LABEL;
    size_t searches = 0;
    bool found_at_top = false; /* Nested columns come last, and yield to that. */
    for (size_t i = 0; i < frame->width; i++) {
        Column *column = &frame->columns[i];
        Claim claim =
            column->use == USE_SERIES || column->candidate || (column->nested && found_at_top)
                ? MEASURED
                : claim_of(frame, column);
        TimePart part = claim > LABEL && column->survey.repeats ? coarse_part(frame, column) : 0;
        if (part && searches++ < MAX_SEARCHES) {
            bool divided = find_finer(frame, column, part, &part) < frame->width;
            if (divided && part == PART_WEEK) {
                claim = LIKELY_TIME; /* A date beside them says more. */
            } else if (divided) {
                claim = claim > SURE_TIME ? claim : SURE_TIME;
            } else if (claim == SURE_TIME && survey_is_numeric(&column->survey)) {
                claim = REPEATING_TIME;
            }
        }
        if (claim > best_claim) {
            best = column;
            best_claim = claim;
            found_at_top = !column->nested;
        }
    }
    return best;
}

void roles_use_as_time(Frame *frame, Column *anchor) {
    anchor->part = PART_WHOLE;
    TimePart first = coarse_part(frame, anchor);
    TimePart part = first;
    for (Column *column = anchor;
         part && (column == anchor ? recurs(&column->survey) : column->survey.repeats > 0);) {
        size_t finer = find_finer(frame, column, part, &part);
        if (finer == frame->width) {
            return;
        }
        column = &frame->columns[finer];
        anchor->part = first;
        column->part = part;
    }
}
