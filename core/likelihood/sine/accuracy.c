#include "core/likelihood/sine/accuracy.h"

const SineSettings SINE_SETTINGS[SINE_ACCURACY_COUNT] = {
    [SINE_COARSE] = {1.9, 48, {4, 4, 5}, 3, 3.1, 1e-5, 1e-7, 1e-2, 1e-5},
    [SINE_FINE] = {0.9, 48, {8, 8, 10}, 6, 1.6, 3e-9, 1e-12, 2e-7, 2e-7}};
