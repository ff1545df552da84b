#include "core/auto/evidence.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/auto/work.h"
#include "core/call/tasks.h"
#include "core/fit/memory.h"
#include "core/likelihood/one_step/regression.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

/* Weights need the log posterior only to about this, and a step's promise is added to it. */
static const double TOLERANCE = 0.05;
static const double NODE_TOLERANCE = 0.2;
/* A mode this far below the highest holds too little to count. */
static const double MODE_DEPTH = 5;
/* Nodes are this many standard errors apart, and no further than the widest step. */
static const double NODE_SPACING = 1.2;
static const double WIDEST_STEP = 0.17;

static ArfSettings evidence_settings(const Space *space, Choices choices) {
    ArfSettings settings = space_settings(space, choices);
    settings.method = ARF_REML;
    settings_for_transformed(&settings);
    settings.errors = arf_default_settings().errors;
    settings.d_max = choices.at[CHOOSE_TERMS] - settings.model.seasonal_differences + 0.5;
    return settings;
}

ArfStatus evidence_prepare(Space *space, Choices choices, ArfError *error) {
    choices.at[CHOOSE_AR] = choices.at[CHOOSE_MA] = 0;
    if (space->data.y && memcmp(&choices, &space->prepared, sizeof choices) == 0) {
        return ARF_OK;
    }
    const ArfSettings settings = evidence_settings(space, choices);
    const ArfSeries series = space_series(space, choices);
    data_free(&space->data);
    space->prepared = choices;
    const ArfStatus status = data_init(&space->data, &series, &settings, space->control, error);
    if (status != ARF_OK) {
        data_free(&space->data);
    }
    return status;
}

/* Any d gives nearly the same seasonal mean. This one keeps a trend and a wandering level out. */
static ArfStatus subtract_season(Space *space, Choices choices, ArfError *error) {
    Transformed *transformed = &space->transformed[choices.at[CHOOSE_TRANSFORM]];
    const size_t n = space->series->n;
    const Process process = {.d = 0.8};
    const Data *data = &space->data;
    Regression regression = {0};
    choices.at[CHOOSE_SHIFTS] = 0;
    ArfStatus status = evidence_prepare(space, choices, error);
    if (status != ARF_OK) {
        goto done;
    }
    status = regression_init(&regression, data, &process, (Ahead){0}, space->control, error);
    if (status != ARF_OK) {
        goto done;
    }
    double *adjusted = transformed->adjusted[space->forms[choices.at[CHOOSE_SEASON]].mean] =
        vector_new(n);
    if (!adjusted) {
        status = ARF_NO_MEMORY;
        goto done;
    }
    vector_copy(space_series(space, choices).values, n, adjusted);
    for (size_t j = regression.first_column; j + 1 < regression.size; j++) {
        const size_t source = regression.sources[j - regression.first_column];
        if (data->terms[source].period > 0) {
            vector_add(-regression.coefficients[j] * data->units.scale, data->columns + source * n,
                       n, adjusted);
        }
    }
done:
    regression_free(&regression);
    return status;
}

/* NULL until the form's seasonal mean has been subtracted. */
static const double *adjusted_values(const Space *space, Choices choices) {
    return space_transformed(space, choices)
        ->adjusted[space->forms[choices.at[CHOOSE_SEASON]].mean];
}

/* What a candidate is weighed on. */
static void describe(const Space *space, Choices choices, ArfSeries *series,
                     ArfSettings *settings) {
    *settings = evidence_settings(space, choices);
    *series = space_series(space, choices);
    if (space->forms[choices.at[CHOOSE_SEASON]].subtracted) {
        series->values = adjusted_values(space, choices);
        settings->season.weekdays = false;
        settings->season.weekend_harmonics = 0;
        for (size_t i = 0; i < settings->season.count; i++) {
            settings->season.harmonics[i] = 0;
        }
    }
}

size_t evidence_memory(const Space *space, Choices choices) {
    ArfSeries series;
    ArfSettings settings;
    describe(space, choices, &series, &settings);
    return series.values ? single_solve_memory(&series, &settings) : 0;
}

/* Leaves the estimation at the candidate's bound, over its range of d and with its prior. */
static ArfStatus start(const Space *space, Choices choices, Estimation *estimation,
                       ArfError *error) {
    ArfSeries series;
    ArfSettings settings;
    double range[2];
    describe(space, choices, &series, &settings);
    space_range(space, choices, range);
    *estimation = (Estimation){0};
    const double d = settings.model.d;
    if (range[0] >= range[1] || d < range[0] || d > range[1] || !series.values) {
        return ARF_INVALID;
    }
    ArfStatus status = estimation_init(estimation, &series, 1, &settings, space->control, error);
    if (status == ARF_OK) {
        status = estimation_set_bound(estimation, settings.d_max);
    }
    if (status == ARF_OK) {
        reparam_init(&estimation->reparam, &settings.model, range[0], range[1], series.n);
        estimation->reparam.with_prior = true;
    }
    return status;
}

