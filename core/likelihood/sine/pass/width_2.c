#define LANE_COUNT 2
#define TARGET
#include "core/likelihood/sine/pass/run.h"

void sine_pass_2(const SinePass *pass) {
    run(pass);
}
