/* Choosing p and q by an information criterion, with every candidate at one bound. */
#ifndef CORE_ANALYSES_SELECT_H
#define CORE_ANALYSES_SELECT_H

#include "core/results/fit.h"

typedef enum { ARF_BIC, ARF_AIC } ArfCriterion;

typedef struct {
    int max_p, max_q;
    ArfCriterion criterion;
    bool may_lower_p, may_lower_q; /* Where the series is too short for the largest model. */
} ArfOrders;

typedef struct {
    ArfModel model;
    double log_likelihood, aic, bic;
    bool converged;
} ArfOrderFit;

typedef struct {
    size_t count;
    ArfOrderFit *candidates; /* By p, then q. */
    size_t best;
    ArfFit fit; /* The winner's, at the common bound. */
} ArfSelection;

/* Of the parameters only d may be fixed. Takes every setting but the surface. */
ArfStatus arf_select(const ArfSeries *series, const ArfSettings *settings, ArfOrders orders,
                     const ArfControl *control, ArfSelection *selection, ArfError *error);
void arf_selection_free(ArfSelection *selection);

#endif
