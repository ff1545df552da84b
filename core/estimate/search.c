/* A fixed design of starts is maximised on the binned likelihood, which costs next to nothing. The
 * binned likelihood's modes and the warm starts are then maximised on the objective, the most
 * promising first, so that the others can stop early. Last come the aliases of the best model,
 * since within a few 1 / n of the unit circle the binned likelihood is blind, and points along its
 * ridge. Where the objective has coarse values, all this runs on those, and the maxima are then
 * refined. */
#include "core/estimate/search.h"

#include <math.h>
#include <stdlib.h>

#include "core/estimate/newton.h"
#include "core/estimate/scan.h"
#include "core/estimate/starts.h"
#include "core/estimate/univariate.h"
#include "core/math/vector.h"

enum { MAX_STARTS = 128, RESTARTS = 8, RIDGE_STRIDES = 2, ALIAS_ROUNDS = 3 };

/* A start is dropped without a local search only if the objective and the binned likelihood agree
 * that it is lower by this much. */
static const double DROPPED_START_DEPTH = 30;
/* A search on the sine basis's coarse values stops at this share of their greatest error, or it
 * would follow that. The coarse rule's error is smooth, and needs no such allowance. */
static const double COARSE_TOLERANCE = 0.01;
/* Coarse values may be rounded as those of so many observations are. */
static const double COARSE_SIZE = 4e6;
/* Roots that cancel make one spectrum into a whole line of the binned likelihood's modes, all this
 * level. */
static const double SAME_VALUE = 2e-3;
/* High orders have hundreds of modes. No new local search starts after this many evaluations in a
 * round.
 */
enum { THOROUGH_EFFORT = 3000, LIGHT_EFFORT = 200 };
/* Modes of one value are one line of them if their d is as near as this. */
static const double SAME_D = 0.02;
/* The exact likelihood has a pole at the bound, and a search from there would only double its
 * distance with each step. */
static const double POLE_GAP = 0.01;
/* A ridge is tried at steps of this in d, while it stays within this depth of what is of interest.
 */
static const double RIDGE_STRIDE = 0.4;
static const double RIDGE_DEPTH = 1.5;
/* How far below a half-integer the piece of SCSS before it ends. */
static const double JUMP_GAP = 1e-9;

struct Search {
    Objective *objective;
    BinnedWhittle binned;
    Modes spare;
    int start_count;
    Point points[MAX_STARTS];
    double values[MAX_STARTS];
    /* Below the best of the binned likelihood, for a start that is a mode of that; or NaN. */
    double binned_depths[MAX_STARTS];
    Bfgs runs[BFGS_MAX_TOGETHER];
};

void warm_starts_add(WarmStarts *warm, const ArfModel *model) {
    if (warm->count < MAX_WARM_STARTS) {
        warm->models[warm->count++] = *model;
    }
}

ArfStatus search_new(Objective *objective, const ArfModel *model, Search **search) {
    *search = malloc(sizeof **search);
    if (!*search) {
        return ARF_NO_MEMORY;
    }
    (*search)->objective = objective;
    return binned_init(&(*search)->binned, objective, model);
}

void search_free(Search *search) {
    if (search) {
        binned_free(&search->binned);
        free(search);
    }
}

double search_guess(const Search *search) {
    return search->binned.guess;
}

/* The sum of squares is, but for end effects, a positive mixture of exponentials in d. Its
 * logarithm is therefore convex. */
bool search_is_unimodal(const Search *search, const Reparam *reparam) {
    return search->objective->traits->exact && !search->objective->layered && reparam->d_free &&
           reparam->dimension == 1;
}

Reparam search_piece(const Search *search, const Reparam *reparam, double d) {
    Reparam piece = *reparam;
    if (search->objective->traits->jumps && reparam_moves_d(reparam)) {
        piece.lower[0] = fmax(reparam->lower[0], floor(d + 0.5) - 0.5);
        piece.upper[0] = fmin(reparam->upper[0], floor(d + 0.5) + 0.5 - JUMP_GAP);
    }
    return piece;
}

bool search_covariance(Search *search, const Reparam *reparam, const Mode *mode,
                       Matrix *covariance) {
    Reparam piece = search_piece(search, reparam, mode->x[0]);
    const BlockMap *noise = &piece.blocks[ARF_NOISE];
    if (noise->count == 0 || mode->x[noise->first] > 0) {
        return mode_covariance(&piece, mode, covariance);
    }
    /* The likelihood still rises at that bound, so the expected information stands for its Hessian.
     */
    Mode expected;
    mode_copy(piece.dimension, mode, &expected);
    piece.lower[noise->first] = -INFINITY;
    binned_information(&search->binned, reparam, mode->x, &expected.curvature);
    return mode_covariance(&piece, &expected, covariance);
}

