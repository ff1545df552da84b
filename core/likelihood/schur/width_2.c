#define WIDTH 2
#define TARGET
#include "core/likelihood/schur/pass.h"

void schur_pass_2(Pass *pass) {
    run(pass);
}
