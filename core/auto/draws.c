#include "core/auto/draws.h"

#include <math.h>

#include "core/math/vector.h"

enum { FEWEST_DRAWS = 3, MOST_DRAWS = MAX_DRAWS - ARF_MAX_CANDIDATES };

/* A long series has a narrow posterior, and its regressions are dear. So many values share the
 * draws.
 */
static const double DRAWN_VALUES = 40000;

size_t draws_choose(Space *space, const Mixture *mixture, Draw draws[MAX_DRAWS]) {
    const double budget = clamp(DRAWN_VALUES / (double)space->series->n, FEWEST_DRAWS, MOST_DRAWS);
    if (!space->forecasting) {
        data_free(&space->data);
        space->forecasting = true;
    }
    size_t count = 0;
    for (int c = 0; c < mixture->count; c++) {
        const Component *component = mixture->at[c];
        const int quantiles = (int)fmax(floor(budget * component->weight), 1);
        for (int i = 0; i < quantiles; i++) {
            const ArfModel model = component_quantile(component, (i + 0.5) / quantiles);
            if (i == 0 || model.d != draws[count - 1].model.d) {
                draws[count++] = (Draw){component, model, 0};
            }
            draws[count - 1].weight += component->weight / quantiles;
        }
    }
    return count;
}
