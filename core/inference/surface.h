/* The log-likelihood over two parameters, with the others profiled out. */
#ifndef CORE_INFERENCE_SURFACE_H
#define CORE_INFERENCE_SURFACE_H

#include "core/estimate/problem.h"

/* Fills in fit->surface. The default ranges follow from the fit's estimates and modes. */
ArfStatus surface_report(Problem *problem, ArfFit *fit);

#endif
