/* An extension's spectrum over the model's is a ratio r, which is also the shape that it expects of
 * the residuals' periodogram P. So Whittle's log-likelihood, with the scale profiled out, is
 *
 *     -W log(sum w P / r) - sum w log r,    W = sum w.
 *
 * The model's own parameters enter log r linearly, which is exact for d. Fisher's scoring, with
 * halved steps, finds the maximum. */
#include "core/checks/whittle_refit.h"

#include <math.h>

#include "core/math/matrix.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

enum {
    EVEN_BINS = 20, /* No bin is wider than this share of all frequencies, */
    BIN_GROWTH = 3, /* or than this share of its own frequency. */
    MAX_TERMS = REFIT_MAX_OWN + REFIT_MAX_LAGS,
    MAX_STEPS = 15,
    MAX_HALVINGS = 6
};
_Static_assert((int)MAX_TERMS <= (int)ARF_MAX_PARAMETERS, "A Matrix is too small for an extension");

/* The low frequencies are the first n to this power, as for the semiparametric estimates. */
static const double LOW_EXPONENT = 0.65;
static const double DERIVATIVE_STEP = 1e-6;
/* Added to the information, so that a term which another duplicates takes no step. */
static const double RIDGE = 1e-3;
/* Scoring stops when it expects less than this of the log-likelihood. */
static const double LEAST_GAIN = 0.01;
static const double LONGEST_STEP = 1;

static void lay_out(ResidualBins *bins, BinLayout layout) {
    const size_t end = layout.size / 2;
    const double knee = 2 * M_PI * pow((double)layout.span, LOW_EXPONENT - 1);
    const double knee_gain = -2 * log(2 * sin(fmin(knee, M_PI) / 2));
    size_t from = size_max((layout.size + layout.span / 2) / layout.span, 1);
    for (bins->count = 0; from < end && bins->count < REFIT_MAX_BINS; bins->count++) {
        const size_t i = bins->count;
        const size_t width = size_max(size_min(from / BIN_GROWTH, end / EVEN_BINS), 1);
        const size_t to = size_min(from + width, end);
        const double frequency = M_PI * (double)(from + to - 1) / (double)layout.size;
        const double sine = sin(frequency / 2);
        bins->edges[i] = from;
        bins->edges[i + 1] = to;
        bins->weights[i] = (double)(to - from) * (double)layout.count / (double)layout.size;
        bins->frequencies[i] = frequency;
        bins->own[0][i] = -2 * log(2 * sine);
        bins->low_slope[i] = fmax(bins->own[0][i] - knee_gain, 0);
        bins->cosines[0][i] = 1 - 2 * sine * sine;
        for (int k = 1; k < REFIT_MAX_LAGS; k++) {
            const double older = k > 1 ? bins->cosines[k - 2][i] : 1;
            bins->cosines[k][i] = 2 * bins->cosines[0][i] * bins->cosines[k - 1][i] - older;
        }
        from = to;
    }
}

/* Seasonal terms are held: the bins are too wide for them, and they have little to do with d. */
void residual_bins_init(ResidualBins *bins, BinLayout layout, const ArfModel *given,
                        const ArfModel *fitted) {
    lay_out(bins, layout);
    process_expand(fitted, &bins->process);
    bins->d_free = isnan(given->d);
    bins->own_count = bins->d_free;
    for (int k = 1; k < arf_parameter_count(given) && bins->own_count < REFIT_MAX_OWN; k++) {
        if (!isnan(arf_parameter(given, k)) ||
            ARF_BLOCKS[arf_slot_block(arf_parameter_slot(given, k))].seasonal) {
            continue;
        }
        ArfModel moved = *fitted;
        arf_set_parameter(&moved, k,
                          arf_parameter(fitted, k) +
                              DERIVATIVE_STEP * fmax(arf_parameter(fitted, k), 1));
        Process process;
        process_expand(&moved, &process);
        double *derivative = bins->own[bins->own_count++];
        for (size_t i = 0; i < bins->count; i++) {
            derivative[i] = log(process_spectrum(&process, bins->frequencies[i]) /
                                process_spectrum(&bins->process, bins->frequencies[i])) /
                            DERIVATIVE_STEP;
        }
    }
}

void residual_bins_fill(ResidualBins *bins, const double *power) {
    for (size_t i = 0; i < bins->count; i++) {
        const size_t width = bins->edges[i + 1] - bins->edges[i];
        bins->power[i] = vector_sum(power + bins->edges[i], width) / (double)width;
    }
}

/* The terms that enter linearly come first, and then the AR, the MA and the noise. */
typedef struct {
    const ResidualBins *bins;
    Extension extension;
    int linear, size;
    const double *derivatives[MAX_TERMS]; /* Of log r, at the last point. */
    BinValues curved[4];                  /* Those that depend on the point. */
    BinValues noise_shape;
    BinValues relative; /* P / r, over its mean. */
} Scoring;