/* What integrating a subtracted season out would have added. The estimate of each coefficient has
 * the variance 2 sigma2 g / n, where g is the spectrum's shape at its frequency. */
static double season_volume(const Space *space, Choices choices, Estimation *estimation,
                            const ArfModel *model) {
    if (!space->forms[choices.at[CHOOSE_SEASON]].subtracted) {
        return 0;
    }
    const ArfSettings settings = space_settings(space, choices);
    ArfTerm terms[ARF_MAX_SEASON_TERMS];
    const size_t count =
        arf_mean_terms(&settings, &(ArfSeries){.calendar = space->series->calendar}, terms);
    Process process;
    process_expand(model, &process);
    double value = 0; /* Only its sigma2 is needed. */
    objective_coarse_values(&estimation->objective, model, 1, &value);
    const double scale = 4 * M_PI * estimation->objective.members->last.sigma2 /
                         (double)estimation->objective.observed;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        /* A term of the week is 0 on most days, which multiplies its variance by about 7 / 2. */
        const bool of_week = terms[i].kind != ARF_COSINE && terms[i].kind != ARF_SINE;
        const double frequency = fmin(2 * M_PI * (double)terms[i].index / terms[i].period, M_PI);
        total += log(scale * (of_week ? 3.5 : 1) * process_spectrum(&process, frequency)) / 2;
    }
    return total;
}

typedef struct {
    double log_volume; /* Of the parameters other than d, given d. */
    double d_error;
    Point tangent; /* How their mode moves with d. */
    Matrix information;
} Laplace;

static Laplace laplace_at(Estimation *estimation, const double *x) {
    const Reparam *reparam = &estimation->reparam;
    Laplace laplace = {0};
    search_information(estimation->search, reparam, x, &laplace.information);
    if (!mode_tangent(reparam, &laplace.information, NULL, laplace.tangent, &laplace.log_volume)) {
        return (Laplace){-INFINITY, .d_error = 1};
    }
    laplace.d_error = 1 / sqrt(fmax(vector_dot(laplace.information.at[0], laplace.tangent,
                                               (size_t)reparam->dimension),
                                    1));
    return laplace;
}

/* The integral of d's prior times a normal curve of height 1, over the range. */
static double prior_under_curve(const Reparam *reparam, const ArfModel *model, bool shifted,
                                double error) {
    const double centre = model->d;
    enum { CELLS = 16, REACH = 4 };
    const double from = fmax(reparam->lower[0], centre - REACH * error);
    const double step = (fmin(reparam->upper[0], centre + REACH * error) - from) / CELLS;
    double total = 0;
    for (int i = -POINT_MASS_COUNT; i < CELLS; i++) {
        const double d = i < 0 ? i + POINT_MASS_COUNT : from + (i + 0.5) * step;
        const double z = (d - centre) / error;
        const bool inside = d >= reparam->lower[0] && d <= reparam->upper[0];
        total += inside ? (i < 0 ? priors_mass(model, shifted, (int)d) : step * priors_density(d)) *
                              exp(-z * z / 2)
                        : 0;
    }
    return total;
}

static void sum_modes(Estimation *estimation, Candidate *candidate) {
    const Reparam *reparam = &estimation->reparam;
    const Modes *modes = estimation->modes;
    double total = 0;
    double most = 0;
    for (int i = 0;
         i < modes->count && i < KEPT_MODES && modes->at[i].value > modes->at[0].value - MODE_DEPTH;
         i++) {
        const Mode *mode = &modes->at[i];
        const Laplace laplace = laplace_at(estimation, mode->x);
        const ArfModel model = estimation_model(estimation, i);
        const double mass =
            exp(mode->value - modes->at[0].value + laplace.log_volume +
                priors_of_distinctness(&model, estimation->objective.longest)) *
            (reparam->d_free ? prior_under_curve(reparam, &model, candidate_is_shifted(candidate),
                                                 laplace.d_error)
                             : 1);
        candidate->modes[candidate->mode_count++] = candidate->modes[0];
        candidate->modes[mass > most ? 0 : i] = model;
        most = fmax(most, mass);
        total += mass;
    }
    candidate->evidence = modes->at[0].value + log(total);
}

