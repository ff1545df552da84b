#include "core/inference/branches.h"

#include <math.h>
#include <stdlib.h>

#include "core/estimate/newton.h"

enum {
    MAX_BRANCHES = 48,
    KEPT = 24, /* Points of each branch. */
    SUPPORTS = 6,
    RIVALS = 5, /* The most branches that are followed at one d, or started there. */
    MAX_ANCHORS = 128,
    N = ARF_MAX_PARAMETERS
};

/* The global search is repeated at `anchors` this far apart in d, and starts a branch at each
 * maximum that comes this near the highest. To be missed between them, a branch would have to bend
 * more sharply than d alone does in 700 values. */
static const double ANCHOR_SPACING = 0.1;
static const double RIVAL_DEPTH = 1.5;
/* A branch is followed this far from its nearest point; one that holds a mode, this far. */
static const double REACH = 0.2;
static const double MODE_REACH = 0.5;
/* A maximum that lies this far from its prediction, in some coordinate, is on another branch. */
static const double STRAY = 0.3;
/* The least doubt about a predicted value. */
static const double LEAST_DOUBT = 0.02;
/* Two maxima are alike within this in each coordinate, and this more for each unit of d. */
static const double ALIKE = 0.1;
static const double ALIKE_BY_D = 2;

typedef struct {
    double from, to; /* It ran into another branch outside these. */
    double reach;
    size_t count;
    Point x[KEPT];
    double values[KEPT];
    Matrix curvature; /* At the point that was found last. */
} Branch;

typedef struct {
    size_t target;
    Branch *branch;
    Point x;
    double value, doubt;
} Prediction;

struct Branches {
    Estimation *estimation;
    Reparam reparam; /* With d held. */
    double tolerance;
    size_t count, anchor_count;
    double anchors[MAX_ANCHORS];
    Prediction queue[BRANCHES_AT_ONCE * RIVALS];
    Bfgs runs[BRANCHES_AT_ONCE * RIVALS];
    Branch at[MAX_BRANCHES];
};

/* When there is no room, the point that is nearest to the new one makes way. */
static void add_point(const Branches *branches, const Mode *mode, Branch *branch) {
    size_t place = branch->count;
    for (size_t i = 0; branch->count == KEPT && i < KEPT; i++) {
        place =
            i == 0 || fabs(branch->x[i][0] - mode->x[0]) < fabs(branch->x[place][0] - mode->x[0])
                ? i
                : place;
    }
    branch->count += branch->count < KEPT;
    vector_copy(mode->x, N, branch->x[place]);
    branch->values[place] = mode->value;
    matrix_copy(branches->reparam.dimension, &mode->curvature, &branch->curvature);
}

/* When there is no room, the branch that is furthest away makes way. */
static void add_branch(Branches *branches, const Mode *mode, double reach) {
    size_t place = branches->count;
    for (size_t i = 0; branches->count == MAX_BRANCHES && i < MAX_BRANCHES; i++) {
        place = i == 0 || fabs(branches->at[i].x[0][0] - mode->x[0]) >
                              fabs(branches->at[place].x[0][0] - mode->x[0])
                    ? i
                    : place;
    }
    branches->count += branches->count < MAX_BRANCHES;
    Branch *branch = &branches->at[place];
    branch->from = -INFINITY;
    branch->to = INFINITY;
    branch->reach = reach;
    branch->count = 0;
    add_point(branches, mode, branch);
}

Branches *branches_new(Estimation *estimation) {
    Branches *branches = malloc(sizeof *branches);
    if (branches) {
        branches->estimation = estimation;
        branches->reparam = estimation->reparam;
        branches->reparam.d_held = true;
        branches->count = branches->anchor_count = 0;
        for (int i = 0; i < estimation->modes->count; i++) {
            add_branch(branches, &estimation->modes->at[i], i < RIVALS ? MODE_REACH : REACH);
        }
        /* The search that found the estimate covered its own d. */
        branches->anchors[branches->anchor_count++] = estimation->modes->at[0].x[0];
    }
    return branches;
}

