#include "core/auto/mixture.h"

#include <math.h>

#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/call/tasks.h"
#include "core/math/vector.h"

enum { BISECTIONS = 44, FEWEST_FOLLOWED = 2 };

/* Of the allowed work, for the ordinary fits of all that are followed. */
static const double WORK_SHARE = 2.5;

/* The grid of the density leaves out this much at each end, and then adds a margin. */
static const double TAIL = 1e-3;
static const double MARGIN = 0.04;
static const double LEAST_MARGIN = 0.01;

static const double JUST = 1e-10;

/* Between nodes i and i + 1: the mean of the parabolas through them and either neighbour. Where
 * those bend too much to be trusted, it stays near the line. */
static double interpolate(const Nodes *nodes, int i, double d) {
    const Node *at = nodes->at + i;
    const double width = at[1].model.d - at[0].model.d;
    const double slope = (at[1].value - at[0].value) / width;
    double bend = 0;
    int sides = 0;
    for (int j = -1; j <= 2; j += 3) {
        if (i + j >= 0 && i + j < nodes->count) {
            bend += ((at[j].value - at[0].value) / (at[j].model.d - at[0].model.d) - slope) /
                    (at[j].model.d - at[1].model.d);
            sides++;
        }
    }
    const double rise = sides > 0 ? bend / sides * (d - at[0].model.d) * (d - at[1].model.d) : 0;
    return at[0].value + slope * (d - at[0].model.d) + fmin(rise, 1);
}

/* In units of the evidence `top`. */
static void integrate(Component *component, bool shifted, double top) {
    const Nodes *nodes = &component->nodes;
    vector_fill(component->masses, POINT_MASS_COUNT, 0);
    component->edges[0] = nodes->at[0].model.d;
    component->below[0] = nodes->count == 1 ? exp(nodes->at[0].value - top) : 0;
    int edge = 0;
    for (int i = 0; i + 1 < nodes->count; i++) {
        const double from = nodes->at[i].model.d;
        const double to = nodes->at[i + 1].model.d;
        const double width = (to - from) / CELLS_BY_NODE;
        for (int cell = 0; cell < CELLS_BY_NODE; cell++, edge++) {
            const double d = from + (cell + 0.5) * width;
            component->edges[edge + 1] = d + width / 2;
            component->below[edge + 1] =
                component->below[edge] +
                width * priors_density(d) * exp(interpolate(nodes, i, d) - top);
        }
        for (int d = 0; d < POINT_MASS_COUNT; d++) {
            if (from <= d && d <= to) {
                component->masses[d] =
                    priors_mass(&nodes->at[i + (d - from > to - d)].model, shifted, d) *
                    exp(interpolate(nodes, i, d) - top);
            }
        }
    }
    component->edge_count = edge + 1;
    component->weight = component->below[edge] + vector_sum(component->masses, POINT_MASS_COUNT);
}

/* In its place by weight. The lightest goes if there are too many. */
static void admit(Mixture *mixture, Component *component) {
    int place = mixture->count;
    for (; place > 0 && mixture->at[place - 1]->weight < component->weight; place--) {
        mixture->at[place] = mixture->at[place - 1];
    }
    mixture->at[place] = component;
    mixture->count += mixture->count < ARF_MAX_CANDIDATES;
}

static double total_weight(const Mixture *mixture) {
    double total = 0;
    for (int i = 0; i < mixture->count; i++) {
        total += mixture->at[i]->weight;
    }
    return total;
}

static void normalize(Mixture *mixture) {
    const double least = LEAST_WEIGHT * total_weight(mixture);
    while (mixture->count > 1 && mixture->at[mixture->count - 1]->weight < least) {
        mixture->count--;
    }
    const double total = total_weight(mixture);
    for (int i = 0; i < mixture->count; i++) {
        Component *component = mixture->at[i];
        component->weight /= total;
        vector_scale(1 / total, POINT_MASS_COUNT, component->masses);
        vector_scale(1 / total, (size_t)component->edge_count, component->below);
    }
}

