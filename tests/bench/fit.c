/* Times the core alone. Each line of input, "ORDER PROFILE REPEATS FILE", fits ARFIMA(ORDER, d,
 * ORDER) to the doubles in the file, and prints the seconds for one fit, its evaluations, and the
 * seconds for one evaluation. With "ORDER:PERIOD", seasonal MA terms take the place of the AR
 * terms. The line "filter" prints the flops a second of the filter and of a large dgemm. */
#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/analyses/fit.h"
#include "core/likelihood/objective.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "server/runtime.h"

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* d changes each time, so that nothing is kept from the evaluation before. */
static double time_evaluation(const ArfSeries *series, const ArfSettings *settings,
                              const ArfFit *fit, long repeats) {
    Objective objective;
    ArfError error;
    objective_init(&objective, series, 1, settings, NULL, &error);
    objective_set_bound(&objective, fit->d_max);
    ArfModel model = fit->model;
    objective_value(&objective, &model);
    const double start = now();
    for (long i = 0; i < repeats; i++) {
        model.d -= 1e-9;
        objective_value(&objective, &model);
    }
    const double seconds = (now() - start) / (double)repeats;
    objective_free(&objective);
    return seconds;
}

static int time_fit(char *line, double *values) {
    ArfSettings settings = arf_default_settings();
    settings.model.orders[ARF_AR] = settings.model.orders[ARF_MA] = (int)strtol(line, &line, 10);
    if (*line == ':') {
        settings.model.period = (int)strtol(line + 1, &line, 10);
        settings.season = (ArfSeason){1, {settings.model.period}, .harmonics = {0}};
        settings.model.orders[ARF_SMA] = settings.model.orders[ARF_AR];
        settings.model.orders[ARF_AR] = 0;
    }
    settings.checks = false;
    settings.profile = strtol(line, &line, 10) != 0;
    const long repeats = strtol(line, &line, 10);
    FILE *file = fopen(line + 1, "rb");
    if (!file || repeats < 1) {
        return 1;
    }
    const ArfSeries series = {.n = fread(values, sizeof *values, ARF_MAX_VALUES, file),
                              .values = values};
    (void)fclose(file);
    ArfFit fit = {0};
    ArfError error;
    const double start = now();
    for (long i = 0; i < repeats; i++) {
        arf_fit_free(&fit);
        if (arf_fit(&series, &settings, NULL, &fit, &error) != ARF_OK) {
            return 1;
        }
    }
    const double seconds = (now() - start) / (double)repeats;
    printf("%g %ld %g\n", seconds, fit.evaluations,
           time_evaluation(&series, &settings, &fit, repeats));
    arf_fit_free(&fit);
    return 0;
}

static void time_filter(double *values) {
    enum { SIDE = 768, CELLS = SIDE * SIDE, LENGTH = 100000, PASSES = 40 };
    random_draws(1, 0, 2, 2 * (size_t)CELLS, values);
    Filter *filter = filter_new(LENGTH);
    filter_set(filter, 0.1);
    const double start = now();
    for (int pass = 0; pass < PASSES; pass++) {
        filter_column(filter, LENGTH, values);
    }
    const double middle = now();
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, SIDE, SIDE, SIDE, 1, values, SIDE,
                values + CELLS, SIDE, 0, values + 2 * (size_t)CELLS, SIDE);
    const double per_point = 4.0 * (double)(FILTER_BLOCK + filter_rate_count(filter));
    printf("%g %g\n", per_point * LENGTH * PASSES / (middle - start),
           2.0 * CELLS * SIDE / (now() - middle));
    free(filter);
}

int main(void) {
    if (!runtime_prepare(1, (size_t)1 << 30)) { /* The server's settings of malloc and OpenBLAS. */
        return 1;
    }
    arf_initialize();
    double *values = vector_new(ARF_MAX_VALUES);
    char line[4096];
    int status = values == NULL;
    while (status == 0 && fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\n")] = '\0';
        if (strcmp(line, "filter") == 0) {
            time_filter(values);
        } else {
            status = time_fit(line, values);
        }
        (void)fflush(stdout);
    }
    free(values);
    return status;
}
