#define LANE_COUNT 8
#define TARGET TARGET_8
#include "core/likelihood/kalman/steps.h"

const KalmanSteps KALMAN_STEPS_8 = {whiten, colour};
