/* The impulse response over the posterior: of the candidates, of d, and of the other parameters. */
#ifndef CORE_AUTO_MIXTURE_RESPONSE_H
#define CORE_AUTO_MIXTURE_RESPONSE_H

#include "core/auto/mixture.h"

/* The lives of a shock are always found, and the arrays if the request includes them. */
ArfStatus mixture_response(const Space *space, const Mixture *mixture, ArfResponse *response);

#endif
