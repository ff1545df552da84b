/* A fixed design of starts is climbed on the guide, which costs next to nothing. The guide's peaks
 * and the hints are then climbed on the objective, the most promising first, so that the others can
 * stop early. Last come the aliases of the best model, since within a few 1 / n of the unit circle
 * the guide is blind, and points along its ridge. */
#include "core/estimate/search.h"

#include <math.h>
#include <stdlib.h>

#include "core/estimate/line.h"
#include "core/estimate/settle.h"
#include "core/estimate/starts.h"
#include "core/math/vector.h"

enum { MAX_CANDIDATES = 128, RESTARTS = 8, RIDGE_STRIDES = 2, ALIAS_ROUNDS = 3 };

/* A start is dropped without a climb only if the objective and the guide agree that it is lower by
 * this much. */
static const double ABYSS = 30;
static const double GUIDE_TOLERANCE = 1e-4;
/* Roots that cancel make one spectrum into a whole line of the guide's peaks, all this level. */
static const double SAME_HEIGHT = 2e-3;
/* High orders have hundreds of modes. No new climb starts after this many evaluations in a round.
 */
enum { THOROUGH_EFFORT = 3000, LIGHT_EFFORT = 200 };
static const double RIDGE_STRIDE = 0.4;
static const double RIDGE_DEPTH = 1.5;
static const double JUMP_GAP = 1e-9;

typedef struct {
    double x[ARF_MAX_PARAMETERS];
    double value;
    double guide_depth; /* Below the guide's best, where this is a peak of the guide; or NaN. */
} Candidate;

struct Search {
    Objective *objective;
    Guide guide;
    Peaks spare;
    int candidate_count;
    Candidate candidates[MAX_CANDIDATES];
};

void hints_add(Hints *hints, const ArfModel *model) {
    if (hints->count < MAX_HINTS) {
        hints->models[hints->count++] = *model;
    }
}

ArfStatus search_new(Objective *objective, int order, Search **search) {
    *search = malloc(sizeof **search);
    if (!*search) {
        return ARF_NO_MEMORY;
    }
    (*search)->objective = objective;
    return guide_init(&(*search)->guide, objective, order);
}

void search_free(Search *search) {
    if (search) {
        guide_free(&search->guide);
        free(search);
    }
}

double search_guess(const Search *search) {
    return search->guide.guess;
}

/* The sum of squares is, but for end effects, a positive mixture of exponentials in d. Its
 * logarithm is therefore convex. */
bool search_is_unimodal(const Search *search, const Space *space) {
    return search->objective->method == ARF_EXACT && space->d_free && space->dimension == 1;
}

Space search_piece(const Search *search, const Space *space, double d) {
    Space piece = *space;
    if (search->objective->method == ARF_SCSS && space->d_free) {
        piece.lower[0] = fmax(space->lower[0], floor(d + 0.5) - 0.5);
        piece.upper[0] = fmin(space->upper[0], floor(d + 0.5) + 0.5 - JUMP_GAP);
    }
    return piece;
}

static double objective_height(void *context, const ArfModel *model) {
    return objective_value(context, model);
}

static Terrain true_terrain(Search *search, const Space *space) {
    return (Terrain){objective_height, search->objective, space, search->guide.size};
}

static Terrain guide_terrain(Search *search, const Space *space) {
    return (Terrain){guide_height, &search->guide, space, search->guide.size};
}

/* Where a climb has ended at a jump of SCSS, steps across if the other side is higher. */
static bool cross_jump(Search *search, const Space *space, const Space *piece, Peak *peak) {
    if (!space->d_free || space_is_pinned(space, peak->x, 0) ||
        !space_is_pinned(piece, peak->x, 0)) {
        return false;
    }
    const Terrain terrain = true_terrain(search, space);
    const double here = peak->x[0];
    peak->x[0] = here == piece->lower[0] ? here - JUMP_GAP : floor(here + 0.5) + 0.5;
    const double value = terrain_at(&terrain, peak->x);
    const bool higher = value > peak->value;
    peak->value = higher ? value : peak->value;
    peak->x[0] = higher ? peak->x[0] : here;
    return higher;
}

static void climb_from(Search *search, Quest quest, const Candidate *start, Peaks *peaks) {
    const int dimension = quest.space->dimension;
    const double best = peaks->count > 0 ? peaks->at[0].value : -INFINITY;
    const double depth = best - start->value;
    if (depth > quest.depth + ABYSS + 3 * fabs(depth - start->guide_depth)) {
        return;
    }
    const ClimbRules rules = {quest.tolerance, best - quest.depth, peaks};
    Peak peak;
    peak.value = start->value;
    vector_copy(start->x, ARF_MAX_PARAMETERS, peak.x);
    guide_information(&search->guide, quest.space, &peak);
    for (int restart = 0; restart < RESTARTS; restart++) {
        const Space piece = search_piece(search, quest.space, peak.x[0]);
        const Terrain terrain = true_terrain(search, &piece);
        if (!climb(&terrain, rules, &peak)) {
            return;
        }
        if (!settle_circle(&terrain, &peak) && !cross_jump(search, quest.space, &piece, &peak)) {
            break;
        }
    }
    peaks_add(peaks, dimension, &peak);
}

