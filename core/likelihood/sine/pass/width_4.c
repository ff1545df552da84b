#define LANE_COUNT 4
#define TARGET TARGET_4
#include "core/likelihood/sine/pass/run.h"

void sine_pass_4(const SinePass *pass) {
    run(pass);
}
