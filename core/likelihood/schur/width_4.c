#define WIDTH 4
#define TARGET TARGET_4
#include "core/likelihood/schur/errors.h"

void schur_pass_4(Pass *pass) {
    run_as_asked(pass);
}