/* A season that drifts slowly says nothing of the long run. */
static double difference_share(const ArfModel *model, size_t n) {
    if (model->seasonal_differences == 0) {
        return 0;
    }
    const double kept = -vector_sum(model->values + ARF_FIRST_SMA, (size_t)model->orders[ARF_SMA]);
    const double reach = (double)n * (1 - pow(clamp(kept, 0, 1), 1.0 / model->period));
    const double odds = pow(reach / SEEN_AS_DIFFERENCE, 6);
    return odds / (1 + odds);
}

typedef struct {
    const Exploration *exploration;
    const Candidate *candidates[MOST_FOLLOWED];
    Component *components;
} Following;

static ArfStatus follow(void *argument, size_t index, ArfError *error) {
    (void)error;
    const Following *following = argument;
    const Space *space = following->exploration->space;
    const double top = following->exploration->best->evidence;
    const Candidate *candidate = following->candidates[index];
    Component *component = &following->components[index];
    component->choices = candidate->choices;
    component->difference_share = difference_share(candidate->modes, space->series->n);
    const ArfStatus status = evidence_along_d(
        space, candidate, DENSITY_DEPTH - (top - candidate->evidence) / 2, &component->nodes);
    if (component->nodes.count < 2) {
        component->nodes.count = 1;
        component->nodes.at[0] = (Node){candidate->modes[0], candidate->evidence};
    }
    integrate(component, candidate_is_shifted(candidate), top);
    return status;
}

ArfStatus mixture_build(const Exploration *exploration, Mixture *mixture) {
    const Space *space = exploration->space;
    Following following = {exploration, .components = mixture->storage};
    bool taken[MAX_EVALUATED] = {false};
    size_t count = 0;
    size_t bytes = 0;
    for (double work = 0; count < MOST_FOLLOWED; count++) {
        const Candidate *candidate = explore_next_best(exploration, taken);
        if (!candidate || candidate->evidence < exploration->best->evidence - FOLLOWED_DEFICIT) {
            break;
        }
        work += space_work(space, candidate->choices);
        if (count >= FEWEST_FOLLOWED && work > WORK_SHARE * work_allowed(space->series->n)) {
            break;
        }
        following.candidates[count] = candidate;
        bytes = size_max(bytes, evidence_memory(space, candidate->choices));
    }
    mixture->count = 0;
    const ArfStatus status = tasks_run_within(space->control, count, space_at_once(space, 0, bytes),
                                              follow, &following, &(ArfError){0});
    for (Component *one = mixture->storage; status == ARF_OK && one < mixture->storage + count;
         one++) {
        if (one->weight > 0 && isfinite(one->weight)) {
            admit(mixture, one);
        }
    }
    normalize(mixture);
    return status;
}

/* The weight at d and below. */
static double component_below(const Component *component, double d) {
    const double *edges = component->edges;
    int low = 0;
    int high = component->edge_count - 1;
    double mass = d >= edges[high] ? component->below[high] : 0;
    if (d >= edges[0] && d < edges[high]) {
        while (high - low > 1) {
            const int middle = (low + high) / 2;
            if (edges[middle] <= d) {
                low = middle;
            } else {
                high = middle;
            }
        }
        const double share = (d - edges[low]) / (edges[high] - edges[low]);
        mass = component->below[low] + share * (component->below[high] - component->below[low]);
    }
    for (int i = 0; i < POINT_MASS_COUNT; i++) {
        mass += d >= i ? component->masses[i] : 0;
    }
    return mass;
}

/* Of the memory at frequency zero, or with `own` of the models' own d. */
static double below(Component *const *components, int count, bool own, double d) {
    double mass = 0;
    for (int i = 0; i < count; i++) {
        const double share = own ? 0 : components[i]->difference_share;
        mass += (1 - share) * component_below(components[i], d);
        mass += share > 0 ? share * component_below(components[i], d - 1) : 0;
    }
    return mass;
}