/* Keeps the candidates in order of their value. */
static void propose(Search *search, const Space *space, const ArfModel *model, double guide_depth) {
    Candidate candidate = {.guide_depth = guide_depth};
    space_point(space, model, candidate.x);
    const Terrain terrain = true_terrain(search, space);
    candidate.value = terrain_at(&terrain, candidate.x);
    if (!isfinite(candidate.value) || search->candidate_count == MAX_CANDIDATES) {
        return;
    }
    int place = search->candidate_count++;
    for (; place > 0 && search->candidates[place - 1].value < candidate.value; place--) {
        search->candidates[place] = search->candidates[place - 1];
    }
    search->candidates[place] = candidate;
}

static void climb_candidates(Search *search, Quest quest, Peaks *peaks) {
    const Objective *objective = search->objective;
    const long limit = objective->evaluations + (quest.thorough ? THOROUGH_EFFORT : LIGHT_EFFORT);
    for (int i = 0; i < search->candidate_count && objective->evaluations < limit; i++) {
        climb_from(search, quest, &search->candidates[i], peaks);
    }
    search->candidate_count = 0;
}

/* The best d on the guide for given AR and MA terms, by a few steps of Fisher's scoring. */
static void fit_d(const Terrain *terrain, Peak *peak) {
    const Space *space = terrain->space;
    const double step = 1e-4;
    for (int i = 0; i < 3; i++) {
        const double here = terrain_at(terrain, peak->x);
        peak->x[0] += step;
        const double slope = (terrain_at(terrain, peak->x) - here) / step;
        const double move = isfinite(slope) ? slope / guide_d_information(terrain->size) : 0;
        peak->x[0] = clamp(peak->x[0] + clamp(move, -0.5, 0.5), space->lower[0], space->upper[0]);
    }
}

static bool climb_guide(Search *search, const Space *space, const Peaks *known, Peak *peak) {
    const Terrain terrain = guide_terrain(search, space);
    peak->value = terrain_at(&terrain, peak->x);
    guide_information(&search->guide, space, peak);
    return climb(&terrain, (ClimbRules){GUIDE_TOLERANCE, -INFINITY, known}, peak);
}

static void scan_guide(Search *search, Quest quest, Peaks *peaks) {
    const Space *space = quest.space;
    const Terrain terrain = guide_terrain(search, space);
    const int hints = quest.hints ? quest.hints->count : 0;
    ArfModel model;
    for (int i = -hints; i < 0 || starts_scan(space, i, quest.thorough, &model); i++) {
        if (arf_should_stop(search->objective->control)) {
            return;
        }
        if (i < 0) {
            model = quest.hints->models[hints + i];
        } else {
            model.d = search->guide.guess - (model.p > 0 ? model.ar[0] : 0) -
                      (model.q > 0 ? model.ma[0] : 0);
        }
        Peak peak;
        space_point(space, &model, peak.x);
        if (space->d_free && i >= 0) {
            fit_d(&terrain, &peak);
        }
        if (climb_guide(search, space, peaks, &peak)) {
            peaks_add(peaks, space->dimension, &peak);
        }
    }
}

static void propose_guide_peaks(Search *search, Quest quest) {
    Peaks *peaks = &search->spare;
    peaks->count = 0;
    scan_guide(search, quest, peaks);
    ArfModel last = {.d = NAN};
    double last_value = NAN;
    for (int i = 0; i < peaks->count; i++) {
        ArfModel model;
        space_model(quest.space, peaks->at[i].x, &model);
        if (!(last_value - peaks->at[i].value < SAME_HEIGHT && fabs(model.d - last.d) < 0.02)) {
            propose(search, quest.space, &model, peaks->at[0].value - peaks->at[i].value);
            last = model;
            last_value = peaks->at[i].value;
        }
    }
}

/* Moves a model's AR and MA terms to the nearest peak of the guide at its d, and returns the height
 * there. */
static double fit_arma(Search *search, const Space *space, ArfModel *model) {
    Space slice;
    ArfModel fixed = space->fixed;
    fixed.d = clamp(model->d, space->lower[0], space->upper[0]);
    space_init(&slice, &fixed, 0, 0, search->objective->longest);
    Peak peak;
    space_point(&slice, model, peak.x);
    climb_guide(search, &slice, NULL, &peak);
    space_model(&slice, peak.x, model);
    return peak.value;
}

