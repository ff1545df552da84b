#define WIDTH 2
#define TARGET
#include "core/likelihood/schur/errors.h"

void schur_pass_2(Pass *pass) {
    run_as_asked(pass);
}