static void scoring_init(Scoring *scoring, const ResidualBins *bins, Extension extension) {
    scoring->bins = bins;
    scoring->extension = extension;
    int size = 0;
    for (int k = 0; k < bins->own_count; k++) {
        scoring->derivatives[size++] = bins->own[k];
    }
    for (int k = 0; k < extension.lags; k++) {
        scoring->derivatives[size++] = bins->cosines[k];
    }
    if (extension.low_slope) {
        scoring->derivatives[size++] = bins->low_slope;
    }
    scoring->linear = size;
    for (int k = 0; k < extension.ar + extension.ma + extension.noise; k++) {
        scoring->derivatives[size++] = scoring->curved[k];
    }
    scoring->size = size;
    for (size_t i = 0; extension.noise && i < bins->count; i++) {
        scoring->noise_shape[i] = 1 / process_spectrum(&bins->process, bins->frequencies[i]);
    }
}

/* Multiplies r by |1 + sign (a_1 z + a_2 z^2)|^(2 sign): an MA factor for 1, an AR one for -1. */
static void apply_factor(const ResidualBins *bins, int order, const double *a, double sign,
                         double *ratio, BinValues *derivatives) {
    const double first = order > 0 ? sign * a[0] : 0;
    const double second = order > 1 ? sign * a[1] : 0;
    for (size_t i = 0; order > 0 && i < bins->count; i++) {
        const double c1 = bins->cosines[0][i];
        const double c2 = bins->cosines[1][i];
        const double gain =
            1 + first * first + second * second + 2 * first * (1 + second) * c1 + 2 * second * c2;
        const double inverse = 1 / gain;
        ratio[i] *= sign > 0 ? gain : inverse;
        derivatives[0][i] = 2 * (first + (1 + second) * c1) * inverse;
        if (order > 1) {
            derivatives[1][i] = 2 * (second + first * c1 + c2) * inverse;
        }
    }
}

static double scoring_value(Scoring *scoring, const double *x) {
    const ResidualBins *bins = scoring->bins;
    const Extension *extension = &scoring->extension;
    const size_t count = bins->count;
    BinValues logs;
    BinValues factor;
    vector_fill(logs, count, 0);
    vector_fill(factor, count, 1);
    for (int k = 0; k < scoring->linear; k++) {
        vector_add(x[k], scoring->derivatives[k], count, logs);
    }
    const double *curved = x + scoring->linear;
    apply_factor(bins, extension->ar, curved, -1, factor, scoring->curved);
    apply_factor(bins, extension->ma, curved + extension->ar, 1, factor,
                 scoring->curved + extension->ar);
    for (size_t i = 0; i < count; i++) {
        scoring->relative[i] = bins->power[i] * exp(-logs[i]) / factor[i];
        logs[i] += scoring->size > scoring->linear ? log(factor[i]) : 0;
    }
    const double total = vector_sum(bins->weights, count);
    const double mean = vector_dot(bins->weights, scoring->relative, count) / total;
    vector_scale(1 / mean, count, scoring->relative);
    return -total * log(mean) - vector_dot(bins->weights, logs, count);
}

/* With noise, r is a sum, and the other terms count only by their share of it. */
static double noisy_value(Scoring *scoring, const double *x, BinValues *shared) {
    const ResidualBins *bins = scoring->bins;
    const size_t count = bins->count;
    const double level = exp(x[scoring->linear]);
    double logs = 0;
    for (size_t i = 0; i < count; i++) {
        double exponent = 0;
        for (int k = 0; k < scoring->linear; k++) {
            exponent += x[k] * bins->own[k][i];
        }
        const double signal = exp(exponent);
        const double ratio = signal + level * scoring->noise_shape[i];
        for (int k = 0; k < scoring->linear; k++) {
            shared[k][i] = bins->own[k][i] * signal / ratio;
            scoring->derivatives[k] = shared[k];
        }
        scoring->curved[0][i] = 1 - signal / ratio;
        scoring->relative[i] = bins->power[i] / ratio;
        logs += bins->weights[i] * log(ratio);
    }
    const double total = vector_sum(bins->weights, count);
    const double mean = vector_dot(bins->weights, scoring->relative, count) / total;
    vector_scale(1 / mean, count, scoring->relative);
    return -total * log(mean) - logs;
}

