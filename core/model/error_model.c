#include "core/model/error_model.h"

#include <math.h>
#include <stddef.h>

const char *const ARF_ERROR_NAMES[ARF_ERROR_PARAMETERS] = {"garch_omega", "garch_alpha",
                                                           "garch_beta", "df", "centre"};
const char *const ARF_VARIANCE_WORDS[] = {"constant", "garch", NULL};
const char *const ARF_DISTRIBUTION_WORDS[] = {"normal", "t", NULL};

bool arf_has_error_parameter(const ArfErrorModel *errors, int parameter) {
    return parameter <= ARF_BETA ? errors->variance == ARF_GARCH
                                 : errors->distribution == ARF_STUDENT;
}

ArfErrorModel error_model_completed(ArfErrorModel errors) {
    static const double PLAIN[ARF_ERROR_PARAMETERS] = {NAN, 0, 0, INFINITY, 0};
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        if (!arf_has_error_parameter(&errors, i)) {
            errors.values[i] = PLAIN[i];
        }
    }
    return errors;
}

int error_model_extra_parameters(const ArfErrorModel *errors) {
    const ArfErrorModel completed = error_model_completed(*errors);
    int count = -1;
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        count += isnan(completed.values[i]) != 0;
    }
    return count;
}
