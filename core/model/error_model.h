/* The law of the standardised one-step errors e_t: e_t = sqrt(h_t) (centre + z_t), where z_t is
 * normal or Student's t, with a variance of 1, and h_t = omega + alpha e_(t-1)^2 + beta h_(t-1). */
#ifndef CORE_MODEL_ERROR_MODEL_H
#define CORE_MODEL_ERROR_MODEL_H

#include <stdbool.h>

typedef enum { ARF_CONSTANT_VARIANCE, ARF_GARCH } ArfVariance;
typedef enum { ARF_NORMAL, ARF_STUDENT } ArfDistribution;

enum { ARF_OMEGA, ARF_ALPHA, ARF_BETA, ARF_DF, ARF_CENTRE, ARF_ERROR_PARAMETERS };

/* At 2 the variance is infinite. From the second up, no series tells the law from the normal. */
#define ARF_LEAST_DF 2.05
#define ARF_MOST_DF 500.0

/* In settings, a value is NaN where it is free. In a fit all are set: a constant variance is omega,
 * and normal errors have an infinite df. Omega is in the square of the transformed series' units.
 */
typedef struct {
    ArfVariance variance;
    ArfDistribution distribution;
    double values[ARF_ERROR_PARAMETERS];
} ArfErrorModel;

extern const char *const ARF_ERROR_NAMES[ARF_ERROR_PARAMETERS];

/* The words of the options, ending with NULL. */
extern const char *const ARF_VARIANCE_WORDS[], *const ARF_DISTRIBUTION_WORDS[];

/* Normal, with a constant variance. The likelihood then needs only their sum of squares. */
static inline bool arf_errors_are_plain(const ArfErrorModel *errors) {
    return errors->variance == ARF_CONSTANT_VARIANCE && errors->distribution == ARF_NORMAL;
}

/* Whether it is one of the model's named parameters. A constant variance is sigma2 instead. */
bool arf_has_error_parameter(const ArfErrorModel *errors, int parameter);

/* The settings' values, with those that the model lacks filled in. */
ArfErrorModel error_model_completed(ArfErrorModel errors);

/* How many more free parameters the settings have than a plain model's sigma2. */
int error_model_extra_parameters(const ArfErrorModel *errors);

#endif
