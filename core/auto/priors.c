#include "core/auto/priors.h"

#include <math.h>

#include "core/auto/thresholds.h"
#include "core/math/vector.h"

static double block_sum(const ArfModel *model, ArfBlockId block) {
    return vector_sum(model->values + ARF_BLOCKS[block].first, (size_t)model->orders[block]);
}

/* A polynomial whose value at 1 is `gap` differs from a unit root after about 1 / gap steps. */
static double log_distinctness(double gap, double steps, double needed) {
    return -log1p(pow(needed / fmax(gap * steps, 1e-3), 2));
}

double priors_mass(const ArfModel *model, bool shifted, int d) {
    if (d == 1) {
        return MASS_AT_ONE;
    }
    const double sum = block_sum(model, ARF_AR);
    return MASS_AT_ZERO + (shifted ? MASS_WITH_SHIFTS
                                   : MASS_WITH_PERSISTENCE * pow(clamp(sum / PERSISTENT, 0, 1), 4));
}

double priors_density(double d) {
    const double z = (d - BUMP_CENTRE) / BUMP_WIDTH;
    const double fall = d < 0 ? -d / FALL_BELOW : fmax(d - PLATEAU_END, 0) / FALL_ABOVE;
    return PLATEAU * exp(-fall) + exp(-z * z / 2);
}

double priors_of_distinctness(const ArfModel *model, size_t n) {
    double total = 0;
    if (model->orders[ARF_NOISE] > 0) {
        const double visible = fmax(
            LOWEST_VISIBLE, fmin((double)n / VISIBLE_PERIOD, VISIBLE_BY_ROOT * sqrt((double)n)));
        const double signal =
            pow(2 * M_PI * visible / (double)n, -2 * (model->d + model->seasonal_differences));
        total -= log1p(pow((1 + model->values[ARF_FIRST_NOISE]) / signal, 3));
    }
    if (model->seasonal_differences > 0) {
        total +=
            log_distinctness(1 + block_sum(model, ARF_SMA), (double)n / model->period, RENEWALS);
    }
    if (model->orders[ARF_MA] > 0) {
        total += log_distinctness(1 + block_sum(model, ARF_MA), fmax((double)n, SHORTEST_MA_SPAN),
                                  MA_STEPS);
    }
    if (model->orders[ARF_AR] > 0) {
        total +=
            log_distinctness(1 - block_sum(model, ARF_AR), fmin((double)n, LONGEST_SPAN), RETURNS);
    }
    return total;
}

static double polynomial_prior(const Space *space, Choices choices, double spread) {
    const SeasonForm *form = &space->forms[choices.at[CHOOSE_SEASON]];
    const int terms = choices.at[CHOOSE_TERMS];
    double total = FURTHER_DEGREE * fmax(terms - ARF_TREND_LINEAR, 0);
    for (int degree = 0; degree < terms; degree++) {
        total += degree * log((double)space->series->n) - log(TREND_RANGES[degree] * spread);
        /* The seasonal difference turns a slope of 1 into a level of one period. */
        total -= form->d && degree > 0 ? log(form->season.periods[0]) : 0;
    }
    return total;
}

/* The places are uniform, and are then put in order. */
static double shifts_prior(const ShiftSet *set, size_t n, double spread) {
    const double each = log(MEAN_SHIFTS / ((double)n * SHIFT_RANGE * spread));
    return set->shifts.count > 0 ? (double)set->shifts.count * each + set->log_places - MEAN_SHIFTS
                                 : 0;
}

double priors_of_candidate(const Space *space, Choices choices) {
    const int transform = choices.at[CHOOSE_TRANSFORM];
    const Transformed *transformed = &space->transformed[transform];
    const ArfSeries *series = space->series;
    const int ma = choices.at[CHOOSE_MA];
    const ArfSeason *season = &space->forms[choices.at[CHOOSE_SEASON]].season;
    const size_t flat =
        series->regressor_count + series->shift_count +
        (size_t)(season->weekdays * (DAYS_PER_WEEK - 1) + 2 * season->weekend_harmonics);
    return transformed->log_jacobian +
           space->forms[choices.at[CHOOSE_SEASON]].log_priors[transform] +
           polynomial_prior(space, choices, transformed->spread) +
           shifts_prior(&space->shift_sets[choices.at[CHOOSE_SHIFTS]], series->n,
                        transformed->spread) -
           (double)flat * log(transformed->spread) + SHORT_RUN_TERM * choices.at[CHOOSE_AR] +
           (choices.at[CHOOSE_AR] > 0 ? ANY_AR : 0) +
           (ma == ADDED_NOISE ? ADDED_NOISE_ODDS : SHORT_RUN_TERM * ma);
}

/* The coefficients of harmonic j are normal, with a deviation of scale / j^decay. The scale and the
 * decay, which is 0, 1 or 2, are the likeliest. */
double priors_of_harmonics(const double *squares, int harmonics, double period) {
    enum { DECAYS = 3 };
    double best = -INFINITY;
    for (int decay = 0; decay < DECAYS; decay++) {
        double count = 0;
        double sum = 0;
        double log_scales = 0;
        for (int j = 1; j <= harmonics; j++) {
            if (!isnan(squares[j - 1])) {
                const double terms = 2 * j == period ? 1 : 2;
                count += terms;
                sum += squares[j - 1] * pow(j, 2 * decay);
                log_scales -= terms * decay * log(j);
            }
        }
        best = fmax(best, count > 0 ? FITTED_SCALE - count / 2 * (log(2 * M_PI * sum / count) + 1) -
                                          log_scales
                                    : 0);
    }
    return best;
}