static void objective_likelihoods(void *context, const ArfModel *models, size_t count,
                                  double *values) {
    objective_values(context, models, count, values);
}

static void coarse_likelihoods(void *context, const ArfModel *models, size_t count,
                               double *values) {
    objective_coarse_values(context, models, count, values);
}

Maximand search_coarse_maximand(Search *search, const Reparam *reparam) {
    const bool coarse = search->objective->sine != NULL;
    return (Maximand){coarse_likelihoods, NULL, search->objective, reparam,
                      fmax(search->binned.size, coarse ? COARSE_SIZE : 0)};
}

Maximand search_maximand(Search *search, const Reparam *reparam) {
    return (Maximand){objective_likelihoods, NULL, search->objective, reparam, search->binned.size};
}

void search_information(Search *search, const Reparam *reparam, const double *x,
                        Matrix *information) {
    binned_information(&search->binned, reparam, x, information);
}

/* Where a local search has ended at a jump of SCSS, steps across if the other side is higher. */
static bool cross_jump(Search *search, const Reparam *reparam, const Reparam *piece, Mode *mode) {
    if (!reparam_moves_d(reparam) || reparam_at_bound(reparam, mode->x, 0) ||
        !reparam_at_bound(piece, mode->x, 0)) {
        return false;
    }
    const Maximand maximand = search_maximand(search, reparam);
    const double here = mode->x[0];
    mode->x[0] = here == piece->lower[0] ? here - JUMP_GAP : floor(here + 0.5) + 0.5;
    const double value = maximand_at(&maximand, mode->x);
    const bool higher = value > mode->value;
    mode->value = higher ? value : mode->value;
    mode->x[0] = higher ? mode->x[0] : here;
    return higher;
}

static void propose(Search *search, const Reparam *reparam, const ArfModel *model,
                    double binned_depth) {
    if (search->start_count < MAX_STARTS) {
        search->binned_depths[search->start_count] = binned_depth;
        ArfModel start = *model;
        if (search->objective->traits->exact) {
            start.d = fmin(start.d, search->objective->m + 0.5 - POLE_GAP);
        }
        reparam_point(reparam, &start, search->points[search->start_count++]);
    }
}

static bool is_attracted(int dimension, const Modes *modes, const double *x) {
    for (int i = 0; i < modes->count; i++) {
        if (mode_attracts(dimension, &modes->at[i], x)) {
            return true;
        }
    }
    return false;
}

static size_t lanes_each(const Reparam *reparam) {
    return (size_t)(reparam->dimension + 1 - reparam->d_held);
}

/* Evaluates the starts, and lists those that have a value, highest first. Returns their number.
 */
static int rank_starts(Search *search, const Reparam *reparam, const Modes *modes, int *order) {
    const Maximand maximand = search_coarse_maximand(search, reparam);
    double *values = search->values;
    for (int i = search->start_count - 1; i >= 0; i--) {
        if (is_attracted(reparam->dimension, modes, search->points[i])) {
            const int last = --search->start_count;
            vector_copy(search->points[last], ARF_MAX_PARAMETERS, search->points[i]);
            search->binned_depths[i] = search->binned_depths[last];
        }
    }
    /* If one pass can take a step from them all, their values can wait for that. */
    const size_t count_all = (size_t)search->start_count;
    const bool ranked = count_all * lanes_each(reparam) > search->objective->width &&
                        (count_all > 1 || modes->count > 0);
    vector_fill(values, count_all, NAN);
    if (ranked) {
        maximand_values(&maximand, search->points, count_all, values);
    }
    int count = 0;
    for (int i = 0; i < search->start_count; i++) {
        if (!isinf(values[i])) {
            int place = count++;
            for (; place > 0 && values[order[place - 1]] < values[i]; place--) {
                order[place] = order[place - 1];
            }
            order[place] = i;
        }
    }
    search->start_count = 0;
    return count;
}

/* The local searches that are under way. */
typedef struct {
    int count;
    Bfgs *running[BFGS_MAX_TOGETHER];
    int restarts[BFGS_MAX_TOGETHER]; /* By their place in the Search. */
    double best;                     /* The highest value so far. */
    bool coarse;
} Runs;

