/* The step of a grid, as the option resample gives it. */
#ifndef API_INPUT_TIME_STEP_H
#define API_INPUT_TIME_STEP_H

#include "api/input/time/timeline.h"

typedef enum { STEP_BARE, STEP_FIXED, STEP_WEEKS, STEP_MONTHS } StepKind;

typedef struct {
    StepKind kind;
    double size; /* In months for STEP_MONTHS, as given for STEP_BARE, and else in microseconds. */
} Step;

enum { STEP_TEXT_SIZE = 32 };

/* As "5min", "1q" or "0.25". */
bool step_parse(const char *text, Step *step);

/* Gives a step its meaning on a scale; false if it has none. A bare number is in seconds unless the
 * times are numbers, and those are taken for years by a step of years. */
bool step_settle(Step *step, TimeScale scale);

/* The steps that hold some sorted times. They are numbered from 0, and named by their starts. */
typedef struct {
    Step step;
    double origin; /* Where the steps are counted from. */
    double first;  /* The number from there of the step that holds the first time. */
} Grid;

Grid grid_from(Step step, TimeScale scale, double first_time);
double grid_index(const Grid *grid, double time);
double grid_start(const Grid *grid, double index);

/* The number of steps that hold a time. */
size_t grid_count_filled(const Grid *grid, const double *times, size_t count);

/* Whether so few of the steps are filled that a fit could not take the rest as missing values. */
bool grid_is_too_empty(double steps, size_t filled);

/* The finest round step that leaves few steps empty, as a value for resample. There must be two
 * times or more, rising strictly. */
void step_suggest(const double *times, size_t count, TimeScale scale, const Spacing *spacing,
                  char text[STEP_TEXT_SIZE]);

#endif
