#define LANE_COUNT 8
#define TARGET TARGET_8
#include "core/likelihood/sine/pass/run.h"

void sine_pass_8(const SinePass *pass) {
    run(pass);
}
