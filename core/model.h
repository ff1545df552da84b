#include "core/model/settings.h"