static Runs runs_new(Search *search, bool coarse, double best) {
    Runs runs = {.best = best, .coarse = coarse};
    for (int i = 0; i < BFGS_MAX_TOGETHER; i++) {
        runs.running[i] = &search->runs[i];
    }
    return runs;
}

static Bfgs *take_run(const Search *search, Runs *runs) {
    Bfgs *run = runs->running[runs->count++];
    runs->restarts[run - search->runs] = 0;
    return run;
}

/* Whether a search from x would only follow a higher one, or end at a known mode. */
static bool is_covered(int dimension, const Runs *runs, const Modes *modes, const double *x,
                       double value) {
    for (int i = 0; i < runs->count + modes->count; i++) {
        const Mode *other = i < runs->count ? &runs->running[i]->mode : &modes->at[i - runs->count];
        if (other->x != x && other->value >= value && mode_attracts(dimension, other, x)) {
            return true;
        }
    }
    return false;
}

static void start_run(Search *search, SearchOptions options, int index, const Modes *modes,
                      Runs *runs) {
    const int dimension = options.reparam->dimension;
    const double *x = search->points[index];
    const double value = search->values[index];
    const double depth = runs->best - value;
    if (depth >
            options.depth + DROPPED_START_DEPTH + 3 * fabs(depth - search->binned_depths[index]) ||
        is_covered(dimension, runs, modes, x, value)) {
        return;
    }
    Bfgs *run = take_run(search, runs);
    vector_copy(x, ARF_MAX_PARAMETERS, run->mode.x);
    run->mode.value = value;
    binned_information(&search->binned, options.reparam, x, &run->mode.curvature);
    const double roughness =
        search->objective->sine ? objective_coarse_error(search->objective) : 0;
    const double tolerance = fmax(options.tolerance, COARSE_TOLERANCE * roughness);
    bfgs_start(options.reparam, (StoppingRules){tolerance, -INFINITY, modes}, run);
}

/* A search that has arrived goes on if it can leave the unit circle, or cross a jump. */
static void conclude(Search *search, const Reparam *reparam, const Maximand *maximand, Bfgs *run,
                     Runs *runs, Modes *modes) {
    if (((!reparam->with_prior && newton_try_circle(maximand, &run->mode)) ||
         cross_jump(search, reparam, maximand->reparam, &run->mode)) &&
        ++runs->restarts[run - search->runs] < RESTARTS) {
        bfgs_start(reparam, run->rules, run);
    } else {
        run->mode.coarse = runs->coarse;
        modes_add(modes, reparam->dimension, &run->mode);
    }
}

static void step_runs(Search *search, SearchOptions options, Runs *runs, Modes *modes) {
    const int dimension = options.reparam->dimension;
    Reparam piece;
    if (search->objective->traits->jumps) {
        piece = search_piece(search, options.reparam, runs->running[0]->mode.x[0]);
    }
    const Maximand maximand = (runs->coarse ? search_coarse_maximand : search_maximand)(
        search, search->objective->traits->jumps ? &piece : options.reparam);
    for (int i = 0; i < runs->count; i++) {
        runs->running[i]->rules.floor = runs->best - options.depth;
    }
    bfgs_step(&maximand, runs->running, runs->count);
    for (int i = runs->count - 1; i >= 0; i--) {
        Bfgs *run = runs->running[i];
        if (run->status == BFGS_ARRIVED) {
            conclude(search, options.reparam, &maximand, run, runs, modes);
        }
        runs->best = fmax(runs->best, run->mode.value);
        if (run->status != BFGS_RUNNING ||
            is_covered(dimension, runs, modes, run->mode.x, run->mode.value)) {
            runs->running[i] = runs->running[--runs->count];
            runs->running[runs->count] = run;
        }
    }
}

/* As many local searches as fill one pass of the objective, or two if that leaves fewer lanes idle.
 */
static int side_by_side(size_t width, const Reparam *reparam) {
    const size_t each = lanes_each(reparam);
    const size_t passes = 2 * width / each > 2 * (width / each) ? 2 : 1;
    return width == 1 ? 1 : (int)size_min(size_max(passes * width / each, 1), BFGS_MAX_TOGETHER);
}

static void maximize_starts(Search *search, SearchOptions options, Modes *modes) {
    const Objective *objective = search->objective;
    const long limit = objective->evaluations + (options.thorough ? THOROUGH_EFFORT : LIGHT_EFFORT);
    const int together = side_by_side(objective->width, options.reparam);
    int order[MAX_STARTS];
    const int count = rank_starts(search, options.reparam, modes, order);
    const double known = modes->count > 0 ? modes->at[0].value : -INFINITY;
    Runs runs = runs_new(search, objective_coarse_error(objective) > 0,
                         count > 1 ? fmax(known, search->values[order[0]]) : known);
    for (int next = 0;;) {
        while (runs.count < together && next < count && objective->evaluations < limit) {
            start_run(search, options, order[next++], modes, &runs);
        }
        if (runs.count == 0) {
            return;
        }
        step_runs(search, options, &runs, modes);
    }
}

