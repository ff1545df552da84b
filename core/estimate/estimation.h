/* One estimation: its objective, and its maxima at the present bound. */
#ifndef CORE_ESTIMATE_ESTIMATION_H
#define CORE_ESTIMATE_ESTIMATION_H

#include "core/estimate/search.h"

/* It holds pointers into itself, so it must not move. */
typedef struct {
    ArfSettings settings;
    Objective objective;
    Search *search;
    double d_max;
    Reparam reparam;
    WarmStarts warm;
    bool solved;
    Modes *modes;
    Modes *scratch;
    /* By parameter: its robust variance over the usual one, or 1. That of d scales the profile. */
    double variance_ratios[ARF_MAX_PARAMETERS];
} Estimation;

/* The settings must have passed arf_check_settings. */
ArfStatus estimation_init(Estimation *estimation, const ArfSeries *series, size_t count,
                          const ArfSettings *settings, const ArfControl *control, ArfError *error);
void estimation_free(Estimation *estimation);

/* The modes at the bound before become warm starts. */
ArfStatus estimation_set_bound(Estimation *estimation, double d_max);

/* Finds the modes and polishes the highest, unless that is done already. A local search leaves that
 * mode unpolished, and finishing it will not move it. */
ArfStatus estimation_solve(Estimation *estimation, ArfError *error);

/* Polishes every mode that may be reported, as well. */
ArfStatus estimation_finish(Estimation *estimation, ArfError *error);

ArfStatus singular_model_error(ArfError *error);

ArfModel estimation_model(const Estimation *estimation, int mode);

/* What a likelihood ratio for d is divided by: 1, unless the errors are robust or the values few.
 */
double estimation_dispersion(const Estimation *estimation);

/* How far below the maximum the likelihood-ratio confidence set ends. */
double estimation_cutoff(const Estimation *estimation);

/* How many of the modes reach that set. */
int estimation_contenders(const Estimation *estimation);

/* The standard error of d at a polished mode, with parameters at an active bound held there. Where
 * the Hessian gives none, it is a rough scale that will do for a step or a range. */
double estimation_d_scale(const Estimation *estimation, int mode);

/* The highest value over the parameters that `fixed` leaves NaN, and where it is reached.
 * -infinity if no model is admissible. It may be off by objective_coarse_error if `coarse`. */
double estimation_constrained(Estimation *estimation, const ArfModel *fixed, const WarmStarts *warm,
                              double tolerance, bool coarse, ArfModel *best);

/* The highest value with d in a range, which must overlap the estimation's. `known` is the best
 * point at one end of it, or NULL. */
double estimation_within(Estimation *estimation, double from, double to, const Mode *known,
                         double tolerance);

/* ARF_STOPPED if the host has asked for a stop, or ARF_NO_MEMORY, since values are then -infinity.
 */
ArfStatus estimation_status(const Estimation *estimation);

#endif
