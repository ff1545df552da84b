#define WIDTH 8
#define TARGET TARGET_8
#include "core/likelihood/schur/pass.h"

void schur_pass_8(Pass *pass) {
    run(pass);
}
