/* Local searches on the binned likelihood, which tell the global search where to look. */
#ifndef CORE_ESTIMATE_SCAN_H
#define CORE_ESTIMATE_SCAN_H

#include "core/estimate/search.h"

Maximand scan_maximand(BinnedWhittle *binned, const Reparam *reparam);

/* Adds the modes that the warm starts and the fixed design of starts lead to. */
void scan_modes(BinnedWhittle *binned, SearchOptions options, const ArfControl *control,
                Modes *modes);

/* Moves d to its best for the point's other terms, by a few steps of Fisher's scoring. */
void scan_fit_d(BinnedWhittle *binned, const Reparam *reparam, double *x);

/* Moves a model's other terms to the nearest mode at its d, and returns the value there. The series
 * have up to n values. */
double scan_fit_arma(BinnedWhittle *binned, const Reparam *reparam, size_t n, ArfModel *model);

#endif
