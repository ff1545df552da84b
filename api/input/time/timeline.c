#include "api/input/time/timeline.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/input/time/calendar.h"

TimeScale timeline_scale(const Timeline *timeline) {
    if (timeline->style == STYLE_NUMBER || timeline->style == STYLE_FISCAL_YEAR) {
        return SCALE_NUMBER;
    }
    return timeline->style == STYLE_CLOCK ? SCALE_CLOCK : SCALE_CALENDAR;
}

void timeline_choose_precision(Timeline *timeline) {
    if (timeline->style != STYLE_DATE_TIME && timeline->style != STYLE_CLOCK) {
        return;
    }
    bool midnights = true;
    for (size_t row = 0; row < timeline->count; row++) {
        int64_t time = (int64_t)timeline->times[row];
        midnights = midnights && calendar_clock(timeline->times[row]) == 0;
        if (time % 1000000 && timeline->decimals < 6) {
            timeline->decimals = time % 1000 ? 6 : 3;
        }
    }
    if (midnights && timeline->style == STYLE_DATE_TIME) {
        timeline->style = STYLE_DATE;
    }
}

/* Appends a separator, unless it is NUL, and a number of so many digits. */
static char *append(char *out, char separator, int64_t number, int digits) {
    if (separator) {
        *out++ = separator;
    }
    for (int i = digits - 1; i >= 0; i--, number /= 10) {
        out[i] = (char)('0' + number % 10);
    }
    out[digits] = '\0';
    return out + digits;
}

static char *append_clock(char *out, char separator, double time, int decimals) {
    int64_t microseconds = (int64_t)calendar_clock(time);
    int64_t seconds = microseconds / 1000000;
    out = append(out, separator, seconds / 3600, 2);
    out = append(out, ':', seconds / 60 % 60, 2);
    out = append(out, ':', seconds % 60, 2);
    if (decimals) {
        out = append(out, '.', microseconds % 1000000 / (decimals == 3 ? 1000 : 1), decimals);
    }
    return out;
}

static void format_instant(const Timeline *timeline, double time, char *out) {
    Date date = calendar_date(time);
    int64_t year = imaxabs(date.year);
    int digits = 4;
    for (int64_t rest = year / 10000; rest > 0 && digits < 12; rest /= 10) {
        digits++;
    }
    out = append(out, date.year < 0 ? '-' : '\0', year, digits);
    if (timeline->style == STYLE_QUARTER) {
        *out++ = '-';
        append(out, 'Q', (date.month + 2) / 3, 1);
        return;
    }
    out = append(out, '-', date.month, 2);
    if (timeline->style != STYLE_MONTH) {
        out = append(out, '-', date.day, 2);
    }
    if (timeline->style == STYLE_DATE_TIME) {
        out = append_clock(out, 'T', time, timeline->decimals);
        if (timeline->utc) {
            memcpy(out, "Z", 2);
        }
    }
}

double timeline_local(const Timeline *timeline, double time) {
    size_t passed = 0;
    for (size_t end = timeline->change_count; passed < end;) {
        size_t middle = (passed + end) / 2;
        if (timeline->changes[middle].at <= time) {
            passed = middle + 1;
        } else {
            end = middle;
        }
    }
    return passed ? time + timeline->changes[passed - 1].offset : time;
}

double timeline_from_local(const Timeline *timeline, double local) {
    double offset = 0;
    for (size_t i = 0; i < timeline->change_count && timeline->changes[i].at + offset <= local;
         i++) {
        offset = timeline->changes[i].offset;
    }
    return local - offset;
}

void timeline_format(const Timeline *timeline, double time, char text[INPUT_TIME_SIZE]) {
    if (timeline->style == STYLE_NUMBER) {
        (void)snprintf(text, INPUT_TIME_SIZE, "%.*g", time == floor(time) ? 17 : 12, time);
    } else if (timeline->style == STYLE_FISCAL_YEAR) {
        (void)snprintf(text, INPUT_TIME_SIZE, "%.0f/%02.0f", time, fabs(fmod(time + 1, 100)));
    } else if (timeline->style == STYLE_CLOCK) {
        append_clock(text, '\0', time, timeline->decimals);
    } else {
        format_instant(timeline, timeline_local(timeline, time), text);
    }
}

double timeline_at(const Timeline *timeline, size_t row) {
    size_t last = timeline->count - 1;
    return row <= last ? timeline->times[row]
                       : spacing_advance(&timeline->spacing, timeline->times[last], row - last);
}

InputTimeForm input_time(const InputSeries *series, size_t index, char text[INPUT_TIME_SIZE]) {
    const Timeline *timeline = series->times;
    text[0] = '\0';
    if (!timeline) {
        return INPUT_NO_TIME;
    }
    timeline_format(timeline, timeline_at(timeline, series->trimmed_start + index), text);
    return timeline->style == STYLE_NUMBER ? INPUT_TIME_NUMBER : INPUT_TIME_TEXT;
}

size_t times_before(const double *times, size_t count, double time) {
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (times[middle] < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