/* A neighbour that differs only in its mean has the same modes, a little moved. */
static void find_modes(Estimation *estimation, const Candidate *neighbour) {
    const Reparam *reparam = &estimation->reparam;
    const ArfModel *model = &reparam->fixed;
    const bool alike = neighbour && neighbour->modes->period == model->period &&
                       neighbour->modes->seasonal_differences == model->seasonal_differences;
    const bool same = alike && reparam->dimension > 1 &&
                      memcmp(neighbour->modes->orders, model->orders, sizeof model->orders) == 0;
    const Maximand maximand = search_coarse_maximand(estimation->search, reparam);
    estimation->modes->count = 0;
    for (int i = 0; same && i < neighbour->mode_count; i++) {
        Mode mode;
        reparam_point(reparam, &neighbour->modes[i], mode.x);
        search_information(estimation->search, reparam, mode.x, &mode.curvature);
        if (bfgs_maximize(&maximand, (StoppingRules){TOLERANCE, -INFINITY, estimation->modes},
                          &mode)) {
            modes_add(estimation->modes, reparam->dimension, &mode);
        }
    }
    if (estimation->modes->count == 0) {
        const SearchOptions options = {reparam, NULL, MODE_DEPTH, TOLERANCE, .coarse = true};
        search_run(estimation->search, options, estimation->modes);
    }
}

typedef struct {
    const Space *space;
    const Candidate *neighbour;
    Candidate *candidates;
} Weighing;

static bool leaves_nothing(const ArfError *error) {
    return error->code && (strcmp(error->code, "perfect_fit") == 0 ||
                           strcmp(error->code, "polynomial_series") == 0);
}

static ArfStatus compute_one(void *argument, size_t index, ArfError *error) {
    const Weighing *weighing = argument;
    const Space *space = weighing->space;
    Candidate *candidate = &weighing->candidates[index];
    Estimation estimation;
    ArfStatus status = start(space, candidate->choices, &estimation, error);
    candidate->deterministic |= leaves_nothing(error);
    if (status == ARF_OK) {
        find_modes(&estimation, weighing->neighbour);
        candidate->work = work_of_estimation(&estimation);
        status = estimation_status(&estimation);
    }
    if (status == ARF_OK && estimation.modes->count > 0) {
        sum_modes(&estimation, candidate);
        candidate->offset = priors_of_candidate(space, candidate->choices) +
                            season_volume(space, candidate->choices, &estimation, candidate->modes);
        candidate->evidence = isfinite(candidate->evidence + candidate->offset)
                                  ? candidate->evidence + candidate->offset
                                  : -INFINITY;
    }
    estimation_free(&estimation);
    return status == ARF_INVALID ? ARF_OK : status;
}

/* Subtracting a seasonal mean changes the space, so that is done first. */
ArfStatus evidence_compute(Space *space, const Candidate *neighbour, Candidate *candidates,
                           size_t count) {
    size_t bytes = 0;
    for (Candidate *candidate = candidates; candidate < candidates + count; candidate++) {
        const Choices choices = candidate->choices;
        ArfError error = {0};
        if (space->forms[choices.at[CHOOSE_SEASON]].subtracted &&
            !adjusted_values(space, choices)) {
            const ArfStatus status = subtract_season(space, choices, &error);
            if (status != ARF_OK && status != ARF_INVALID) {
                return status;
            }
        }
        *candidate = (Candidate){choices, -INFINITY, .deterministic = leaves_nothing(&error)};
        bytes = size_max(bytes, count > 1 ? evidence_memory(space, choices) : 0);
    }
    return tasks_run_within(space->control, count, space_at_once(space, 0, bytes), compute_one,
                            &(Weighing){space, neighbour, candidates}, &(ArfError){0});
}

/* Goes along d in one direction, with the other parameters at their mode. */
typedef struct {
    Bfgs search;
    double step;
    double end; /* Of its range. */
    int taken;
} Sweep;

typedef struct {
    Estimation *estimation;
    Reparam held;
    double offset, depth;
    double highest; /* Of the nodes' values. */
    Nodes *nodes;
} Integration;

static void sweep_start(const Integration *integration, const double *x, const Laplace *laplace,
                        double d, Sweep *sweep) {
    Mode *mode = &sweep->search.mode;
    const Reparam *held = &integration->held;
    const double move = d - x[0];
    for (int i = 0; i < held->dimension; i++) {
        mode->x[i] = clamp(x[i] + move * laplace->tangent[i], held->lower[i], held->upper[i]);
    }
    mode->x[0] = d;
    matrix_copy(held->dimension, &laplace->information, &mode->curvature);
    bfgs_start(held, (StoppingRules){NODE_TOLERANCE, -INFINITY, NULL}, &sweep->search);
}

