#include "api/input/reshape/wide.h"

#include "api/input/frame/names.h"
#include "api/input/frame/roles.h"
#include "api/input/reshape/numbered.h"
#include "api/input/time/period.h"

enum { MONTHS = 12, FEWEST_PERIODS = 4, SHORTEST_SERIES = 10 };

static const char *const NUMBERS[MONTHS] = {"1", "2", "3", "4",  "5",  "6",
                                            "7", "8", "9", "10", "11", "12"};

/* The columns named for each part of a year, in their order. Names that count on past the last, or
 * from 0, number something else; but M13 is the year's mean. */
static bool list_parts(const Frame *frame, int (*part_of)(Span), size_t parts, Wide *wide) {
    wide->count = 0;
    for (size_t i = 0; i < frame->width; i++) {
        Span name = frame->columns[i].named ? span_of(frame->columns[i].name) : span_of("");
        size_t part = (size_t)part_of(name);
        if ((part > parts && !span_is(name, "M13")) || span_is(name, "0")) {
            return false;
        }
        if (part == wide->count + 1 && part <= parts) {
            wide->periods[wide->count] = (Period){i, span_of(NUMBERS[wide->count])};
            wide->count++;
        }
    }
    return wide->count == parts;
}

static bool list_unnamed_months(const Frame *frame, Wide *wide) {
    for (wide->count = 0; wide->count < MONTHS && frame->width == 1 + MONTHS; wide->count++) {
        if (frame->columns[1 + wide->count].named) {
            return false;
        }
        wide->periods[wide->count] = (Period){1 + wide->count, span_of(NUMBERS[wide->count])};
    }
    return wide->count == MONTHS;
}

static void list_periods(const Frame *frame, Wide *wide) {
    wide->count = 0;
    for (size_t i = 0; i < frame->width; i++) {
        Period *period = &wide->periods[wide->count];
        period->column = i;
        wide->count += frame->columns[i].named &&
                       period_in_name(span_of(frame->columns[i].name), &period->text);
    }
}

static bool hold_measurements(const Frame *frame, const Wide *wide) {
    for (size_t i = 0; i < wide->count; i++) {
        const Column *column = &frame->columns[wide->periods[i].column];
        if (!survey_is_numeric(&column->survey) || roles_is_part(frame, column, PART_MONTH)) {
            return false;
        }
    }
    return true;
}

static const Column *find_year(const Frame *frame, const Wide *wide) {
    for (size_t i = 0; i < wide->periods[0].column; i++) {
        if (roles_holds_years(&frame->columns[i])) {
            return &frame->columns[i];
        }
    }
    return NULL;
}

/* Columns may also be named for periods where the rows are times, as in days by years. */
static bool rows_are_series(const Frame *frame, const Wide *wide) {
    bool labelled = false;
    const Period *period = wide->periods;
    for (size_t i = 0; i < frame->width; i++) {
        const Column *column = &frame->columns[i];
        const Survey *survey = &column->survey;
        if (period < wide->periods + wide->count && period->column == i) {
            period++;
            continue;
        }
        if ((roles_is_part(frame, column, PART_MONTH) && frame->rows == MONTHS) ||
            (roles_is_part(frame, column, PART_QUARTER) && frame->rows == 4)) {
            return true;
        }
        if (frame->rows > 1 && !survey->repeats &&
            (survey_is_stamped(survey) ||
             (survey_is_numeric(survey) && name_suggests_time(span_of(column->name))))) {
            return false;
        }
        labelled |= survey->words > 0 || name_suggests_series(span_of(column->name));
    }
    return wide->count >= frame->rows || (labelled && wide->count >= SHORTEST_SERIES);
}

static bool survey_only(Frame *frame) {
    frame->most_rows = 0; /* The view's own survey keeps the values. */
    return frame_survey(frame);
}

static bool find_years_by_parts(Frame *frame, const Wishes *wishes, Wide *wide) {
    bool named =
        list_parts(frame, period_month, MONTHS, wide) || list_parts(frame, period_quarter, 4, wide);
    if (!named && (wishes->many || !list_unnamed_months(frame, wide))) {
        return true;
    }
    if (!survey_only(frame)) {
        return false;
    }
    if (!(wide->year = find_year(frame, wide)) || !(named || hold_measurements(frame, wide))) {
        wide->year = NULL;
        return true;
    }
    wide->shape = wide->count == MONTHS ? "years_by_months" : "years_by_quarters";
    wide->unit = wide->count == MONTHS ? "month" : "quarter";
    return true;
}

static void warn_of_named_period(const Frame *frame, const Wide *wide, size_t series) {
    for (size_t i = 0; i < wide->count; i++) {
        if (wide->periods[i].column == series) {
            reader_warn(frame->reader, "cross_section",
                        "The columns are periods, so the column \"%.60s\" runs across series and "
                        "not through time. To fit a row, leave out the option column.",
                        frame->columns[series].name);
        }
    }
}

/* Lists the periods, and sets `found` if each row is a series. */
static bool find_periods(Frame *frame, const Wishes *wishes, Wide *wide, bool *found) {
    *found = false;
    list_periods(frame, wide);
    if (wide->count >= FEWEST_PERIODS) {
        if (!survey_only(frame)) {
            return false;
        }
        *found = rows_are_series(frame, wide);
        return true;
    }
    if (wishes->time || !numbered_list(frame, wide)) {
        return true;
    }
    wide->numbered = true;
    return frame_survey(frame) && numbered_find(frame, wide, found);
}

static const char *unit_of_periods(const Wide *wide) {
    if (wide->numbered) {
        return "step";
    }
    Span first = wide->periods->text;
    return span_size(first) == 4 && span_made_of(first, "0123456789") ? "year" : "period";
}

/* A name that no column has is left for the view to explain. */
static bool names_series(const Wishes *wishes, const Names *names, size_t *index) {
    const char *wanted = wishes->series.count ? wishes->series.items[0] : NULL;
    return wanted && (names_lookup(names, wanted, index) || names_match(names, wanted, index));
}

bool wide_find(Frame *frame, const Wishes *wishes, Wide *wide) {
    *wide = (Wide){0};
    if (frame->width < FEWEST_PERIODS) {
        return true;
    }
    Names names;
    if (!names_of_frame(frame, &names) ||
        !(wide->periods = reader_allocate(frame->reader, frame->width, sizeof(Period)))) {
        return false;
    }
    size_t series = 0;
    bool has_series = names_series(wishes, &names, &series);
    bool names_column = has_series || wishes->regressors.count ||
                        (wishes->time && !span_is(span_of(wishes->time), "none"));

    if (!names_column && !find_years_by_parts(frame, wishes, wide)) {
        return false;
    }
    if (wide->shape) {
        return true;
    }
    bool found = false;
    if (!find_periods(frame, wishes, wide, &found)) {
        return false;
    }
    if (!found) {
        return true;
    }
    if (has_series) {
        warn_of_named_period(frame, wide, series);
    } else if (!names_column) {
        wide->shape = "wide";
        wide->unit = unit_of_periods(wide);
    }
    if (wide->shape && wide->numbered) {
        reader_warn(frame->reader, "series_in_rows",
                    "Each row has a name and no time, so it was read as a series, from left to "
                    "right. If the series run down the columns, add time_column=none.");
    }
    return true;
}
