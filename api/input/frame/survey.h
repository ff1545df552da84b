/* What one pass over a column's cells shows: enough to tell what the column is for, and how its
 * numbers and dates are spelled, in memory that does not grow with the rows. */
#ifndef API_INPUT_FRAME_SURVEY_H
#define API_INPUT_FRAME_SURVEY_H

#include "api/input/frame/cell.h"

/* A running majority vote on the step from one number to the next. */
typedef struct {
    double step;
    size_t lead; /* About how many more steps agree than disagree. */
} StepVote;

typedef struct {
    size_t numbers, stamps, words;
    size_t repeats; /* Numbers or stamps equal to the one before. */
    bool unsettled; /* The meaning of some cell depends on more than that cell. */

    char first_mark[CELL_MARK_SIZE]; /* Of a missing value. */

    size_t word_repeats;
    char last_word[40]; /* Empty if it was longer. */

    size_t points, commas;               /* Numbers that only that decimal mark explains. */
    size_t unsure_points, unsure_commas; /* As 1.234, and as 1,234. */
    size_t hundreds;                     /* Whole numbers of three digits. */
    size_t annotated;                    /* Numbers with a suffix or a flag. */
    size_t censored;                     /* As <1. */
    bool has_fractions;                  /* Some number is not whole. */
    size_t compact_dates;                /* As 20240131. */
    size_t compact_weeks;                /* As 202453, from the first number on. */
    size_t compact_quarters;             /* As 20244, likewise. */
    size_t midnights;                    /* Whole days, if counted in milliseconds. */
    size_t rises, falls;
    double low, high, last;
    StepVote exact, rough;

    size_t kinds[STAMP_KINDS];
    size_t unordered, valid[READINGS]; /* Stamps that need a reading, and that have each. */
    bool order_matters;                /* Some such stamp's first two numbers differ. */
    size_t two_years, reversible;
    size_t thirteenths; /* "M13", which is the whole year. */
    size_t weeks;       /* Stamps that can be nothing else. */
    bool clock_varies, zoned, has_offsets;
    Stamp last_stamp;
    double last_midnight; /* Its day's instant, unless the survey is unsettled. */
} Survey;

/* Returns the cell's number with a decimal point, or its instant less its offset. That is NaN for a
 * missing value, and means nothing once the survey is `unsettled`. */
double survey_add(Survey *survey, const Reader *reader, const Cell *cell);

/* Whether most of the cells that are not empty hold numbers, or stamps. */
bool survey_is_numeric(const Survey *survey);
bool survey_is_stamped(const Survey *survey);

StampKind survey_stamp_kind(const Survey *survey);
bool survey_is_fiscal(const Survey *survey);
bool survey_is_weekly(const Survey *survey);

/* Whether the numbers are as 202453 or as 20244, and run from one year into another. */
bool survey_counts_weeks(const Survey *survey);
bool survey_counts_quarters(const Survey *survey);

/* Whether the numbers are spelled so that they may be labels, as 3M and <18 are. */
bool survey_is_annotated(const Survey *survey);

bool survey_is_blank(const Survey *survey);
bool survey_is_constant(const Survey *survey);

/* Whether three in four steps agree with the vote. */
bool survey_is_steady(const Survey *survey, StepVote vote);

/* Whether all numbers are whole, and lie in the range. */
bool survey_is_whole_within(const Survey *survey, double low, double high);

/* The instant of a number such as 202401, 20240131 or 20240131235900; NaN for any other. */
double compact_date_instant(double number);

#endif
