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

/* NULL if there is no room for another. */
static ArfStatus find_or_evaluate(Exploration *exploration, const Candidate *from, Choices choices,
                                  const Candidate **evaluated) {
    for (*evaluated = exploration->candidates;
         *evaluated < exploration->candidates + exploration->count; ++*evaluated) {
        if (memcmp(&(*evaluated)->choices, &choices, sizeof choices) == 0) {
            return ARF_OK;
        }
    }
    const Space *space = exploration->space;
    if (exploration->count == MAX_EVALUATED ||
        (exploration->limited && space->spent > SEARCH_SHARE * work_allowed(space->series->n))) {
        *evaluated = NULL;
        return ARF_OK;
    }
    Candidate *candidate = &exploration->candidates[exploration->count++];
    candidate->choices = choices;
    const ArfStatus status = evidence_compute(exploration->space, from, candidate);
    if (candidate->evidence > (exploration->best ? exploration->best->evidence : -INFINITY)) {
        exploration->best = candidate;
    }
    return status;
}

/* Tries the values of one choice whose last effects leave them within `reach` of the best. */
static ArfStatus vary(Exploration *exploration, const Candidate *from, Choice choice,
                      double reach) {
    double *effects = exploration->effects[choice];
    const int here = from->choices.at[choice];
    effects[here] = isnan(effects[here]) ? 0 : effects[here];
    ArfStatus status = ARF_OK;
    for (int value = 0; status == ARF_OK && value < MAX_CHOICE_VALUES; value++) {
        const double expected = from->evidence + effects[value] - effects[here];
        if (expected < exploration->best->evidence - reach ||
            !space_allows(exploration->space, from->choices, choice, value)) {
            continue;
        }
        Choices choices = from->choices;
        choices.at[choice] = value;
        double range[2];
        space_range(exploration->space, choices, range);
        const Candidate *evaluated = NULL;
        if (choice != CHOOSE_TERMS || range[0] < from->modes->d + FAR_RANGE) {
            status = find_or_evaluate(exploration, from, choices, &evaluated);
        }
        if (evaluated && isfinite(evaluated->evidence)) {
            effects[value] = effects[here] + evaluated->evidence - from->evidence;
        }
    }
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
            status = vary(exploration, exploration->best, choice, reach);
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
        for (Choice choice = 0; status == ARF_OK && choice < CHOICE_COUNT; choice++) {
            status = vary(exploration, from, choice, SEARCH_WINDOW);
        }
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
        return vary(exploration, bare, CHOOSE_MA, INFINITY);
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
        status = vary(exploration, rough, CHOOSE_MA, INFINITY);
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
