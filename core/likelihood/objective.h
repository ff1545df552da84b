/* The function that a fit maximises: one method's log-likelihood at one bound, summed over series
 * that share d, AR and MA. */
#ifndef CORE_LIKELIHOOD_OBJECTIVE_H
#define CORE_LIKELIHOOD_OBJECTIVE_H

#include "core/likelihood/algorithms.h"
#include "core/likelihood/approximate.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/sine/sine.h"

typedef struct {
    Data data;
    /* The exact method keeps the designs for an even and an odd k, since a search crosses between
     * neighbours. The others keep their base and their work. */
    Design designs[2];
    Spectrum spectrum;
    int lags;
    ErrorLayer layer;                              /* Unless the errors are plain. */
    double error_std_errors[ARF_ERROR_PARAMETERS]; /* Of that layer's parameters, once they are
                                                      known. */
    Likelihood last; /* At the last evaluation, in the series' own units. */
} Member;

typedef struct {
    ArfMethod method;
    const ArfMethodTraits *traits;
    bool layered; /* The errors are not plain, and each member's layer gives its likelihood. */
    const ArfControl *control;
    size_t count;
    Member *members;
    size_t observed; /* Over all members. */
    size_t longest;
    int m;
    Algorithms algorithms;
    bool coarse_rule; /* It is quicker than the exact values. */
    Sine *sine;       /* May be NULL. */
    size_t width;     /* So many models cost little more than one. */
    long evaluations;
} Objective;

/* Serves models with the orders of the settings. */
ArfStatus objective_init(Objective *objective, const ArfSeries *series, size_t count,
                         const ArfSettings *settings, const ArfControl *control, ArfError *error);
void objective_free(Objective *objective);

/* Adds the sine basis where it serves, for an objective that will be evaluated many times. */
ArfStatus objective_add_sine(Objective *objective, const ArfModel *model);

/* Frees the workspace early, for what follows a fit. */
void objective_keep_only_data(Objective *objective);

/* m, which is 0 for the methods that do not difference. */
int objective_differences(ArfMethod method, double d_max);

ArfStatus objective_set_bound(Objective *objective, double d_max);

/* The number of values of a member that the likelihood is a density of. */
size_t objective_rows(const Objective *objective, const Data *data);

/* The logarithm of the transform's Jacobian for those. */
double objective_transform_jacobian(const Objective *objective, const Data *data);

/* Whether an evaluation has failed for want of memory. */
bool objective_lacked_memory(const Objective *objective);

/* -infinity where it cannot be computed, and after a stop. */
double objective_value(Objective *objective, const ArfModel *model);

/* The same to the last digits, for a report. */
double objective_precise_value(Objective *objective, const ArfModel *model);

/* The same for any number of models, which is much quicker than one at a time. */
void objective_values(Objective *objective, const ArfModel *models, size_t count, double *values);

/* The same again, but quicker still. They are usually good to three
 * decimals, and always to the coarse error, which is 0 where they are the ordinary values. */
double objective_coarse_error(const Objective *objective);
void objective_coarse_values(Objective *objective, const ArfModel *models, size_t count,
                             double *values);

/* The highest d at a bound. At a half-integer the likelihood is defined only below it. */
double highest_d(double d_max);

#endif
