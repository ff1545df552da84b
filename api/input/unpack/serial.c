#include "api/input/unpack/serial.h"

#include <math.h>
#include <stdio.h>

#include "api/input/time/timeline.h"

enum {
    FIRST_DAY = -693593, /* In the year 1. */
    LAST_DAY = 2958465,
    FALSE_LEAP_DAY = 60,
    LONGEST_CLOCK = 366 /* In days. A later time of day has a date that its format hides. */
};

void fineness_add(Fineness *fineness, size_t column, double days) {
    double *before = &fineness->before[column % WATCHED_COLUMNS];
    double seconds = fabs(days - *before) * DAY / SECOND;
    fineness->fine |= *before != 0 && seconds > 0.0005 && seconds < 10 &&
                      (seconds < 0.5 || fabs(remainder(seconds, 1)) > 0.09);
    *before = days;
}

/* Excel takes 1900 for a leap year. Other programs, which also write earlier dates, do not. */
static Date origin_of(const Workbook *workbook, double days) {
    if (workbook->from_1904) {
        return (Date){1904, 1, 1};
    }
    return (Date){1899, 12, days >= 0 && days < FALSE_LEAP_DAY && !workbook->true_1900 ? 31 : 30};
}

bool serial_write(const Workbook *workbook, Style style, double days, char text[INPUT_TIME_SIZE]) {
    if (days < (style.kind == SHOWS_CLOCK ? 0 : FIRST_DAY) || days > LAST_DAY) {
        return false;
    }
    double grain = style.fine ? SECOND / 1000 : SECOND;
    double time = round(days * DAY / grain) * grain;
    Timeline form = {.style = STYLE_CLOCK, .decimals = style.fine ? 3 : 0};
    if (style.kind == SHOWS_CLOCK && days < LONGEST_CLOCK) {
        char clock[INPUT_TIME_SIZE];
        timeline_format(&form, time, clock);
        /* Past midnight the hours count on, as 25:30:00. */
        (void)snprintf(text, INPUT_TIME_SIZE, "%02d%.16s", (int)(time / HOUR), clock + 2);
        return true;
    }
    time += calendar_instant(origin_of(workbook, days));
    form.style = calendar_clock(time) == 0 ? STYLE_DATE : STYLE_DATE_TIME;
    timeline_format(&form, time, text);
    return true;
}
