/* The checks often see one misfit from several sides. This picks its best explanations. */
#ifndef CORE_CHECKS_EXPLANATIONS_H
#define CORE_CHECKS_EXPLANATIONS_H

#include "core/results/checks.h"

/* Leaves out each check that fails only for a misfit that another explains better: it cannot be
 * made until that is mended. A season at an expected period is never explained away. */
void keep_best_explanations(ArfChecks *checks, size_t n);

#endif