/* Records where a sweep has arrived, and sends it on. False at its end. */
static bool sweep_advance(Integration *integration, Sweep *sweep) {
    Nodes *nodes = integration->nodes;
    const Mode *mode = &sweep->search.mode;
    if (sweep->search.status != BFGS_ARRIVED || nodes->count == MAX_NODES) {
        return false;
    }
    bfgs_extrapolate(&integration->held, &sweep->search);
    const Laplace laplace = laplace_at(integration->estimation, mode->x);
    Node node = {.value = mode->value + laplace.log_volume + integration->offset};
    if (!isfinite(node.value)) {
        return false;
    }
    reparam_model(&integration->held, mode->x, &node.model);
    node.value += priors_of_distinctness(&node.model, integration->estimation->objective.longest);

    int place = nodes->count++;
    for (; place > 0 && nodes->at[place - 1].model.d > node.model.d; place--) {
        nodes->at[place] = nodes->at[place - 1];
    }
    nodes->at[place] = node;
    integration->highest = fmax(integration->highest, node.value);
    if (node.value < integration->highest - integration->depth || mode->x[0] == sweep->end) {
        return false;
    }
    /* A curve that is wider than its peak suggests gets longer steps. */
    enum { USUAL_STEPS = 4 };
    sweep->step = ++sweep->taken < USUAL_STEPS
                      ? sweep->step
                      : clamp(1.3 * sweep->step, -WIDEST_STEP, WIDEST_STEP);
    const bool last = fabs(sweep->end - mode->x[0]) < 1.3 * fabs(sweep->step);
    sweep_start(integration, mode->x, &laplace, last ? sweep->end : mode->x[0] + sweep->step,
                sweep);
    return true;
}

/* Both ways from a mode, within from and to. */
static void integrate_from(Integration *integration, const ArfModel *mode, double from, double to) {
    Point x;
    reparam_point(&integration->held, mode, x);
    const Laplace laplace = laplace_at(integration->estimation, x);
    const double step = fmin(fmin(NODE_SPACING * laplace.d_error, WIDEST_STEP), (to - from) / 4);
    const double centre = clamp(x[0], from + step / 2, to - step / 2);
    Sweep sweeps[2] = {{.step = -step, .end = from}, {.step = step, .end = to}};
    Sweep *going[2] = {&sweeps[0], &sweeps[1]};
    for (int i = 0; i < 2; i++) {
        const double d = centre + sweeps[i].step / 2;
        sweep_start(integration, x, &laplace,
                    fabs(d - sweeps[i].end) < step / 4 ? sweeps[i].end : d, &sweeps[i]);
    }
    const Maximand maximand =
        search_coarse_maximand(integration->estimation->search, &integration->held);
    for (int count = 2; count > 0;) {
        bfgs_step(&maximand, (Bfgs *[]){&going[0]->search, &going[1]->search}, count);
        for (int i = count - 1; i >= 0; i--) {
            if (going[i]->search.status != BFGS_RUNNING && !sweep_advance(integration, going[i])) {
                going[i] = going[--count];
            }
        }
    }
}

ArfStatus evidence_along_d(const Space *space, const Candidate *candidate, double depth,
                           Nodes *nodes) {
    nodes->count = 1;
    nodes->at[0] = (Node){candidate->modes[0], candidate->evidence};
    if (!isnan(space->request->model.d)) {
        return ARF_OK;
    }
    Estimation estimation;
    ArfStatus status = start(space, candidate->choices, &estimation, &(ArfError){0});
    Integration integration = {&estimation, estimation.reparam, candidate->offset,
                               depth,       -INFINITY,          nodes};
    integration.held.d_held = true;
    nodes->count = 0;
    for (int i = 0; status == ARF_OK && i < candidate->mode_count; i++) {
        const double d = candidate->modes[i].d;
        const double first = nodes->count > 0 ? nodes->at[0].model.d : INFINITY;
        const double last = nodes->count > 0 ? nodes->at[nodes->count - 1].model.d : INFINITY;
        if (d < first - WIDEST_STEP) {
            integrate_from(&integration, &candidate->modes[i], integration.held.lower[0],
                           fmin(first - WIDEST_STEP / 2, integration.held.upper[0]));
        } else if (d > last + WIDEST_STEP) {
            integrate_from(&integration, &candidate->modes[i], last + WIDEST_STEP / 2,
                           integration.held.upper[0]);
        }
        status = estimation_status(&estimation);
    }
    estimation_free(&estimation);
    return status;
}
