#define LANE_COUNT 2
#define TARGET
#include "core/likelihood/kalman/steps.h"

const KalmanSteps KALMAN_STEPS_2 = {whiten, colour};
