/* The exact likelihood under an error model. The first layer gives the one-step errors e of the
 * m-th differences and log det G. The second is the density of e at the best error model:
 *
 *     log L = sum (log f(e_t / sqrt(h_t) - centre) - log(h_t) / 2) - log det G / 2.
 *
 * So to the search it is a function of d, AR and MA alone, as it is with sigma2 profiled out. */
#ifndef CORE_LIKELIHOOD_ERROR_LAYER_LAYER_H
#define CORE_LIKELIHOOD_ERROR_LAYER_LAYER_H

#include "core/likelihood/error_layer/maximize.h"
#include "core/likelihood/schur.h"

/* One series' workspace, and what it remembers to start from. */
typedef struct {
    ArfErrorModel settings;
    bool restricted;
    double *errors;
    /* Of the last evaluation. Its errors are in units of `unit`, on the transform's scale. */
    ErrorProblem problem;
    double unit;
    ErrorPoint last;
    ArfModel last_model;
    int m;
    /* At the highest likelihood. Another m has other data, so that record then counts for less. */
    ErrorPoint best;
    double best_value;
    /* Where all starts were last tried, and the highest likelihood of such a search. */
    ArfModel searched_model;
    double searched_value;
    bool out_of_memory;
} ErrorLayer;

/* False if memory is short. Free it in either case. */
bool error_layer_init(ErrorLayer *layer, const ArfSettings *settings, size_t n);
void error_layer_free(ErrorLayer *layer);

typedef struct {
    int m;
    bool thorough; /* The error model is searched for from all starts. */
    bool coarse;   /* So are the autocovariances, which are then of k differences. */
    int k;
} LayerRequest;

/* In the data's stored units. sigma2 is the errors' mean square. Unlike the four algorithms, this
 * allocates. */
Likelihood error_layer_likelihood(ErrorLayer *layer, const Data *data, const ArfModel *model,
                                  LayerRequest request, const ArfControl *control);

/* The same for several models, given their errors and, in `results`, their normal likelihoods. */
void error_layer_in_lanes(ErrorLayer *layer, const Data *data, const ArfModel *const *models,
                          size_t count, int m, LaneErrors errors, Likelihood *results);

/* That of the last evaluation, on the transform's scale. */
ArfErrorModel error_layer_estimate(const ErrorLayer *layer);

typedef struct {
    ArfErrorModel estimate;
    double gain; /* In the log-likelihood, over normal errors of one variance. */
} ErrorFit;

/* The second layer alone, for given errors on the transform's scale. False if memory is short. */
bool error_layer_fit(const ArfErrorModel *settings, ErrorSeries series, ErrorFit *fit);

#endif
