#include "api/report/positions.h"

#include "api/input/time/stamp.h"
#include "api/input/time/timeline.h"
#include "api/output/json.h"
#include "api/report/source.h"

#include <math.h>
#include <stdlib.h>

/* A fractional time is written with 12 digits. */
static const double TIME_ROUNDING = 1e-11;
/* In lengths of the series, for times that are numbers. */
static const double FURTHEST_SLIDE = 5;

static double read_number(const char *text) {
    char *end = NULL;
    const double number = strtod(text, &end);
    return end != text && strspn(text, "+-.0123456789eE") == strlen(text) && !*end ? number : NAN;
}

/* On the timeline's own scale; NaN if the text is no such time. Dates start with their year. */
static double read_time(const Timeline *timeline, const char *text) {
    if (timeline_scale(timeline) == SCALE_NUMBER) {
        return read_number(text);
    }
    Stamp stamp;
    if (!isnan(read_number(text)) || !stamp_parse(span_of(text), &stamp) || stamp.unordered ||
        stamp.short_year || stamp.kind > STAMP_CLOCK || !stamp_settle(&stamp, READ_YMD, 0) ||
        (stamp.kind == STAMP_CLOCK) != (timeline_scale(timeline) == SCALE_CLOCK)) {
        return NAN;
    }
    return timeline_from_local(timeline, stamp_instant(&stamp) - stamp.offset);
}

static PositionMatch find_time(const InputSeries *series, double time, size_t *index) {
    const double *times = series->times->times + series->trimmed_start;
    const double slack = time == floor(time) ? 0 : TIME_ROUNDING * fabs(time);
    const size_t low = times_before(times, series->data.n, time - slack);
    *index = low;
    if (low < series->data.n && fabs(times[low] - time) <= slack) {
        return POSITION_EXACT;
    }
    return low > 0 && low < series->data.n ? POSITION_BETWEEN : POSITION_UNKNOWN;
}

static PositionMatch match_time(const InputSeries *series, const char *text, size_t *index) {
    return series->times ? find_time(series, read_time(series->times, text), index)
                         : POSITION_UNKNOWN;
}

/* Where the times are numbers, a number far below them is more likely a wrong position. Times of
 * day that pass midnight have no "before". */
static bool is_earlier_time(const InputSeries *series, const char *text) {
    const Timeline *timeline = series->times;
    if (!timeline) {
        return false;
    }
    const double time = read_time(timeline, text);
    const double first = timeline->times[series->trimmed_start];
    const double last = timeline->times[series->trimmed_start + series->data.n - 1];
    switch (timeline_scale(timeline)) {
    case SCALE_NUMBER:
        return time < first && first - time <= FURTHEST_SLIDE * (last - first) &&
               (time >= 0 || first < 0);
    case SCALE_CLOCK:
        return time < first && last < DAY;
    default:
        return time < first;
    }
}

bool position_is_time(const InputSeries *series, const char *text) {
    size_t index = 0;
    return match_time(series, text, &index) != POSITION_UNKNOWN;
}

PositionMatch position_find(const InputSeries *series, const char *text, size_t *index) {
    const PositionMatch match = match_time(series, text, index);
    const double position = read_number(text);
    if (match == POSITION_UNKNOWN && position >= 1 && position <= (double)series->data.n &&
        position == floor(position)) {
        *index = (size_t)position - 1;
        return POSITION_EXACT;
    }
    return match == POSITION_UNKNOWN && is_earlier_time(series, text) ? POSITION_BEFORE : match;
}

/* A time of day that comes round again does not name its row, and a plus sign is not safe. */
static bool is_named_by_time(const InputSeries *series, size_t index, char text[INPUT_TIME_SIZE]) {
    if (input_time(series, index, text) == INPUT_NO_TIME || strchr(text, '+')) {
        return false;
    }
    if (index >= series->data.n) { /* It is held out, or still to come. */
        return timeline_scale(series->times) != SCALE_CLOCK;
    }
    size_t found = 0;
    return position_find(series, text, &found) == POSITION_EXACT && found == index;
}

void position_write(Buffer *out, const InputSeries *series, size_t index) {
    char text[INPUT_TIME_SIZE];
    if (is_named_by_time(series, index, text)) {
        buffer_text(out, text);
    } else {
        buffer_count(out, index + 1);
    }
}

void positions_write(Buffer *out, const InputSeries *series, const size_t *indexes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_text(out, i > 0 ? "," : "");
        position_write(out, series, indexes[i]);
    }
}

void position_json(Buffer *out, const InputSeries *series, size_t index) {
    char text[INPUT_TIME_SIZE];
    if (is_named_by_time(series, index, text)) {
        time_json(out, "at", series, index);
    } else {
        emit_count(out, "at", index + 1);
    }
    emit_count(out, "index", index + 1);
}