/* The nearest points that are well apart in d, nearest first. Returns their number. */
static int find_supports(const Branch *branch, double d, size_t *supports) {
    for (int found = 0; found < SUPPORTS; found++) {
        size_t nearest = KEPT;
        for (size_t i = 0; i < branch->count; i++) {
            const double distance = fabs(branch->x[i][0] - d);
            bool usable = nearest == KEPT || distance < fabs(branch->x[nearest][0] - d);
            for (int j = 0; usable && j < found; j++) {
                usable = fabs(branch->x[i][0] - branch->x[supports[j]][0]) > distance / 6 + 1e-9;
            }
            nearest = usable ? i : nearest;
        }
        if (nearest == KEPT) {
            return found;
        }
        supports[found] = nearest;
    }
    return SUPPORTS;
}

/* Lagrange's polynomial through the supports. Returns its value, and writes its point. */
static double interpolate(const Branch *branch, const size_t *supports, int count, size_t dimension,
                          double *x) {
    const double d = x[0];
    double value = 0;
    vector_fill(x + 1, dimension - 1, 0);
    for (int j = 0; j < count; j++) {
        double weight = 1;
        for (int k = 0; k < count; k++) {
            const double other = branch->x[supports[k]][0];
            weight *= k == j ? 1 : (d - other) / (branch->x[supports[j]][0] - other);
        }
        vector_add(weight, branch->x[supports[j]] + 1, dimension - 1, x + 1);
        value += weight * branch->values[supports[j]];
    }
    return value;
}

/* From a lone point, the information gives the branch's direction. */
static void follow_tangent(const Branches *branches, const double *from, double *x) {
    const Reparam *reparam = &branches->reparam;
    Matrix information;
    search_information(branches->estimation->search, reparam, from, &information);
    bool held[N];
    for (int i = 0; i < reparam->dimension; i++) {
        held[i] = reparam_at_bound(reparam, from, i);
    }
    Point tangent;
    if (mode_tangent(reparam, &information, held, tangent, &(double){0})) {
        for (int i = 1; i < reparam->dimension; i++) {
            x[i] = from[i] + tangent[i] * (x[0] - from[0]);
        }
    }
}

/* False if the branch does not reach d.  */
static bool predict(const Branches *branches, Branch *branch, double d, Prediction *prediction) {
    const Reparam *reparam = &branches->reparam;
    const size_t dimension = (size_t)reparam->dimension;
    size_t supports[SUPPORTS];
    const int count = d > branch->from && d < branch->to ? find_supports(branch, d, supports) : 0;
    if (count == 0 || fabs(branch->x[supports[0]][0] - d) > branch->reach) {
        return false;
    }
    const double *nearest = branch->x[supports[0]];
    double *x = prediction->x;
    x[0] = d;
    const double rougher =
        count > 2 ? interpolate(branch, supports, count - 1, dimension, x) : INFINITY;
    prediction->branch = branch;
    prediction->value = interpolate(branch, supports, count, dimension, x);
    prediction->doubt = LEAST_DOUBT + 2 * fabs(prediction->value - rougher);
    if (count == 1) {
        follow_tangent(branches, nearest, x);
    }
    for (size_t i = 1; i < dimension; i++) {
        const double moved = clamp(x[i], nearest[i] - 2 * STRAY, nearest[i] + 2 * STRAY);
        x[i] = reparam_at_bound(reparam, nearest, (int)i)
                   ? nearest[i]
                   : clamp(moved, reparam->lower[i], reparam->upper[i]);
    }
    ArfModel model;
    if (!reparam_model(reparam, x, &model)) {
        vector_copy(nearest + 1, dimension - 1, x + 1);
    }
    return true;
}

