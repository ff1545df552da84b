/* The steps of a pass. The file that includes this has defined LANE_COUNT and TARGET. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_RUN_H
#define CORE_LIKELIHOOD_SINE_PASS_RUN_H

#include "core/likelihood/sine/pass/woodbury.h"

static void set_models(const Process *processes, size_t count, int k, Arfimas *models) {
    models->p = processes->p;
    models->q = processes->q;
    models->ar[0] = models->ma[0] = (Lanes){0};
    for (size_t l = 0; l < LANE_COUNT; l++) {
        const Process *process = &processes[size_min(l / 2, count - 1)];
        models->delta[l] = process->d - k;
        for (int i = 0; i < process->p; i++) {
            models->ar[i][l] = 1e-60 - process->ar[i]; /* The last is divided by. */
        }
        for (int i = 0; i < process->q; i++) {
            models->ma[i][l] = process->ma[i];
        }
    }
}

TARGET static void run(const SinePass *pass) {
    _Static_assert(sizeof(Woodbury) <= SINE_WORK_BYTES, "the workspace holds it");
    Woodbury *work = pass->work;
    Bands *bands = pass->bands;
    Arfimas models;
    set_models(pass->processes, pass->count, pass->k, &models);
    if (!sums_compute(bands, &models, &work->sums)) {
        for (size_t i = 0; i < pass->count; i++) {
            pass->terms[i] = (SineTerms){.determinant_growth = INFINITY};
        }
        return;
    }
    correction_compute(&bands->rule, &models, &work->correction);
    work->rule = &bands->rule;
    work->p = (size_t)models.p;
    work->columns = bands->coefficients->column_count;
    work->integrated = pass->integrated;
    woodbury_solve(work);
    for (size_t i = 0, l = 0; i < pass->count; i++, l += 2) {
        pass->terms[i] =
            (SineTerms){work->log_determinant[l], work->squares[l], work->determinant_growth[l],
                        work->squares_growth[l], work->corner_growth[l]};
    }
}

#endif
