#include "api/input/time/weeks.h"

enum { MONDAY = 0, SUNDAY = 6, ANY_DAY = -1 };

/* Week 1 starts on this weekday, and holds this day of January. */
typedef struct {
    int weekday, january_day;
} Numbering;

static const Numbering NUMBERINGS[] = {
    {MONDAY, 4},              /* ISO 8601 */
    {SUNDAY, 4},              /* Epidemiological weeks */
    {SUNDAY, 7},              /* strftime's %U, which may have a week 0 */
    {MONDAY, 7},              /* Its %W */
    {SUNDAY, 1}, {ANY_DAY, 1} /* Every year has a short week 53. */
};

enum { NUMBERING_COUNT = sizeof NUMBERINGS / sizeof *NUMBERINGS };

/* What a year has. */
enum { HAS_0 = 1, HAS_1 = 2, HAS_52 = 4, HAS_53 = 8 };

static double start_of(Numbering numbering, int year, int number) {
    double day = calendar_instant((Date){year, 1, numbering.january_day});
    if (numbering.weekday != ANY_DAY) {
        day -= (calendar_weekday(day) - numbering.weekday + 7) % 7 * DAY;
    }
    return day + (number - 1) * 7 * DAY;
}

double week_iso_start(Week week) {
    return start_of(NUMBERINGS[0], week.year, week.number);
}

/* A week that cannot exist outweighs any number that would be skipped. */
static size_t count_faults(Numbering numbering, const uint8_t *years) {
    size_t faults = 0;
    for (int year = 0; year <= LAST_WEEK_YEAR; year++) {
        if (!years[year]) {
            continue;
        }
        bool long_year = start_of(numbering, year, LAST_WEEK) < start_of(numbering, year + 1, 1);
        if ((years[year] & HAS_53 && !long_year) ||
            (years[year] & HAS_0 && numbering.january_day < 7)) {
            faults += LAST_WEEK_YEAR;
        }
        faults += long_year && (years[year] & (HAS_52 | HAS_53)) == HAS_52 &&
                  years[year + 1] & (HAS_0 | HAS_1);
    }
    return faults;
}

void weeks_start(const Week *weeks, size_t count, double *starts) {
    static const uint8_t FLAGS[LAST_WEEK + 1] = {HAS_0, HAS_1, [52] = HAS_52, HAS_53};
    uint8_t years[LAST_WEEK_YEAR + 2] = {0};
    uint8_t any = 0;
    for (size_t row = 0; row < count; row++) {
        years[weeks[row].year] |= FLAGS[weeks[row].number];
        any |= FLAGS[weeks[row].number];
    }
    /* Without a week 53 or 0 to tell them apart, only the first two are likely. */
    size_t tried = any & (HAS_0 | HAS_53) ? NUMBERING_COUNT : 2;
    Numbering best = NUMBERINGS[0];
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < tried; i++) {
        size_t faults = count_faults(NUMBERINGS[i], years);
        if (faults < fewest) {
            best = NUMBERINGS[i];
            fewest = faults;
        }
    }
    for (size_t row = 0; row < count; row++) {
        starts[row] = start_of(best, weeks[row].year, weeks[row].number);
    }
}