/* Queues the branches that could be highest at d, the likeliest first. Returns their number. */
static size_t queue_branches(Branches *branches, size_t target, double d, Prediction *queue) {
    Prediction all[MAX_BRANCHES];
    size_t count = 0;
    double floor = -INFINITY;
    for (size_t i = 0; i < branches->count; i++) {
        if (predict(branches, &branches->at[i], d, &all[count])) {
            all[count].target = target;
            floor = fmax(floor, all[count].value - all[count].doubt);
            count++;
        }
    }
    size_t queued = 0;
    while (queued < RIVALS && count > 0) {
        size_t top = 0;
        for (size_t i = 1; i < count; i++) {
            top = all[i].value > all[top].value ? i : top;
        }
        if (all[top].value + all[top].doubt >= floor) {
            queue[queued++] = all[top];
        }
        all[top] = all[--count];
    }
    return queued;
}

/* Runs the queue's local searches, side by side. Those at one d share a floor. */
static void run_queue(Branches *branches, size_t count, double *highest) {
    const Maximand maximand = search_maximand(branches->estimation->search, &branches->reparam);
    Bfgs *running[BFGS_MAX_TOGETHER];
    int active = 0;
    for (size_t next = 0; next < count || active > 0;) {
        for (; active < BFGS_MAX_TOGETHER && next < count; next++) {
            Bfgs *run = running[active++] = &branches->runs[next];
            vector_copy(branches->queue[next].x, N, run->mode.x);
            matrix_copy(branches->reparam.dimension, &branches->queue[next].branch->curvature,
                        &run->mode.curvature);
            bfgs_start(&branches->reparam, (StoppingRules){branches->tolerance, -INFINITY, NULL},
                       run);
        }
        for (int i = 0; i < active; i++) {
            running[i]->rules.floor = highest[branches->queue[running[i] - branches->runs].target];
        }
        bfgs_step(&maximand, running, active);
        for (int i = active - 1; i >= 0; i--) {
            Bfgs *run = running[i];
            double *top = &highest[branches->queue[run - branches->runs].target];
            const double arrived = run->mode.value;
            if (run->status == BFGS_ARRIVED && newton_try_circle(&maximand, &run->mode)) {
                bfgs_start(&branches->reparam, run->rules, run);
            } else if (run->status == BFGS_ARRIVED && run->mode.value == arrived) {
                bfgs_extrapolate(&branches->reparam, run);
            }
            *top = fmax(*top, run->mode.value);
            running[i] = run->status == BFGS_RUNNING ? run : running[--active];
        }
    }
}

static double distance(int dimension, const double *x, const double *y) {
    double longest = 0;
    for (int i = 0; i < dimension; i++) {
        longest = fmax(longest, fabs(x[i] - y[i]));
    }
    return longest;
}

/* Files the results of the queue from `first` to before `end`, which are at one d, and lists them.
 */
static void record(Branches *branches, size_t first, size_t end, Modes *modes) {
    const int dimension = branches->reparam.dimension;
    modes->count = 0;
    for (size_t i = first; i < end; i++) {
        const Mode *mode = &branches->runs[i].mode;
        const Prediction *prediction = &branches->queue[i];
        Branch *branch = prediction->branch;
        if (!isfinite(mode->value)) {
            continue;
        }
        const int before = modes->count;
        modes_add(modes, dimension, mode);
        const bool merged = modes->count == before;
        if (merged || (branch->count > 2 && distance(dimension, mode->x, prediction->x) > STRAY)) {
            if (mode->x[0] < branch->x[0][0]) {
                branch->from = mode->x[0];
            } else {
                branch->to = mode->x[0];
            }
            if (!merged) {
                add_branch(branches, mode, REACH);
            }
        } else {
            add_point(branches, mode, branch);
        }
    }
}

