/* The global search: every local maximum of the objective that comes near the highest. */
#ifndef CORE_ESTIMATE_SEARCH_H
#define CORE_ESTIMATE_SEARCH_H

#include "core/estimate/bfgs.h"
#include "core/estimate/binned.h"
#include "core/results/fit.h"

enum { MAX_WARM_STARTS = 2 * ARF_MAX_MODES };

typedef struct Search Search;

/* Models worth a try, such as the modes at the last bound. Their orders may be lower. */
typedef struct {
    int count;
    ArfModel models[MAX_WARM_STARTS];
} WarmStarts;

void warm_starts_add(WarmStarts *warm, const ArfModel *model);

typedef struct {
    const Reparam *reparam;
    const WarmStarts *warm; /* May be NULL. */
    double depth;           /* How far below the highest a maximum is still of interest. */
    double tolerance;       /* In the log-likelihood. */
    /* False for the many searches along a profile, which have the modes and their neighbours to
     * start from. It makes a difference only above (1, d, 1). */
    bool thorough;
    bool coarse; /* The values need be good only to about two decimals. */
    bool local;  /* Only the warm starts are tried, unless none of them has a value. */
    bool seeded; /* The modes hold some already, and only others are looked for. */
} SearchOptions;

/* For models with the orders of `model`. Call this before the objective has a bound. */
ArfStatus search_new(Objective *objective, const ArfModel *model, Search **search);
void search_free(Search *search);

/* A rough value of d, for fractional noise. */
double search_guess(const Search *search);

/* Whether the objective has only one maximum in this box. */
bool search_is_unimodal(const Search *search, const Reparam *reparam);

/* There is no mode only after a stop, or if the objective is nowhere finite. */
void search_run(Search *search, SearchOptions options, Modes *modes);

/* The objective over a box, and its Fisher information at a point there. */
Maximand search_maximand(Search *search, const Reparam *reparam);
Maximand search_coarse_maximand(Search *search, const Reparam *reparam);
void search_information(Search *search, const Reparam *reparam, const double *x,
                        Matrix *information);

/* Polishes the modes within `depth` of the highest, and sorts them again. */
void search_polish(Search *search, const Reparam *reparam, double depth, Modes *modes);

/* Gives the modes their curvature as polishing would, without moving them. */
void search_measure(Search *search, const Reparam *reparam, Modes *modes);

/* Of a polished mode's parameters, as mode_covariance gives it. But a variance that is estimated as
 * 0 is not held there, which would make d look surer than it is. */
bool search_covariance(Search *search, const Reparam *reparam, const Mode *mode,
                       Matrix *covariance);

/* The part of a box around d in which the objective has no jump. */
Reparam search_piece(const Search *search, const Reparam *reparam, double d);

#endif
