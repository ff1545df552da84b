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
#include "core/results/answers.h"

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
    /* How the steps' errors hang together, in units of `deviation`: they are the response to the
     * errors to come, plus each loading times a normal deviate. NULL unless paths are wanted. */
    double deviation;
    double *response;
    size_t loading_count;
    double *loadings; /* One after another, each by step. */
} PredictiveComponent;

typedef struct {
    size_t steps;
    size_t count;
    PredictiveComponent *components;
    double *values;      /* Behind their arrays. */
    ErrorShape *shape;   /* Of all the components, which it owns. NULL for plain errors. */
    FutureErrors future; /* Only if `layered`. */
    bool layered;        /* The errors are not plain. */
    bool joint;          /* Components keep what paths need. */
    double trend_lost;   /* As in ArfFit. */
    ArfLimits limits;
} Predictive;

/* Whether the request needs paths. */
bool predictive_is_joint(const ArfSettings *settings);

/* With room for `capacity` components, and none yet. False if memory is short. Free it in either
 * case. */
bool predictive_init(Predictive *predictive, size_t capacity, size_t steps, ArfLimits limits);
void predictive_free(Predictive *predictive);

/* The next component, with its arrays in place. The caller fills it in. */
PredictiveComponent *predictive_add(Predictive *predictive);

/* For a mixture of one step, which is that of an estimate. A component that is NaN is passed over.
 */
void predictive_add_student(Predictive *predictive, double weight, double centre, double scale,
                            double degrees);

/* Makes that one's weights sum to 1, and returns its median and its equal-tailed interval. */
ArfEstimate predictive_summary(Predictive *predictive, double level);

/* Stands for an infinite quantile. */
#define PREDICTIVE_LARGEST 1e300

/* That the value at step h, from 0, is at most `value`. */
double predictive_probability(const Predictive *predictive, size_t h, double value);
double predictive_quantile(const Predictive *predictive, size_t h, double probability);

/* The expectations at the steps from `first` on. */
ArfStatus predictive_expected(const Predictive *predictive, size_t first, const ArfControl *control,
                              double *expected);

#endif
