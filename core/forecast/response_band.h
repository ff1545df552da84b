/* The impulse response and the life of a shock, with the doubt about the model. Each response is
 * scaled to start at 1. */
#ifndef CORE_FORECAST_RESPONSE_BAND_H
#define CORE_FORECAST_RESPONSE_BAND_H

#include "core/results/fit.h"

/* The responses of several models, each with a weight. */
typedef struct {
    size_t n;
    size_t steps, searched; /* As ArfResponse has them. */
    size_t count;
    double *
        rows; /* For each model: its weights, its lives, its response and that one's running sum. */
    double *scratch;
} ResponseSet;

/* For a series of n values. False if memory is short. Free it in either case. */
bool response_set_init(ResponseSet *set, size_t capacity, size_t n, const ArfSettings *settings);
void response_set_free(ResponseSet *set);

/* A model that is numerically singular is passed over. */
ArfStatus response_set_add(ResponseSet *set, const ArfModel *model, double weight);

/* The weighted median, and the quantiles with `tail` beyond each. */
ArfStatus response_set_report(const ResponseSet *set, double tail, ArfResponse *response);

enum { RESPONSE_MOST_MODELS = 256 };

/* Sets fit->response. Its band is the range of the responses over Wald's confidence region, and
 * NaN without standard errors. */
ArfStatus named_response(const ArfSettings *settings, ArfFit *fit);

size_t response_memory(const ArfSettings *settings);

#endif
