/* The features in which candidates differ, and the explanation that competes with the weightiest.
 */
#ifndef CORE_AUTO_RIVAL_H
#define CORE_AUTO_RIVAL_H

#include "core/results/automatic.h"

typedef enum {
    ARF_SEASON,
    ARF_SEASONAL_DIFFERENCE,
    ARF_TREND,
    ARF_SHIFTS,
    ARF_SHORT_RUN,
    ARF_ADDED_NOISE,
    ARF_FEATURE_COUNT
} ArfFeature;

bool arf_has_feature(const ArfWeightedModel *candidate, ArfFeature feature);

/* Whether the weightiest candidate has it, and the data clearly call for it. */
bool arf_is_found(const ArfFit *fit, ArfFeature feature);

/* All the candidates that differ from the weightiest in one feature. */
typedef struct {
    const ArfWeightedModel *weightiest; /* NULL if there is no rival. */
    ArfFeature feature;
    double weight;
    double d; /* The mean of their medians. */
} ArfRival;

/* The group that has real weight, and that moves d most. */
ArfRival arf_rival(const ArfAuto *result);

#endif
