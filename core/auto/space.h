/* The candidates of an automatic fit. Each is one value for each of a few choices. */
#ifndef CORE_AUTO_SPACE_H
#define CORE_AUTO_SPACE_H

#include "core/likelihood/data.h"
#include "core/likelihood/domain.h"
#include "core/results/automatic.h"

typedef enum {
    CHOOSE_SEASON,    /* An index into the forms. */
    CHOOSE_TERMS,     /* The polynomial terms that are integrated out. d stays below that + 0.5. */
    CHOOSE_TRANSFORM, /* An index into the transformed series. The first is always there. */
    CHOOSE_AR,        /* p */
    CHOOSE_MA,        /* q, or ADDED_NOISE, which looks too like an MA term to stand beside one. */
    CHOOSE_SHIFTS,    /* An index into the sets. */
    CHOICE_COUNT
} Choice;

enum {
    MOST_P = 5,
    MOST_Q = 2,
    ADDED_NOISE = MOST_Q + 1,
    MAX_CHOICE_VALUES = 24,
    TRANSFORM_COUNT = 3,
    MAX_SEASONAL_MEANS = 5
};

typedef struct {
    int at[CHOICE_COUNT];
} Choices;

typedef struct {
    ArfSeason season;
    int p, d, q;
    /* Its mean is estimated once and subtracted, which in a long series is as good as a
     * regression for each model. */
    bool subtracted;
    int mean; /* Its number among the space's seasonal means. */
    /* Of the form, with the density of its coefficients at their estimates. */
    double log_priors[TRANSFORM_COUNT];
} SeasonForm;

typedef struct {
    ArfShiftFault shifts;
    double log_places; /* Of the number of sets of places that would fit about as well. */
} ShiftSet;

/* The series in one transform. */
typedef struct {
    ArfTransform transform;
    double *values; /* With outliers replaced. NULL if the transform is not weighed. */
    /* What candidates are weighed on: the values, or under an error model, their standardised form.
     */
    double *standardized;
    double *
        adjusted[MAX_SEASONAL_MEANS]; /* Those less a seasonal mean, once a form has needed that. */
    Rounding rounding;
    double spread; /* The standard deviation, which scales the priors of the mean. */
    double log_jacobian;
} Transformed;

typedef struct {
    const ArfSeries *series;
    const ArfSettings *request;
    const ArfControl *control;
    size_t gaps;        /* In a candidate's ordinary fit, which has the outliers among them. */
    size_t room;        /* The bytes that are reserved for the largest candidate. */
    double affordable;  /* The work of a candidate that led before the search began again. */
    double spent;       /* On weighing, as work.h counts it. */
    bool deterministic; /* The mean of some candidate has left nothing to fit. */
    double *levels;     /* The series, with found outliers replaced and named ones missing. */
    Transformed transformed[TRANSFORM_COUNT];
    ArfErrorModel errors; /* For all candidates, with the request's fixed values. */
    bool forecasting;     /* Candidates get the values themselves again. */
    int form_count, shift_set_count;
    SeasonForm forms[MAX_CHOICE_VALUES];
    ShiftSet shift_sets[MAX_CHOICE_VALUES]; /* The first is empty. */
    /* The series as it was last prepared for a regression, and for which candidate. */
    Data data;
    Choices prepared;
} Space;

/* Starts with one form, that of the request, and no shifts. Free it whatever this returns. */
ArfStatus space_init(Space *space, const ArfSeries *series, const ArfSettings *request,
                     const ArfControl *control);
void space_free(Space *space);

/* Call this after a change to the levels. */
ArfStatus space_transform(Space *space);

static inline bool space_holds(const Space *space, unsigned part) {
    return space->request->held & part;
}

static inline const Transformed *space_transformed(const Space *space, Choices choices) {
    return &space->transformed[choices.at[CHOOSE_TRANSFORM]];
}

/* Whether candidates may have what only the exact likelihood takes. */
bool space_is_exact(const Space *space);

/* Whether candidates may have Student's t. */
bool space_weighs_tails(const Space *space);

/* Keeps only one transform, as the first, and has candidates weighed on `standardized`, which the
 * space then owns. */
void space_standardize(Space *space, int transform, double *standardized);

/* The simplest candidate with a form. */
Choices space_start(const Space *space, int form);

/* Whether the search may go from a candidate to this value of one choice. */
bool space_allows(const Space *space, Choices from, Choice choice, int value);

/* How many tasks of so many bytes may run side by side, once `taken` are in use. */
size_t space_at_once(const Space *space, size_t taken, size_t bytes);

/* The work of a candidate's ordinary fit. */
double space_work(const Space *space, Choices choices);

/* Whether that fit takes far longer than its weighing. */
bool space_is_costly(const Space *space, Choices choices);

/* The settings of a candidate's ordinary fit. */
ArfSettings space_settings(const Space *space, Choices choices);

/* The series with the candidate's transform and shifts. */
ArfSeries space_series(const Space *space, Choices choices);

/* The range of a candidate's own d. It may be empty. */
void space_range(const Space *space, Choices choices, double range[2]);

#endif
