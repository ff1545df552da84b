/* Whether a regressor responds to the series. Its coefficient is then only the short-run one. */
#ifndef CORE_FIT_FEEDBACK_H
#define CORE_FIT_FEEDBACK_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* Marks each that does, with its long-run coefficient, and sets the warning. */
ArfStatus feedback_test(const Data *data, const ArfSettings *settings, const ArfControl *control,
                        ArfFit *fit, ArfError *error);

#endif