/* The approximate methods can peak far from the guide, and SCSS has a piece for each whole d. */
static void propose_along_d(Search *search, const Space *space) {
    const int first = (int)floor(2 * space->lower[0]);
    for (int half = first; half < 2 * space->upper[0]; half++) {
        ArfModel model = {.d = half / 2.0 + 0.25};
        if (search->guide.count > 0) {
            fit_arma(search, space, &model);
        }
        propose(search, space, &model, NAN);
    }
}

/* On a long, level ridge the objective can have a second peak where the guide has none. */
static void propose_along_ridge(Search *search, Quest quest, const Peak *best) {
    const Terrain guide = guide_terrain(search, quest.space);
    const double lowest = terrain_at(&guide, best->x) - quest.depth - RIDGE_DEPTH;
    for (int side = -1; side <= 1; side += 2) {
        ArfModel model;
        space_model(quest.space, best->x, &model);
        for (int stride = 0; stride < RIDGE_STRIDES; stride++) {
            model.d += side * RIDGE_STRIDE;
            if (fit_arma(search, quest.space, &model) < lowest) {
                break;
            }
            propose(search, quest.space, &model, NAN);
        }
    }
}

static void propose_aliases(Search *search, Quest quest, const Peak *best) {
    const Terrain guide = guide_terrain(search, quest.space);
    const double top = terrain_at(&guide, best->x);
    ArfModel model;
    space_model(quest.space, best->x, &model);
    for (int i = 0; i < ALIAS_COUNT - !quest.thorough; i++) {
        ArfModel alias;
        if (!starts_alias(quest.space, &model, i, search->objective->longest, &alias)) {
            continue;
        }
        Peak peak;
        space_point(quest.space, &alias, peak.x);
        if (quest.space->d_free) {
            fit_d(&guide, &peak);
        }
        /* Further down, the guide sees well enough that its own peaks have covered this one. */
        if (top - terrain_at(&guide, peak.x) < quest.depth + ABYSS) {
            space_model(quest.space, peak.x, &alias);
            propose(search, quest.space, &alias, NAN);
        }
    }
}

/* An alias that wins has aliases of its own, so this repeats while the best peak rises. */
static void climb_around_best(Search *search, Quest quest, Peaks *peaks) {
    const Peak *best = &peaks->at[0];
    const int rounds = quest.thorough ? ALIAS_ROUNDS : 1;
    double reached = -INFINITY;
    for (int round = 0; round < rounds && best->value > reached + SAME_HEIGHT; round++) {
        reached = best->value;
        propose_aliases(search, quest, best);
        if (quest.space->d_free && quest.thorough) {
            propose_along_ridge(search, quest, best);
        }
        climb_candidates(search, quest, peaks);
    }
}

static void run_unimodal(Search *search, Quest quest, Peaks *peaks) {
    const Terrain terrain = true_terrain(search, quest.space);
    const bool hinted = quest.hints && quest.hints->count > 0;
    Peak *peak = &peaks->at[0];
    peak->x[0] = hinted ? quest.hints->models[0].d : search->guide.guess;
    peak->curvature.at[0][0] = guide_d_information(terrain.size);
    const ClimbRules rules = {quest.tolerance, -INFINITY, NULL};
    peaks->count = line_climb(&terrain, peak) || climb(&terrain, rules, peak);
}

void search_run(Search *search, Quest quest, Peaks *peaks) {
    const Space *space = quest.space;
    const bool has_arma = space->dimension > (space->d_free ? 1 : 0);
    peaks->count = search->candidate_count = 0;
    if (search_is_unimodal(search, space)) {
        run_unimodal(search, quest, peaks);
        return;
    }
    for (int i = 0; space->dimension > 0 && quest.hints && i < quest.hints->count; i++) {
        propose(search, space, &quest.hints->models[i], NAN);
    }
    if (has_arma) {
        propose_guide_peaks(search, quest);
    }
    if (space->d_free && search->objective->method != ARF_EXACT) {
        propose_along_d(search, space);
    }
    if (search->candidate_count == 0) {
        propose(search, space, &(ArfModel){.d = search->guide.guess}, NAN);
    }
    climb_candidates(search, quest, peaks);
    if (has_arma && peaks->count > 0) {
        climb_around_best(search, quest, peaks);
    }
}

void search_settle(Search *search, const Space *space, double depth, Peaks *peaks) {
    Peaks *before = &search->spare;
    before->count = peaks->count;
    for (int i = 0; i < peaks->count; i++) {
        Peak *peak = &before->at[i];
        *peak = peaks->at[i];
        if (peak->value >= peaks->at[0].value - depth) {
            const Space piece = search_piece(search, space, peak->x[0]);
            const Terrain terrain = true_terrain(search, &piece);
            settle(&terrain, peak);
        }
    }
    peaks->count = 0;
    for (int i = 0; i < before->count; i++) {
        peaks_add(peaks, space->dimension, &before->at[i]);
    }
}
