/* One choice is varied at a time. Outliers are taken out as soon as a rough model shows them, and
 * the search then starts again. So it does on the standardised series, where the errors need a
 * model. It ends with the neighbours of every candidate near the best. */
#include "core/auto/explore.h"

#include <math.h>
#include <string.h>

#include "core/auto/error_choice.h"
#include "core/auto/inspect.h"
#include "core/auto/seasons.h"
#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/math/vector.h"

enum { OUTLIER_ROUNDS = 2, ASCENT_ROUNDS = 4, MOST_VARIED = 6 };

/* Of the allowed work, for all the weighing. */
static const double SEARCH_SHARE = 0.5;

static const Candidate *find(const Candidate *candidates, size_t count, Choices choices) {
    for (const Candidate *candidate = candidates; candidate < candidates + count; candidate++) {
        if (memcmp(&candidate->choices, &choices, sizeof choices) == 0) {
            return candidate;
        }
    }
    return NULL;
}

/* Whether there is room for another, after so many more that take so much work. */
static bool has_room(const Exploration *exploration, size_t more, double work) {
    const Space *space = exploration->space;
    return (size_t)exploration->count + more < MAX_EVALUATED &&
           !(exploration->limited &&
             space->spent + work > SEARCH_SHARE * work_allowed(space->series->n));
}

/* NULL if there is no room for another. */
static ArfStatus find_or_evaluate(Exploration *exploration, const Candidate *from, Choices choices,
                                  const Candidate **evaluated) {
    *evaluated = find(exploration->candidates, (size_t)exploration->count, choices);
    if (*evaluated || !has_room(exploration, 0, 0)) {
        return ARF_OK;
    }
    Space *space = exploration->space;
    const Candidate *ready = find(exploration->ahead, exploration->ahead_count, choices);
    Candidate *candidate = &exploration->candidates[exploration->count++];
    *candidate = ready ? *ready : (Candidate){choices, .evidence = -INFINITY};
    const ArfStatus status = ready ? ARF_OK : evidence_compute(space, from, candidate, 1);
    space->spent += candidate->work;
    space->deterministic |= candidate->deterministic;
    if (candidate->evidence > (exploration->best ? exploration->best->evidence : -INFINITY)) {
        exploration->best = candidate;
    }
    *evaluated = candidate;
    return status;
}

/* A change of one choice. */
typedef struct {
    const Candidate *from;
    Choice choice;
    int value;
} Move;

static Choices choices_after(Move move) {
    Choices choices = move.from->choices;
    choices.at[move.choice] = move.value;
    return choices;
}

/* Whether it is allowed, and its last effect leaves it within `reach` of the best. */
static bool is_worth_trying(const Exploration *exploration, Move move, double reach) {
    const double *effects = exploration->effects[move.choice];
    const double expected =
        move.from->evidence + effects[move.value] - effects[move.from->choices.at[move.choice]];
    if (expected < exploration->best->evidence - reach ||
        !space_allows(exploration->space, move.from->choices, move.choice, move.value)) {
        return false;
    }
    double range[2];
    space_range(exploration->space, choices_after(move), range);
    return move.choice != CHOOSE_TERMS || range[0] < move.from->modes->d + FAR_RANGE;
}

static ArfStatus weigh_ahead(Exploration *exploration, const Candidate *from, Choice first,
                             Choice last, double reach) {
    size_t count = 0;
    for (Move move = {from, first, 0}; move.choice <= last; move.choice++) {
        for (move.value = 0; move.value < MAX_CHOICE_VALUES && count < MAX_AHEAD; move.value++) {
            if (has_room(exploration, count, (double)count * from->work) &&
                is_worth_trying(exploration, move, reach) &&
                !find(exploration->candidates, (size_t)exploration->count, choices_after(move))) {
                exploration->ahead[count++].choices = choices_after(move);
            }
        }
    }
    exploration->ahead_count = count;
    return evidence_compute(exploration->space, from, exploration->ahead, count);
}

/* Tries the moves in the choices from `first` to `last`. */
static ArfStatus vary(Exploration *exploration, const Candidate *from, Choice first, Choice last,
                      double reach) {
    for (Choice choice = first; choice <= last; choice++) {
        double *here = &exploration->effects[choice][from->choices.at[choice]];
        *here = isnan(*here) ? 0 : *here;
    }
    ArfStatus status = weigh_ahead(exploration, from, first, last, reach);
    for (Move move = {from, first, 0}; move.choice <= last; move.choice++) {
        double *effects = exploration->effects[move.choice];
        for (move.value = 0; status == ARF_OK && move.value < MAX_CHOICE_VALUES; move.value++) {
            const Candidate *evaluated = NULL;
            if (is_worth_trying(exploration, move, reach)) {
                status = find_or_evaluate(exploration, from, choices_after(move), &evaluated);
            }
            if (evaluated && isfinite(evaluated->evidence)) {
                effects[move.value] =
                    effects[from->choices.at[move.choice]] + evaluated->evidence - from->evidence;
            }
        }
    }
    exploration->ahead_count = 0;
    return status;
}

