/* Where the search begins. The likelihood has several modes by construction: (d, ma) resembles
 * (d + 1, an MA root near 1), (d, ar) resembles (d - 1, an AR root near 1), and an AR and an MA
 * root can nearly cancel anywhere. */
#ifndef CORE_ESTIMATE_STARTS_H
#define CORE_ESTIMATE_STARTS_H

#include "core/estimate/reparam.h"

/* Sets the AR and MA terms of start number `index`, a fixed design. False past the last. Only a
 * thorough design sets the higher lags. */
bool starts_scan(const Reparam *reparam, int index, bool thorough, ArfModel *start);

enum { ALIAS_COUNT = 18 };

/* A model that resembles `model` by one of those algorithms, in series of n values. The last has no
 * AR or MA terms and no noise. False where the box has no room for this one. */
bool starts_alias(const Reparam *reparam, const ArfModel *model, int index, size_t n,
                  ArfModel *alias);

#endif
