/* A request's options, from its JSON body, its form fields and its query string together. */
#ifndef API_OPTIONS_OPTIONS_H
#define API_OPTIONS_OPTIONS_H

#include "api/input/input.h"
#include "api/options/arena.h"
#include "api/output/format.h"
#include "api/route.h"
#include "api/sections.h"
#include "core/analyses/rolling.h"
#include "core/analyses/select.h"
#include "core/analyses/simulate.h"

enum { OPTIONS_MAX = 192 };

/* The largest whole number that every JSON reader keeps apart from its neighbours. */
#define MAX_SEED 9007199254740991.0

typedef struct {
    int count;
    double values[ARF_MAX_QUANTILES];
} Coefficients;

/* What the one table of a CSV reply to /v1/fit holds. */
typedef enum { SHOW_MAIN, SHOW_ROWS, SHOW_SECTION, SHOW_PROFILE, SHOW_SURFACE } Showing;

typedef struct {
    Route route;
    Format format;
    ArfSettings settings;
    unsigned include;
    InputOptions input;
    InputList shifts, outliers; /* Times or positions, as they were given. */
    const char *stability_at;   /* Likewise; or NULL. */
    const cJSON *groups;        /* {"group": ["name", ...]}, or NULL. */
    ArfWindowing windowing;
    ArfOrders orders;
    size_t horizon; /* 0 for a batch without forecasts. */
    size_t holdout;
    ArfSimulation simulation;
    bool profile_grid; /* The request chose the profile's grid. */
    Showing showing;

    /* As they were given. options_read carries them into the fields above. */

    int aggregate; /* Its word, from 0. */
    bool bootstrap;
    int surface_x, surface_y; /* Slots of the model. */
    bool noise;
    int search; /* Its word: 0 for global, and 1 for local. */
    Coefficients periods, harmonics, quantiles, start;
    Coefficients ar, ma, sar, sma, mean;

    unsigned char given[OPTIONS_MAX]; /* By row of the table. */
    Arena arena;
} Options;

/* Call once, before any thread starts. */
void options_initialize(void);

/* Call options_free whatever this returns. The input must outlive the options. */
bool options_read(Route route, const ApiRequest *request, const Input *input, const ApiHost *host,
                  Options *options, Problem *problem);
void options_free(Options *options);

/* Whether the request gave this option of the table, or one inside it. */
bool options_given(const Options *options, const char *name);

/* Whether a batch's text and CSV list the steps of its forecasts. A holdout alone does not ask
 * that. */
bool options_want_steps(const Options *options);

/* Whether the request asks for more of a forecast's distribution than its band. */
bool options_want_distribution(const Options *options);

/* Sets the pointer to where the option with this dotted name stands in a JSON body. */
bool problem_in_option(Problem *problem, const char *name);

/* The words that options take, in the order of their enums and ending with NULL. */
extern const char *const TREND_WORDS[];
extern const char *const CRITERION_WORDS[];

#endif