/* Varies the choices up to `last` from the best, until that stays. */
static ArfStatus ascend(Exploration *exploration, Choice last, int rounds) {
    const double reach =
        SKIPPED_DEFICIT + SKIPPED_DEFICIT_BY_VALUE * (double)exploration->space->series->n;
    ArfStatus status = ARF_OK;
    const Candidate *before = NULL;
    for (int round = 0; round < rounds && before != exploration->best; round++) {
        before = exploration->best;
        for (Choice choice = 0; status == ARF_OK && choice <= last; choice++) {
            status = vary(exploration, exploration->best, choice, choice, reach);
        }
    }
    return status;
}

/* From the simplest candidate to the best without MA terms, noise or shifts. */
static ArfStatus find_rough_model(Exploration *exploration) {
    Space *space = exploration->space;
    *exploration = (Exploration){.space = space};
    for (Choice choice = 0; choice < CHOICE_COUNT; choice++) {
        vector_fill(exploration->effects[choice], MAX_CHOICE_VALUES, NAN);
    }
    const Candidate *first = NULL;
    ArfStatus status = seasons_start(space);
    if (status == ARF_OK) {
        status = find_or_evaluate(exploration, NULL, space_start(space, 0), &first);
    }
    if (status != ARF_OK || !exploration->best) {
        return status;
    }
    ResidualSeries residuals = {0};
    status = ascend(exploration, CHOOSE_TRANSFORM, 1);
    if (status == ARF_OK) {
        status = inspect_residuals(space, exploration->best, &residuals);
    }
    if (status == ARF_OK && residuals.count > 0) {
        status = seasons_propose(space, &residuals);
    }
    residual_series_free(&residuals);
    /* A seasonal difference leaves d room above 0.5 only with a second term. */
    for (int form = 1; status == ARF_OK && form < space->form_count; form++) {
        Choices choices = exploration->best->choices;
        if (space->forms[form].d > space->forms[0].d && choices.at[CHOOSE_TERMS] < 2) {
            choices.at[CHOOSE_SEASON] = form;
            choices.at[CHOOSE_TERMS] = 2;
            status = find_or_evaluate(exploration, NULL, choices, &first);
        }
    }
    if (status != ARF_OK) {
        return status;
    }
    return ascend(exploration, CHOOSE_AR, 1);
}

/* Shifts can stand in place of a trend and of short-run terms, so each set is also tried bare. */
static ArfStatus try_shifts(Exploration *exploration, const Candidate *rough) {
    Space *space = exploration->space;
    ArfStatus status = inspect_shifts(space, rough);
    for (int set = 1; status == ARF_OK && set < space->shift_set_count; set++) {
        Choices choices = space_start(space, rough->choices.at[CHOOSE_SEASON]);
        choices.at[CHOOSE_TRANSFORM] = rough->choices.at[CHOOSE_TRANSFORM];
        const Candidate *evaluated = NULL;
        if (space_allows(space, choices, CHOOSE_SHIFTS, set)) {
            choices.at[CHOOSE_SHIFTS] = set;
            status = find_or_evaluate(exploration, rough, choices, &evaluated);
        }
    }
    return status;
}

const Candidate *explore_next_best(const Exploration *exploration, bool *taken) {
    int next = -1;
    for (int i = 0; i < exploration->count; i++) {
        const Candidate *candidates = exploration->candidates;
        if (!taken[i] && (next < 0 || candidates[i].evidence > candidates[next].evidence)) {
            next = i;
        }
    }
    if (next < 0) {
        return NULL;
    }
    taken[next] = true;
    return &exploration->candidates[next];
}

static ArfStatus widen(Exploration *exploration) {

    bool varied[MAX_EVALUATED] = {false};
    ArfStatus status = ARF_OK;
    for (int i = 0; status == ARF_OK && i < MOST_VARIED; i++) {
        const Candidate *from = explore_next_best(exploration, varied);
        if (!from || from->evidence <= exploration->best->evidence - SEARCH_WINDOW) {
            break;
        }
        status = vary(exploration, from, 0, CHOICE_COUNT - 1, SEARCH_WINDOW);
    }
    return status;
}

/* The evidence of all that was weighed before is of other data. */
static ArfStatus remove_outliers(Exploration *exploration, ArfAuto *result) {
    ArfStatus status = ARF_OK;
    double share = 1;
    for (int round = 0;
         status == ARF_OK && exploration->best && share > GROSS_SHARE && round < OUTLIER_ROUNDS;
         round++) {
        const Candidate rough = *exploration->best;
        status = inspect_outliers(exploration->space, &rough, result, &share);
        if (status != ARF_OK || share == 0) {
            return status;
        }
        status = space_transform(exploration->space);
        exploration->count = 0;
        exploration->best = NULL;
        const Candidate *evaluated = NULL;
        if (status == ARF_OK && share <= GROSS_SHARE &&
            exploration->space->transformed[rough.choices.at[CHOOSE_TRANSFORM]].values) {
            status = find_or_evaluate(exploration, &rough, rough.choices, &evaluated);
        } else if (status == ARF_OK) {
            status = find_rough_model(exploration);
        }
    }
    return status;
}