/* The score at the last point, and the Cholesky factor of the information. */
static bool score_and_information(const Scoring *scoring, double *score, Matrix *root) {
    const ResidualBins *bins = scoring->bins;
    const size_t count = bins->count;
    const double total = vector_sum(bins->weights, count);
    double sums[MAX_TERMS];
    for (int k = 0; k < scoring->size; k++) {
        BinValues weighted;
        vector_multiply(bins->weights, scoring->derivatives[k], count, weighted);
        sums[k] = vector_sum(weighted, count);
        score[k] = vector_dot(weighted, scoring->relative, count) - sums[k];
        for (int j = 0; j <= k; j++) {
            root->at[k][j] = root->at[j][k] =
                vector_dot(weighted, scoring->derivatives[j], count) - sums[k] * sums[j] / total;
        }
        root->at[k][k] += RIDGE;
    }
    return matrix_cholesky(scoring->size, root);
}

static double value_at(Scoring *scoring, const double *x, BinValues *shared) {
    return scoring->extension.noise ? noisy_value(scoring, x, shared) : scoring_value(scoring, x);
}

/* False where no step along the direction gains. */
static bool advance(Scoring *scoring, const double *direction, BinValues *shared, double *x,
                    double *value) {
    double length = 1;
    for (int k = 0; k < scoring->size; k++) {
        length = fmin(length, LONGEST_STEP / fabs(direction[k]));
    }
    for (int halving = 0; halving < MAX_HALVINGS; halving++, length /= 2) {
        double trial[MAX_TERMS] = {0};
        for (int k = 0; k < scoring->size; k++) {
            trial[k] = x[k] + length * direction[k];
        }
        const double reached = value_at(scoring, trial, shared);
        if (reached > *value) {
            vector_copy(trial, (size_t)scoring->size, x);
            *value = reached;
            return true;
        }
    }
    return false;
}

/* The AR coefficients that suit the periodogram once d has changed by so much. */
static void yule_walker(const ResidualBins *bins, double d_change, int order, double *a) {
    BinValues power;
    for (size_t i = 0; i < bins->count; i++) {
        power[i] = bins->weights[i] * bins->power[i] * exp(-d_change * bins->own[0][i]);
    }
    const double variance = vector_sum(power, bins->count);
    const double first = vector_dot(power, bins->cosines[0], bins->count) / variance;
    const double second = vector_dot(power, bins->cosines[1], bins->count) / variance;
    const double partials[2] = {first, (second - first * first) / (1 - first * first)};
    polynomial_from_partials(order, partials, a);
}

Refit whittle_refit(const ResidualBins *bins, Extension extension) {
    Scoring scoring;
    BinValues shared[REFIT_MAX_OWN];
    scoring_init(&scoring, bins, extension);
    double x[MAX_TERMS] = {bins->d_free ? extension.d_start : 0};
    if (extension.ar > 0) {
        yule_walker(bins, x[0], extension.ar, x + scoring.linear);
    }
    if (extension.ma > 0 || extension.noise) {
        x[scoring.linear + extension.ar] =
            extension.noise ? log(extension.start / (1 - extension.start)) : extension.start;
    }
    double value = value_at(&scoring, x, shared);
    for (int step = 0; step < MAX_STEPS; step++) {
        double score[MAX_TERMS];
        double direction[MAX_TERMS];
        Matrix root;
        if (!score_and_information(&scoring, score, &root)) {
            break;
        }
        vector_copy(score, (size_t)scoring.size, direction);
        matrix_solve(scoring.size, &root, direction);
        if (!(vector_dot(score, direction, (size_t)scoring.size) > 2 * LEAST_GAIN) ||
            !advance(&scoring, direction, shared, x, &value)) {
            break;
        }
    }
    const double total = vector_sum(bins->weights, bins->count);
    const double flat = -total * log(vector_dot(bins->weights, bins->power, bins->count) / total);
    return (Refit){2 * (value - flat),
                   (bins->d_free ? x[0] : 0) + (extension.low_slope ? x[scoring.linear - 1] : 0)};
}

static void standardized_scores(const ResidualBins *bins, Extension extension, double *scores) {
    Scoring scoring;
    Matrix root;
    double all[MAX_TERMS];
    scoring_init(&scoring, bins, extension);
    const double mean = vector_dot(bins->weights, bins->power, bins->count) /
                        vector_sum(bins->weights, bins->count);
    vector_copy(bins->power, bins->count, scoring.relative);
    vector_scale(1 / mean, bins->count, scoring.relative);
    if (score_and_information(&scoring, all, &root)) {
        matrix_forward(scoring.size, &root, all);
        vector_copy(all + bins->own_count, (size_t)(scoring.size - bins->own_count), scores);
    }
}

ExtensionScores extension_scores(const ResidualBins *bins) {
    ExtensionScores scores = {0};
    standardized_scores(bins, (Extension){.lags = REFIT_MAX_LAGS}, scores.lags);
    standardized_scores(bins, (Extension){.low_slope = true}, &scores.low_slope);
    return scores;
}
