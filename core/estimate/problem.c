#include "core/estimate/problem.h"

#include <math.h>
#include <stdlib.h>

#include "core/estimate/settle.h"
#include "core/math/special.h"

/* Settling takes the last step, so a climb need only come close. */
static const double TOLERANCE = 3e-7;
/* Settling may raise a peak a little, into the confidence set. */
static const double SETTLING_GAIN = 0.5;

ArfStatus problem_init(Problem *problem, const ArfSeries *series, size_t count,
                       const ArfSettings *settings, const ArfControl *control, ArfError *error) {
    *problem = (Problem){.settings = *settings, .d_max = NAN};
    const ArfStatus status =
        objective_init(&problem->objective, series, count, settings, control, error);
    if (status != ARF_OK) {
        return status;
    }
    problem->peaks = malloc(2 * sizeof(Peaks));
    if (!problem->peaks) {
        return ARF_NO_MEMORY;
    }
    problem->scratch = problem->peaks + 1;
    return search_new(&problem->objective, settings->model.p + settings->model.q, &problem->search);
}

void problem_free(Problem *problem) {
    search_free(problem->search);
    objective_free(&problem->objective);
    free(problem->peaks);
    *problem = (Problem){0};
}

ArfStatus problem_status(const Problem *problem) {
    return arf_should_stop(problem->objective.control) ? ARF_STOPPED : ARF_OK;
}

double problem_cutoff(const Problem *problem) {
    const double z = normal_critical(problem->settings.level);
    return z * z / 2;
}

int problem_contenders(const Problem *problem) {
    const Peaks *peaks = problem->peaks;
    const double lowest = peaks->at[0].value - problem_cutoff(problem);
    int count = 1;
    while (count < peaks->count && peaks->at[count].value >= lowest) {
        count++;
    }
    return count;
}

ArfModel problem_model(const Problem *problem, int peak) {
    ArfModel model;
    space_model(&problem->space, problem->peaks->at[peak].x, &model);
    return model;
}

ArfStatus problem_set_bound(Problem *problem, double d_max) {
    if (d_max == problem->d_max) {
        return ARF_OK;
    }
    if (problem->solved) {
        const Peaks *peaks = problem->peaks;
        const double lowest = peaks->at[0].value - 2 * problem_cutoff(problem);
        problem->hints.count = 0;
        for (int i = 0; i < peaks->count && peaks->at[i].value >= lowest; i++) {
            const ArfModel model = problem_model(problem, i);
            hints_add(&problem->hints, &model);
        }
    }
    problem->d_max = d_max;
    problem->solved = false;
    space_init(&problem->space, &problem->settings.model, problem->settings.d_min, highest_d(d_max),
               problem->objective.longest);
    return objective_set_bound(&problem->objective, d_max);
}

ArfStatus problem_solve(Problem *problem, ArfError *error) {
    if (problem->solved) {
        return ARF_OK;
    }
    const Quest quest = {&problem->space, &problem->hints, problem_cutoff(problem), TOLERANCE,
                         true};
    search_run(problem->search, quest, problem->peaks);
    search_settle(problem->search, &problem->space, 0, problem->peaks);
    if (problem_status(problem) != ARF_OK) {
        return ARF_STOPPED;
    }
    if (problem->peaks->count == 0) {
        return arf_invalid(error, "degenerate_model", "fixed",
                           "The likelihood cannot be computed: the model is numerically singular "
                           "for this series. Move fixed AR roots away from the unit circle.");
    }
    problem->solved = true;
    return ARF_OK;
}

ArfStatus problem_finish(Problem *problem, ArfError *error) {
    const ArfStatus status = problem_solve(problem, error);
    if (status != ARF_OK) {
        return status;
    }
    search_settle(problem->search, &problem->space, problem_cutoff(problem) + SETTLING_GAIN,
                  problem->peaks);
    return problem_status(problem);
}

double problem_d_scale(const Problem *problem, int peak) {
    const Peak *top = &problem->peaks->at[peak];
    const Space piece = search_piece(problem->search, &problem->space, top->x[0]);
    Matrix covariance;
    if (peak_covariance(&piece, top, &covariance) && covariance.at[0][0] > 0) {
        return sqrt(covariance.at[0][0]);
    }
    return sqrt(6 / (M_PI * M_PI * (double)problem->objective.observed));
}

static double highest_in(Problem *problem, Quest quest, ArfModel *best) {
    search_run(problem->search, quest, problem->scratch);
    if (problem->scratch->count == 0) {
        return -INFINITY;
    }
    space_model(quest.space, problem->scratch->at[0].x, best);
    return problem->scratch->at[0].value;
}

double problem_constrained(Problem *problem, const ArfModel *fixed, const Hints *hints,
                           double tolerance, ArfModel *best) {
    Space space;
    *best = *fixed;
    if (space_init(&space, fixed, problem->settings.d_min, highest_d(problem->d_max),
                   problem->objective.longest) != SIDE_COUNT) {
        return -INFINITY;
    }
    if (space.dimension == 0) {
        return objective_value(&problem->objective, fixed);
    }
    return highest_in(problem, (Quest){&space, hints, 0, tolerance, false}, best);
}

double problem_within(Problem *problem, double from, double to, const Hints *hints) {
    Space space = problem->space;
    space.lower[0] = fmax(from, space.lower[0]);
    space.upper[0] = fmin(to, space.upper[0]);
    ArfModel best;
    return highest_in(problem, (Quest){&space, hints, 0, TOLERANCE, false}, &best);
}
