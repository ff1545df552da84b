/* Finding additive outliers: single values that are wrong, in a series that then goes on as if they
 * had not been. A large shock that the series does follow is no outlier. */
#ifndef CORE_DETECT_OUTLIERS_H
#define CORE_DETECT_OUTLIERS_H

#include "core/call/call.h"
#include "core/detect/residual_series.h"

typedef struct {
    size_t index;
    double size;  /* How far the value is off, in the units of residuals->values. */
    double score; /* That, in its own standard errors and without its sign. */
    double echo;  /* The chi-squared by which it fits better than one large innovation. */
} Outlier;

typedef struct {
    size_t count;
    Outlier *at;           /* In time order. Release with free(). */
    double largest;        /* The highest score of any value, whether or not it is an outlier. */
    double critical_value; /* Of a score. */
    double next_error;     /* What they add to the error of the next one-step forecast. */
    bool too_many;         /* To be outliers: the errors are skewed or discrete. */
} Outliers;

/* Takes each outlier, with its echo in the residuals after it, out of the residuals. */
ArfStatus outliers_find(const Process *process, ResidualSeries *residuals,
                        const ArfControl *control, Outliers *outliers);

/* The highest first, and equal ones in time order. */
void outliers_sort_by_score(Outliers *outliers);

#endif