static void propose_binned_modes(Search *search, SearchOptions options) {
    Modes *modes = &search->spare;
    modes->count = 0;
    scan_modes(&search->binned, options, search->objective->control, modes);
    ArfModel last = {.d = NAN};
    double last_value = NAN;
    for (int i = 0; i < modes->count; i++) {
        ArfModel model;
        reparam_model(options.reparam, modes->at[i].x, &model);
        /* A seeded search only checks one that has been made, and trusts a wide margin. */
        const double depth = modes->at[0].value - modes->at[i].value;
        if (options.seeded && depth > options.depth + DROPPED_START_DEPTH) {
            return;
        }
        if (!(last_value - modes->at[i].value < SAME_VALUE && fabs(model.d - last.d) < SAME_D)) {
            propose(search, options.reparam, &model, depth);
            last = model;
            last_value = modes->at[i].value;
        }
    }
}

/* The approximate methods, and errors that are not plain, can peak far from the binned likelihood,
 * and SCSS has a piece for each whole d. */
static void propose_along_d(Search *search, const Reparam *reparam) {
    /* Wild values draw the normal likelihood towards d = 0, so the true peak is seldom far below.
     */
    const double lowest = search->objective->layered
                              ? fmin(search->binned.guess, reparam->upper[0]) - 0.25
                              : -INFINITY;
    const int first = (int)floor(2 * fmax(reparam->lower[0], lowest));
    for (int half = first; half < 2 * reparam->upper[0]; half++) {
        ArfModel model = {.d = half / 2.0 + 0.25};
        if (search->binned.count > 0) {
            scan_fit_arma(&search->binned, reparam, search->objective->longest, &model);
        }
        propose(search, reparam, &model, NAN);
    }
}

/* On a long, level ridge the objective can have a second mode where the binned likelihood has none.
 */
static void propose_along_ridge(Search *search, SearchOptions options, const Mode *best) {
    const Maximand binned = scan_maximand(&search->binned, options.reparam);
    const double lowest = maximand_at(&binned, best->x) - options.depth - RIDGE_DEPTH;
    for (int side = -1; side <= 1; side += 2) {
        ArfModel model;
        reparam_model(options.reparam, best->x, &model);
        for (int stride = 0; stride < RIDGE_STRIDES; stride++) {
            model.d += side * RIDGE_STRIDE;
            if (scan_fit_arma(&search->binned, options.reparam, search->objective->longest,
                              &model) < lowest) {
                break;
            }
            propose(search, options.reparam, &model, NAN);
        }
    }
}

static void propose_aliases(Search *search, SearchOptions options, const Mode *best) {
    const Maximand binned = scan_maximand(&search->binned, options.reparam);
    const double top = maximand_at(&binned, best->x);
    ArfModel model;
    reparam_model(options.reparam, best->x, &model);
    for (int i = 0; i < ALIAS_COUNT - !options.thorough; i++) {
        ArfModel alias;
        if (!starts_alias(options.reparam, &model, i, search->objective->longest, &alias)) {
            continue;
        }
        Mode mode;
        reparam_point(options.reparam, &alias, mode.x);
        if (reparam_moves_d(options.reparam)) {
            scan_fit_d(&search->binned, options.reparam, mode.x);
        }
        /* Further down, the binned likelihood sees well enough that its own modes have covered this
         * one. */
        if (top - maximand_at(&binned, mode.x) < options.depth + DROPPED_START_DEPTH) {
            reparam_model(options.reparam, mode.x, &alias);
            propose(search, options.reparam, &alias, NAN);
        }
    }
}

/* An alias that wins has aliases of its own, so this repeats while the best mode rises. */
static void search_around_best(Search *search, SearchOptions options, Modes *modes) {
    const Mode *best = &modes->at[0];
    const int rounds = options.thorough ? ALIAS_ROUNDS : 1;
    double reached = -INFINITY;
    for (int round = 0; round < rounds && best->value > reached + SAME_VALUE; round++) {
        reached = best->value;
        propose_aliases(search, options, best);
        if (options.reparam->d_free && options.thorough) {
            propose_along_ridge(search, options, best);
        }
        maximize_starts(search, options, modes);
    }
}