/* A quantile that falls on a point mass is exactly its d. */
static double quantile(Component *const *components, int count, bool own, double mass) {
    static const double SNAP = 1e-9;
    double low = ARF_LOWEST_D - 1;
    double high = ARF_LAST_BOUND + 1;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        if (below(components, count, own, middle) < mass) {
            low = middle;
        } else {
            high = middle;
        }
    }
    const double only = components[0]->edges[0] + round(high - components[0]->edges[0]);
    if (fabs(high - only) < SNAP) {
        return only;
    }
    return fabs(high - round(high)) < SNAP ? round(high) + 0.0 : high;
}

ArfModel component_quantile(const Component *component, double share) {
    const Nodes *nodes = &component->nodes;
    Component *const alone[] = {(Component *)component};
    const double d = quantile(alone, 1, true, share * component->weight);
    int i = 0;
    while (i + 2 < nodes->count && nodes->at[i + 1].model.d < d) {
        i++;
    }
    const ArfModel *left = &nodes->at[i].model;
    const ArfModel *right = nodes->count > 1 ? &nodes->at[i + 1].model : left;
    const double part = right == left ? 0 : clamp((d - left->d) / (right->d - left->d), 0, 1);
    ArfModel model = part < 0.5 ? *left : *right;
    /* Up to order 2, a mean of admissible polynomials is admissible. */
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        if (arf_block_size(&model, arf_slot_block(slot)) <= 2) {
            model.values[slot] =
                left->values[slot] + part * (right->values[slot] - left->values[slot]);
        }
    }
    return model;
}

ArfEstimate components_memory(Component *const *components, int count, double level) {
    double weight = 0;
    for (int i = 0; i < count; i++) {
        weight += components[i]->weight;
    }
    return (ArfEstimate){
        quantile(components, count, false, weight / 2), NAN,
        quantile(components, count, false, weight * (1 - level) / 2),
        quantile(components, count, false, weight * fmin((1 + level) / 2, 1 - JUST))};
}

static void report_density(const Mixture *mixture, ArfAuto *result) {
    double from = quantile(mixture->at, mixture->count, false, TAIL);
    double to = quantile(mixture->at, mixture->count, false, 1 - TAIL);
    const double margin = fmax(MARGIN * (to - from), LEAST_MARGIN);
    const double step = (to - from + 2 * margin) / (ARF_DENSITY_POINTS - 1);
    from -= margin;
    double before = below(mixture->at, mixture->count, false, from - step / 2);
    result->points = ARF_DENSITY_POINTS;
    for (size_t i = 0; i < result->points; i++) {
        result->d[i] = from + (double)i * step;
        const double after = below(mixture->at, mixture->count, false, result->d[i] + step / 2);
        result->density[i] = fmax(after - before, 0) / step;
        before = after;
    }
    const double ends = (result->density[0] + result->density[result->points - 1]) / 2;
    vector_scale(1 / (step * (vector_sum(result->density, result->points) - ends)), result->points,
                 result->density);
}

void mixture_report(const Mixture *mixture, double level, ArfAuto *result) {

    Component *const *at = mixture->at;
    const int count = mixture->count;
    const ArfEstimate d = components_memory(at, count, level);
    result->estimate = d.estimate;
    result->lower = d.lower;
    result->upper = d.upper;
    result->at_zero = result->at_one = 0;
    for (int i = 0; i < count; i++) {
        const double share = at[i]->difference_share;
        result->at_zero += (1 - share) * at[i]->masses[0];
        result->at_one += (1 - share) * at[i]->masses[1] + share * at[i]->masses[0];
    }
    result->probabilities[ARF_TEST_LONG_MEMORY] = clamp(below(at, count, false, 0), 0, 1);
    result->probabilities[ARF_TEST_STATIONARY] =
        clamp(1 - below(at, count, false, 0.5 - JUST), 0, 1);
    result->probabilities[ARF_TEST_MEAN_REVERTING] =
        clamp(1 - below(at, count, false, 1 - JUST), 0, 1);
    if (at[0]->nodes.count > 1) {
        report_density(mixture, result);
    }
}
