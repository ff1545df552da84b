#include "core/analyses/fit.h"
