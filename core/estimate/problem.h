/* One estimation problem: its objective, and its maxima at the present bound. */
#ifndef CORE_ESTIMATE_PROBLEM_H
#define CORE_ESTIMATE_PROBLEM_H

#include "core/estimate/search.h"

/* It holds pointers into itself, so it must not move. */
typedef struct {
    ArfSettings settings;
    Objective objective;
    Search *search;
    double d_max;
    Space space;
    Hints hints;
    bool solved;
    Peaks *peaks;
    Peaks *scratch;
} Problem;

/* The settings must have passed arf_check_settings. */
ArfStatus problem_init(Problem *problem, const ArfSeries *series, size_t count,
                       const ArfSettings *settings, const ArfControl *control, ArfError *error);
void problem_free(Problem *problem);

/* The modes at the bound before become hints. */
ArfStatus problem_set_bound(Problem *problem, double d_max);

/* Finds the peaks and settles the highest, unless that is done already. */
ArfStatus problem_solve(Problem *problem, ArfError *error);

/* Settles every peak that may be reported, as well. */
ArfStatus problem_finish(Problem *problem, ArfError *error);

ArfModel problem_model(const Problem *problem, int peak);

/* How far below the maximum the likelihood-ratio confidence set ends. */
double problem_cutoff(const Problem *problem);

/* How many of the peaks reach that set. */
int problem_contenders(const Problem *problem);

/* The standard error of d at a settled peak, with parameters at a wall held there. Where the
 * Hessian gives none, it is a rough scale that will do for a step or a range. */
double problem_d_scale(const Problem *problem, int peak);

/* The highest value over the parameters that `fixed` leaves NaN, and where it is reached.
 * -infinity if no model is admissible. */
double problem_constrained(Problem *problem, const ArfModel *fixed, const Hints *hints,
                           double tolerance, ArfModel *best);

/* The highest value with d in a range, which must overlap the problem's. */
double problem_within(Problem *problem, double from, double to, const Hints *hints);

/* ARF_STOPPED if the host has asked for a stop, since every value after that is -infinity. */
ArfStatus problem_status(const Problem *problem);

#endif
