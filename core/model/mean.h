/* The terms of the mean mu_t. Each is one column of the regression. */
#ifndef CORE_MODEL_MEAN_H
#define CORE_MODEL_MEAN_H

#include "core/model/settings.h"

typedef enum {
    ARF_POWER,
    ARF_COSINE,
    ARF_SINE,
    ARF_WEEKDAY,
    ARF_WEEKEND_COSINE,
    ARF_WEEKEND_SINE,
    ARF_REGRESSOR,
    ARF_SHIFT
} ArfTermKind;

typedef struct {
    ArfTermKind kind;
    size_t index; /* The degree of t, the harmonic from 1, the weekday, the regressor or the shift's
                     index. */
    double period; /* Of a seasonal term; otherwise 0. */
} ArfTerm;

/* Of the period with this index: those given, or the default. */
size_t arf_harmonics(const ArfSettings *settings, size_t period);

/* False if an earlier period has the same frequency, or the seasonal difference wipes it out. Such
 * a harmonic is left out of the mean. */
bool arf_harmonic_is_new(const ArfSettings *settings, size_t period, size_t harmonic);

/* Lists the terms other than the trend's powers of t, and counts them. `terms` may be NULL. */
size_t arf_mean_terms(const ArfSettings *settings, const ArfSeries *series, ArfTerm *terms);

/* The value at index t, from 0, of any term but a power or a regressor. */
double term_value(ArfTerm term, ArfCalendar calendar, size_t t);

#endif
