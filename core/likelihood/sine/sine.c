/* In the sine basis the covariance matrix is the spectrum on a diagonal, and for each parity a
 * correction of low rank. Woodbury's identity then needs only sums over the frequencies. */
#include "core/likelihood/sine/sine.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"
#include "core/math/elementary.h"

enum {
    MOST_MA = 2,        /* Higher orders, as of AR terms, lose too many digits. */
    LEAST_LENGTH = 100, /* A shorter series is quicker by Schur's recursion. */
    POLYNOMIALS = 2,    /* There is room for so many beside the trend's. */
    MOST_CELLS = 8000000
};

/* The correction is smallest where the differences leave a memory between -1 and 0. They are chosen
 * to leave one from here up. None of these three is round, since a finite difference from a round
 * start must not cross it. */
static const double LOWEST_MEMORY = -1.13;
/* The rule serves d - k in this range, and up to 0.5 where k cannot be higher. */
static const double LOWEST_DELTA = -1.613;
static const double HIGHEST_DELTA = 0.413;
/* Every algorithm loses digits on a long series, so the tolerance grows from this length on. */
static const double LONG_SERIES = 5000;

/* One design in the sine basis. */
typedef struct {
    int k, polynomials;
    size_t column_count; /* Of the design, or 0 until it is set. */
    Coefficients coefficients;
    Bands bands[SINE_ACCURACY_COUNT];
} Slot;

struct Sine {
    Lanes work[SINE_WORK_BYTES / sizeof(Lanes)];
    size_t most_columns;
    Chirp transform;
    Slot slots[2]; /* For an even and an odd k. */
    Lanes room[];
};

static BandLimits limits_for(int p, int q, size_t n, size_t columns) {
    const size_t room = size_min(SINE_MAX_COLUMNS, MOST_CELLS / size_max(n, 1));
    const bool serves = p + q > 0 && n >= LEAST_LENGTH;
    return (BandLimits){n + MAX_SUMS, serves ? size_min(columns + 1 + POLYNOMIALS, room) : 0,
                        p < SINE_MAX_ORDER ? p : SINE_MAX_ORDER, q < MOST_MA ? q : MOST_MA};
}

BandLimits sine_limits(const Process *largest, size_t n, size_t columns) {
    const BandLimits limits = limits_for(largest->p, largest->q, n, columns);
    const bool serves = process_is_plain(largest) && limits.p == largest->p &&
                        limits.q == largest->q && columns < limits.columns;
    return serves ? limits : (BandLimits){0};
}

static size_t slot_bytes(BandLimits limits) {
    const size_t length = coefficients_length(limits.rows, limits.columns);
    return bands_capacity(&SINE_SETTINGS[SINE_COARSE], limits) +
           bands_capacity(&SINE_SETTINGS[SINE_FINE], limits) +
           (length / LANE_COUNT + 1) * sizeof(Lanes);
}

size_t sine_most_memory(int p, int q, size_t n, size_t columns) {
    const BandLimits limits = limits_for(p, q, n, columns);
    if (limits.columns == 0) {
        return 0;
    }
    return sizeof(Sine) + 2 * slot_bytes(limits) + sine_transform_memory(limits.rows);
}

Sine *sine_new(BandLimits limits) {
    Sine *sine = aligned_alloc(sizeof(Lanes), sizeof *sine + 2 * slot_bytes(limits));
    if (!sine) {
        return NULL;
    }
    sine->most_columns = limits.columns;
    for (size_t i = 0; i < 2; i++) {
        Slot *slot = &sine->slots[i];
        char *room = (char *)sine->room + i * slot_bytes(limits);
        for (SineAccuracy accuracy = 0; accuracy < SINE_ACCURACY_COUNT; accuracy++) {
            slot->bands[accuracy].room = room;
            room += slot->bands[accuracy].capacity =
                bands_capacity(&SINE_SETTINGS[accuracy], limits);
        }
        slot->coefficients.values = (double *)room;
        slot->column_count = 0;
    }
    if (!sine_transform_init(&sine->transform, limits.rows)) {
        sine_free(sine);
        return NULL;
    }
    return sine;
}

void sine_free(Sine *sine) {
    if (sine) {
        chirp_free(&sine->transform);
        free(sine);
    }
}

