#define WIDTH 8
#define TARGET TARGET_8
#include "core/likelihood/schur/errors.h"

void schur_pass_8(Pass *pass) {
    run_as_asked(pass);
}
