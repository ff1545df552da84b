/* Grouping the mixture into a few accounts that differ in d. */
#ifndef CORE_AUTO_EXPLANATIONS_H
#define CORE_AUTO_EXPLANATIONS_H

#include "core/auto/mixture.h"

/* `places` has each component's place among the result's candidates. */
void explanations_find(const Space *space, const Mixture *mixture, const int *places,
                       ArfAuto *result);

#endif
