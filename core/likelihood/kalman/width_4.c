#define LANE_COUNT 4
#define TARGET TARGET_4
#include "core/likelihood/kalman/steps.h"

const KalmanSteps KALMAN_STEPS_4 = {whiten, colour};
