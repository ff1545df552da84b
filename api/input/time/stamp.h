/* One date or time of day, as it is spelled. What 01/02/03 means is left to its whole column. */
#ifndef API_INPUT_TIME_STAMP_H
#define API_INPUT_TIME_STAMP_H

#include "api/input/text/span.h"
#include "api/input/time/weeks.h"

typedef enum {
    STAMP_DATE, /* With or without a time of day. */
    STAMP_MONTH,
    STAMP_QUARTER,
    STAMP_YEAR, /* A fiscal one. Other years are numbers. */
    STAMP_CLOCK,
    STAMP_MONTH_NAME,   /* "Jan", whose year stands in another column. */
    STAMP_QUARTER_NAME, /* "Q1" */
    STAMP_KINDS
} StampKind;

/* The ways to read three numbers. The last is for a time of day with dots, as 18.00.00. */
typedef enum { READ_DMY, READ_MDY, READ_YMD, READ_CLOCK, READINGS } Reading;

typedef struct {
    StampKind kind;
    int fields[3];   /* Year, month and day; or, if `unordered`, as they were written. */
    bool unordered;  /* The fields need a reading. */
    bool short_year; /* The year has two digits. */
    bool two_years;  /* As 1975/76; but 2001/02 may be a month. */
    bool reversible; /* As 09MAY03, whose year comes first under READ_YMD. */
    bool ranged;     /* The text went on to the end of a range, which this starts. */
    bool dotted, has_clock, zoned;
    Week week; /* Of 2024-W05, and of 2024-05, which may be one. Otherwise its year is 0. */
    double clock, offset; /* Since midnight, and ahead of UTC. */
} Stamp;

bool stamp_parse(Span text, Stamp *stamp);

/* Gives the stamp its meaning under a reading; false if it has none. A two-digit year falls within
 * fifty years of `near_year`. */
bool stamp_settle(Stamp *stamp, Reading reading, int near_year);

/* Of a settled stamp, leaving out its offset. For a time of day, that is since midnight. */
double stamp_instant(const Stamp *stamp);

#endif
