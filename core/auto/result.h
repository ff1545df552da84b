#include "core/results/automatic.h"