/* Looks for maxima at d beside those in `modes`, and starts a branch at each. */
static void search_globally(Branches *branches, double d, Modes *modes) {
    double known[RIVALS];
    const int known_count = modes->count;
    for (int i = 0; i < known_count; i++) {
        known[i] = modes->at[i].value;
    }
    Reparam slice = branches->reparam;
    slice.lower[0] = slice.upper[0] = d;
    search_run(branches->estimation->search,
               (SearchOptions){&slice, NULL, RIVAL_DEPTH, branches->tolerance / 4, .seeded = true},
               modes);
    for (int i = 0;
         i < modes->count && i < RIVALS && modes->at[i].value > modes->at[0].value - RIVAL_DEPTH;
         i++) {
        bool is_new = true;
        for (int j = 0; j < known_count; j++) {
            is_new = is_new && fabs(modes->at[i].value - known[j]) > 10 * branches->tolerance;
        }
        if (is_new) {
            add_branch(branches, &modes->at[i], REACH);
        }
    }
}

/* Works on the values of d whose indexes are listed. */
static void follow(Branches *branches, const double *d, const size_t *indexes, size_t count,
                   bool anchors, Mode *best) {
    size_t starts[BRANCHES_AT_ONCE + 1] = {0};
    double highest[BRANCHES_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        starts[i + 1] =
            starts[i] + queue_branches(branches, i, d[indexes[i]], branches->queue + starts[i]);
        highest[i] = -INFINITY;
    }
    run_queue(branches, starts[count], highest);
    Modes *modes = branches->estimation->scratch;
    for (size_t i = 0; i < count; i++) {
        record(branches, starts[i], starts[i + 1], modes);
        if (anchors || modes->count == 0) {
            search_globally(branches, d[indexes[i]], modes);
        }
        best[indexes[i]].value = -INFINITY;
        if (modes->count > 0) {
            mode_copy(branches->reparam.dimension, &modes->at[0], &best[indexes[i]]);
        }
    }
}

/* Makes d an anchor if it needs to be one: if no other is near, or it lies beyond the near ones. */
static bool take_anchor(Branches *branches, double d) {
    double gaps[2] = {INFINITY, INFINITY};
    for (size_t i = 0; i < branches->anchor_count; i++) {
        const double offset = d - branches->anchors[i];
        gaps[offset > 0] = fmin(gaps[offset > 0], fabs(offset));
    }
    const bool covered =
        gaps[0] + gaps[1] < 1.5 * ANCHOR_SPACING || fmin(gaps[0], gaps[1]) < ANCHOR_SPACING / 2;
    if (!covered && branches->anchor_count < MAX_ANCHORS) {
        branches->anchors[branches->anchor_count++] = d;
    }
    return !covered;
}

void branches_maximize(Branches *branches, const double *d, size_t count, double tolerance,
                       Mode *best) {
    branches->tolerance = tolerance;
    size_t indexes[2][BRANCHES_AT_ONCE] = {0};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const bool anchor = take_anchor(branches, d[i]);
        indexes[anchor][counts[anchor]++] = i;
    }
    follow(branches, d, indexes[1], counts[1], true, best);
    follow(branches, d, indexes[0], counts[0], false, best);
}

bool branches_improve(Branches *branches, const ArfModel *neighbour, ArfModel *model,
                      double *value) {
    const Reparam *reparam = &branches->reparam;
    Prediction *start = branches->queue;
    Point x;
    reparam_point(reparam, neighbour, start->x);
    reparam_point(reparam, model, x);
    start->x[0] = x[0] = model->d;
    if (distance(reparam->dimension, start->x, x) <
        ALIKE + ALIKE_BY_D * fabs(model->d - neighbour->d)) {
        return false;
    }
    Branch lone;
    search_information(branches->estimation->search, reparam, start->x, &lone.curvature);
    start->branch = &lone;
    start->target = 0;
    double highest = *value;
    run_queue(branches, 1, &highest);
    start->branch = NULL;
    if (!(highest > *value + 10 * branches->tolerance)) {
        return false;
    }
    add_branch(branches, &branches->runs->mode, REACH);
    reparam_model(reparam, branches->runs->mode.x, model);
    *value = highest;
    return true;
}