/* Takes the maxima of coarse values that are of interest on to those of the objective. */
static void refine(Search *search, SearchOptions options, Modes *modes) {
    const int dimension = options.reparam->dimension;
    const double lowest = options.thorough ? -INFINITY : modes->at[0].value - options.depth - 1;
    Modes *before = &search->spare;
    before->count = 0;
    for (int i = modes->count - 1; i >= 0; i--) {
        if (modes->at[i].coarse && modes->at[i].value > lowest) {
            mode_copy(dimension, &modes->at[i], &before->at[before->count++]);
            modes_remove(modes, dimension, i);
        }
    }
    Runs runs = runs_new(search, false, -INFINITY);
    options.depth = INFINITY;
    while (before->count > 0 || runs.count > 0) {
        while (before->count > 0 && runs.count < BFGS_MAX_TOGETHER) {
            Bfgs *run = take_run(search, &runs);
            mode_copy(dimension, &before->at[--before->count], &run->mode);
            bfgs_start(options.reparam, (StoppingRules){options.tolerance, -INFINITY, NULL}, run);
        }
        step_runs(search, options, &runs, modes);
    }
}

static void run_unimodal(Search *search, SearchOptions options, Modes *modes) {
    const Maximand maximand = search_maximand(search, options.reparam);
    const bool warmed = options.warm && options.warm->count > 0;
    Mode *mode = &modes->at[0];
    mode->x[0] = warmed ? options.warm->models[0].d : search->binned.guess;
    mode->coarse = false;
    mode->curvature.at[0][0] = binned_d_information(maximand.size);
    const StoppingRules rules = {options.tolerance, -INFINITY, NULL};
    modes->count = univariate_maximize(&maximand, mode) || bfgs_maximize(&maximand, rules, mode);
}

static void search_everywhere(Search *search, SearchOptions options, Modes *modes) {
    const Reparam *reparam = options.reparam;
    const bool has_arma = reparam->dimension > (reparam->d_free ? 1 : 0);
    if (has_arma) {
        propose_binned_modes(search, options);
    }
    if (reparam_moves_d(reparam) &&
        (!search->objective->traits->exact || (search->objective->layered && !has_arma))) {
        propose_along_d(search, reparam);
    }
    maximize_starts(search, options, modes);
    /* Far below the true d, every other start can be so near a unit root that it has no value. */
    if (modes->count == 0) {
        propose(search, reparam, &(ArfModel){.d = search->binned.guess}, NAN);
        maximize_starts(search, options, modes);
    }
    /* The aliases' peaks are narrow, and hold next to none of a posterior. */
    if (has_arma && modes->count > 0 && !reparam->with_prior) {
        search_around_best(search, options, modes);
    }
}

void search_run(Search *search, SearchOptions options, Modes *modes) {
    const Reparam *reparam = options.reparam;
    modes->count = options.seeded ? modes->count : 0;
    search->start_count = 0;
    if (search_is_unimodal(search, reparam)) {
        run_unimodal(search, options, modes);
        return;
    }
    for (int i = 0; reparam->dimension > 0 && options.warm && i < options.warm->count; i++) {
        propose(search, reparam, &options.warm->models[i], NAN);
    }
    if (options.local) {
        maximize_starts(search, options, modes);
    }
    if (!options.local || modes->count == 0) {
        search_everywhere(search, options, modes);
    }
    if (modes->count > 0 && !options.coarse) {
        refine(search, options, modes);
    }
}

void search_polish(Search *search, const Reparam *reparam, double depth, Modes *modes) {
    Modes *before = &search->spare;
    before->count = modes->count;
    for (int i = 0; i < modes->count; i++) {
        Mode *mode = &before->at[i];
        mode_copy(reparam->dimension, &modes->at[i], mode);
        if (mode->value >= modes->at[0].value - depth) {
            const Reparam piece = search_piece(search, reparam, mode->x[0]);
            const Maximand maximand = search_maximand(search, &piece);
            newton_polish(&maximand, mode);
        }
    }
    modes->count = 0;
    for (int i = 0; i < before->count; i++) {
        modes_add(modes, reparam->dimension, &before->at[i]);
    }
}

void search_measure(Search *search, const Reparam *reparam, Modes *modes) {
    for (Mode *mode = modes->at; mode < modes->at + modes->count; mode++) {
        const Reparam piece = search_piece(search, reparam, mode->x[0]);
        const Maximand maximand = search_maximand(search, &piece);
        newton_measure(&maximand, mode);
    }
}