/* log2(x) to within 0.09, from its bits. */
static double octaves(double x) {
    return (double)(int64_t)(Binary){x}.bits * 0x1p-52 - 1023;
}

/* A model's memory is the d of the fractional noise whose spectrum rises as far from the high
 * frequencies to the lowest. */
int sine_differences(const ArfModel *model, size_t n, int m) {
    const double lowest = M_PI / (double)n;
    double ar = 1 + lowest;
    double ma = 1 + lowest;
    for (int i = 0; i < SINE_MAX_ORDER; i++) {
        ar -= i < model->orders[ARF_AR] ? model->values[ARF_FIRST_AR + i] : 0;
        ma += i < model->orders[ARF_MA] ? model->values[ARF_FIRST_MA + i] : 0;
    }
    const double memory = model->d - (octaves(ma) - octaves(ar)) / octaves(lowest);
    const double k =
        clamp(memory - LOWEST_MEMORY, model->d - HIGHEST_DELTA + 1, model->d - LOWEST_DELTA);
    return (int)(clamp(k, -MAX_SUMS, m) + MAX_SUMS) - MAX_SUMS;
}

/* Two bounds can have the same columns. NULL after a stop. */
static Bands *bands_for(Sine *sine, SineAccuracy accuracy, const Design *design, int q,
                        const ArfControl *control) {
    Slot *slot = &sine->slots[abs(design->k) % 2];
    if (slot->column_count != design->column_count || slot->k != design->k ||
        slot->polynomials != design->polynomials) {
        slot->column_count = 0;
        if (!coefficients_set(&slot->coefficients, design, &sine->transform, control)) {
            return NULL;
        }
        slot->k = design->k;
        slot->polynomials = design->polynomials;
        slot->column_count = design->column_count;
        slot->bands[SINE_COARSE].coefficients = slot->bands[SINE_FINE].coefficients = NULL;
    }
    Bands *bands = &slot->bands[accuracy];
    if (!bands->coefficients) {
        bands_set(bands, &SINE_SETTINGS[accuracy], &slot->coefficients, q);
    }
    return bands;
}

double sine_tolerance(SineAccuracy accuracy, size_t n) {
    return SINE_SETTINGS[accuracy].tolerance * fmax(1, (double)n / LONG_SERIES);
}

static bool is_sound(const SineTerms *terms, SineRequest request, size_t rows, double used) {
    const double growth = terms->determinant_growth + used * (terms->squares_growth - 1) / 10;
    const double rounding =
        fmax(SINE_SETTINGS[request.wanted].rounding, sine_tolerance(SINE_FINE, rows));
    return growth * SINE_SETTINGS[request.accuracy].error < sine_tolerance(request.wanted, rows) &&
           (growth + terms->corner_growth) * DBL_EPSILON < rounding;
}

void sine_likelihoods(Sine *sine, SineRequest request, const Design *design,
                      const Process *processes, size_t count, const ArfControl *control,
                      Likelihood *results) {
    const size_t integrated = design->gap_count + design_integrated(design);
    Bands *bands = design_size(design) <= sine->most_columns
                       ? bands_for(sine, request.accuracy, design, processes->q, control)
                       : NULL;
    SineTerms terms[LANE_COUNT];
    const unsigned rounding = denormals_flush();
    for (size_t first = 0; bands && first < count; first += request.width / 2) {
        const SinePass pass = {bands,
                               design->k,
                               integrated,
                               processes + first,
                               size_min(count - first, request.width / 2),
                               sine->work,
                               terms + first};
        FOR_WIDTH(sine_pass, request.width)(&pass);
    }
    denormals_restore(rounding);
    const double used = (double)(design->rows - integrated);
    double jacobian = design->log_jacobian;
    for (int j = 1; j < design->polynomials && (size_t)j < design_integrated(design); j++) {
        jacobian += detrend_log_scale(design->rows, j);
    }
    for (size_t i = 0; i < count; i++) {
        results[i] = bands && is_sound(&terms[i], request, design->rows, used)
                         ? likelihood_from_squares(terms[i].squares, used,
                                                   terms[i].log_determinant + 2 * jacobian)
                         : (Likelihood){NAN, NAN};
    }
}