/* An MA term or noise may do better alone than beside the AR terms that stood in for it. */
static ArfStatus try_ma_alone(Exploration *exploration, const Candidate *rough) {
    Choices choices = rough->choices;
    choices.at[CHOOSE_AR] = 0;
    const Space *space = exploration->space;
    if (space_work(space, choices) > work_allowed(space->series->n) / 4) {
        return ARF_OK;
    }
    const Candidate *bare = NULL;
    const ArfStatus status = find_or_evaluate(exploration, rough, choices, &bare);
    if (status == ARF_OK && bare && isfinite(bare->evidence)) {
        return vary(exploration, bare, CHOOSE_MA, CHOOSE_MA, INFINITY);
    }
    return status;
}

/* A candidate with its best error model. */
typedef struct {
    Candidate candidate;
    ErrorFit errors;
} Modelled;

/* Replaces `best` if the candidate with these choices has the higher evidence under its error
 * model. */
static ArfStatus try_with_errors(Exploration *exploration, Choices choices, Modelled *best) {
    const Candidate *candidate = NULL;
    ArfStatus status = find_or_evaluate(exploration, exploration->best, choices, &candidate);
    if (status != ARF_OK || !candidate || !isfinite(candidate->evidence)) {
        return status;
    }
    ErrorFit errors;
    status = error_choice_best(exploration->space, candidate, &errors);
    if (status == ARF_OK &&
        candidate->evidence + errors.gain > best->candidate.evidence + best->errors.gain) {
        *best = (Modelled){*candidate, errors};
    }
    return status;
}

/* A transform and shifts can each do what an error model does, and standardising would hide the
 * need for them. So they are chosen together with it. */
static ArfStatus choose_errors(Exploration *exploration, Modelled *best) {
    Space *space = exploration->space;
    Choices choices = exploration->best->choices;
    *best = (Modelled){.candidate.evidence = -INFINITY};
    ArfStatus status = ARF_OK;
    for (int transform = 0; status == ARF_OK && transform < TRANSFORM_COUNT; transform++) {
        choices.at[CHOOSE_TRANSFORM] = transform;
        if (space->transformed[transform].values) {
            status = try_with_errors(exploration, choices, best);
        }
    }
    if (status != ARF_OK || arf_errors_are_plain(&best->errors.estimate)) {
        return status;
    }
    choices = best->candidate.choices;
    status = inspect_shifts(space, &best->candidate);
    for (int set = 1; status == ARF_OK && set < space->shift_set_count; set++) {
        choices.at[CHOOSE_SHIFTS] = set;
        status = try_with_errors(exploration, choices, best);
    }
    space->shift_sets[1] = space->shift_sets[best->candidate.choices.at[CHOOSE_SHIFTS]];
    space->shift_set_count = candidate_is_shifted(&best->candidate) ? 2 : 1;
    best->candidate.choices.at[CHOOSE_SHIFTS] = space->shift_set_count - 1;
    data_free(&space->data);
    return status;
}

static ArfStatus model_errors(Exploration *exploration) {
    const int count = exploration->count;
    const Candidate *rough = exploration->best;
    Modelled best;
    ArfStatus status = choose_errors(exploration, &best);
    exploration->count = count;
    exploration->best = rough;
    if (status != ARF_OK || arf_errors_are_plain(&best.errors.estimate)) {
        return status;
    }
    exploration->space->affordable = space_work(exploration->space, best.candidate.choices);
    status = error_choice_standardize(exploration->space, &best.candidate, &best.errors);
    if (status != ARF_OK) {
        return status;
    }
    return find_rough_model(exploration);
}

static ArfStatus search_from_rough_model(Exploration *exploration) {
    const Candidate *rough = exploration->best;
    exploration->limited = true;
    exploration->space->spent = 0;
    ArfStatus status = try_ma_alone(exploration, rough);
    if (status == ARF_OK) {
        status = vary(exploration, rough, CHOOSE_MA, CHOOSE_MA, INFINITY);
    }
    if (status == ARF_OK) {
        status = ascend(exploration, CHOOSE_MA, 1);
    }
    if (status == ARF_OK) {
        status = try_shifts(exploration, rough);
    }
    if (status == ARF_OK) {
        status = ascend(exploration, CHOOSE_SHIFTS, ASCENT_ROUNDS);
    }
    if (status != ARF_OK) {
        return status;
    }
    return widen(exploration);
}

ArfStatus explore(Space *space, Exploration *exploration, ArfAuto *result) {
    exploration->space = space;
    exploration->best = NULL;
    ArfStatus status = result ? inspect_wild_values(space, result) : ARF_OK;
    if (status == ARF_OK) {
        status = find_rough_model(exploration);
    }
    if (status == ARF_OK && result) {
        status = remove_outliers(exploration, result);
    }
    if (status == ARF_OK && exploration->best) {
        status = model_errors(exploration);
    }
    if (status != ARF_OK || !exploration->best) {
        return status;
    }
    return search_from_rough_model(exploration);
}
