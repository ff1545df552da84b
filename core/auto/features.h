/* The features in which candidates differ. */
#ifndef CORE_AUTO_FEATURES_H
#define CORE_AUTO_FEATURES_H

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

#endif
