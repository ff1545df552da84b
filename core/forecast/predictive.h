/* The distribution of a series' future values, step by step. Every band and score reads it.
 *
 * It is a mixture. In each component the transformed value at step h is centre[h] + scale[h] T,
 * where T has Student's law or the normal one, or else the shape of an error model. The weight
 * beyond a limit lies on it. A named model has one component. An automatic fit has one for each
 * candidate and value of d that it forecasts with. */
#ifndef CORE_FORECAST_PREDICTIVE_H
#define CORE_FORECAST_PREDICTIVE_H

#include "core/forecast/predict.h"
#include "core/forecast/shape.h"

/* A level that may end. By step h, from 1, it has done so with the probability h / (lasted + h).
 * The value is then moved by `change`, and is less sure by `spread`. */
typedef struct {
    double lasted; /* 0 for a level that stays. */
    double change, spread;
} LevelChange;

typedef struct {
    double weight;
    ArfTransform transform;
    double degrees;         /* Of freedom; INFINITY for the normal law. */
    double *centre, *scale; /* By step. */
    LevelChange level;
} PredictiveComponent;

typedef struct {
    size_t steps;
    size_t count;
    PredictiveComponent *components;
    double *values;    /* Behind their arrays. */
    ErrorShape *shape; /* Of all the components, which it owns. NULL for plain errors. */
    ArfLimits limits;
} Predictive;

/* With room for `capacity` components, and none yet. False if memory is short. Free it in either
 * case. */
bool predictive_init(Predictive *predictive, size_t capacity, size_t steps, ArfLimits limits);
void predictive_free(Predictive *predictive);

/* The next component, with its arrays in place. The caller fills it in. */
PredictiveComponent *predictive_add(Predictive *predictive);

/* Gives all components the shape of these errors, under this response. */
ArfStatus predictive_set_shape(Predictive *predictive, const FutureErrors *future,
                               const double *response, const ArfControl *control);

/* Stands for an infinite quantile. */
#define PREDICTIVE_LARGEST 1e300

/* That the value at step h, from 0, is at most `value`. */
double predictive_probability(const Predictive *predictive, size_t h, double value);
double predictive_quantile(const Predictive *predictive, size_t h, double probability);

#endif
