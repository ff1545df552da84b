#include "api/input/order/counting.h"

#include <math.h>

#include "api/input/frame/roles.h"

Counting counting_of(const Column *column) {
    const Survey *survey = &column->survey;
    double size = fmax(fabs(survey->low), fabs(survey->high));
    if (survey_counts_weeks(survey) ||
        (survey->numbers > 0 && survey->compact_weeks == survey->numbers &&
         name_suggests_week(span_of(column->name)))) {
        return (Counting){STYLE_DATE_TIME, .counted = COUNTS_WEEKS};
    }
    if (survey_counts_quarters(survey)) {
        return (Counting){STYLE_QUARTER, .counted = COUNTS_QUARTERS};
    }
    if (10 * survey->compact_dates >= 9 * survey->numbers && survey->numbers > 0) {
        return (Counting){size < 1e6 ? STYLE_MONTH : STYLE_DATE_TIME, .counted = COUNTS_DATES};
    }
    if (size >= 1e8) {
        double unit = SECOND;
        while (size * unit >= 1e11 * SECOND && unit > 1e-3) {
            unit /= 1000;
        }
        if (unit == SECOND && survey->midnights == survey->numbers) {
            unit /= 1000;
        }
        return (Counting){STYLE_DATE_TIME, .utc = true, .unit = unit, .grain = 1};
    }
    if (column->named && name_suggests_date(span_of(column->name)) && survey->low > 10000 &&
        survey->high < 80000) { /* A spreadsheet's count of days. */
        return (Counting){STYLE_DATE_TIME, .origin = calendar_instant((Date){1899, 12, 30}),
                          .unit = DAY, .grain = SECOND};
    }
    return (Counting){.style = STYLE_NUMBER};
}

Week counted_week(double number) {
    if (number < 100 || number >= 100.0 * LAST_WEEK_YEAR || number != floor(number) ||
        (int)number % 100 > LAST_WEEK) {
        return (Week){0};
    }
    return (Week){(int16_t)((int)number / 100), (int16_t)((int)number % 100)};
}

static double quarter_instant(double number) {
    if (number < 0 || number >= 1e5 || number != floor(number)) {
        return NAN;
    }
    Date date = {(int)number / 10, 3 * ((int)number % 10) - 2, 1};
    return calendar_is_valid(date) ? calendar_instant(date) : NAN;
}

double counted_time(const Counting *counting, double number) {
    switch (counting->counted) {
    case COUNTS_DATES:
        return compact_date_instant(number);
    case COUNTS_WEEKS:
        return counted_week(number).year ? week_iso_start(counted_week(number)) : NAN;
    case COUNTS_QUARTERS:
        return quarter_instant(number);
    case COUNTS_UNITS:
        break;
    }
    if (fabs(number) >= 1e19) {
        return NAN;
    }
    if (counting->style == STYLE_NUMBER) {
        return number + 0.0;
    }
    double instant = number * counting->unit;
    if (counting->utc && fabs(instant) < 1e18 && instant == (double)(int64_t)instant) {
        return instant;
    }
    return counting->origin + round(instant / counting->grain) * counting->grain;
}
