/* After Chang, Tiao and Chen (1988), Technometrics 30, 193-204. An additive outlier adds a multiple
 * of the whitening filter's weights to the residuals from its own row on. A regression on those
 * gives its size, and says whether they explain more than one large innovation would. */
#include "core/detect/outliers.h"

#include <math.h>
#include <stdlib.h>

#include "core/detect/thresholds.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/results/checks.h"

enum {
    ECHO_LENGTH = 48, /* Beyond the lags of the AR and MA terms. */
    MA_ECHOES = 4,    /* An MA term repeats the echo, ever fainter. So many are followed. */
    ECHO_DELAY = 2,   /* An echo that is larger than the outlier comes within so many rows. */
    NEIGHBOURS = 15,  /* On each side, for the local scale. */
    PIECE = 256
};

static const double DEVIATION_TO_SD = 1.2533141373155; /* sqrt(pi / 2), for the normal law. */

/* The root mean square of the residuals within a limit, and their mean absolute value. */
VECTORIZED static void trimmed_scales(const ResidualSeries *residuals, double limit,
                                      double scales[2]) {
    double count = 0;
    double squares = 0;
    double sizes = 0;
    for (size_t first = 0; first < residuals->n; first += PIECE) {
        const size_t length = size_min(PIECE, residuals->n - first);
        double kept[PIECE];
        double size[PIECE];
        for (size_t t = 0; t < length; t++) {
            const double present = residuals->present[first + t];
            size[t] = fabs(residuals->values[first + t]);
            kept[t] = size[t] <= limit ? present : 0;
            size[t] *= kept[t];
        }
        count += vector_sum(kept, length);
        sizes += vector_sum(size, length);
        squares += vector_dot(size, size, length);
    }
    scales[0] = sqrt(squares / count);
    scales[1] = sizes / count;
}

static double robust_scale(const ResidualSeries *residuals) {
    double scales[2];
    trimmed_scales(residuals, INFINITY, scales);
    trimmed_scales(residuals, TRIMMING * DEVIATION_TO_SD * scales[1], scales);
    trimmed_scales(residuals, TRIMMING * scales[0], scales);
    return scales[0];
}

typedef struct {
    ResidualSeries *residuals;
    const double *weights;
    size_t length;
    size_t start; /* The first row with a residual. Differences have used up those before. */
    double scale;
} Scan;

/* Its score is not yet divided by the scale. */
static Outlier regress_at(const Scan *scan, size_t index) {
    const ResidualSeries *residuals = scan->residuals;
    const size_t length = size_min(scan->length, residuals->n - index);
    double squares = 0;
    for (size_t j = 0; j < length; j++) {
        squares += scan->weights[j] * scan->weights[j] * residuals->present[index + j];
    }
    const double product = vector_dot(scan->weights, residuals->values + index, length);
    return squares > 0 ? (Outlier){index, product / squares, fabs(product) / sqrt(squares), 0}
                       : (Outlier){.index = index};
}

/* Of the residuals round an outlier, without it. In a turbulent stretch a large value is usual. The
 * largest is left out as well, since it may be another outlier. */
static double local_scale(const Scan *scan, Outlier outlier) {
    const ResidualSeries *residuals = scan->residuals;
    const size_t at = outlier.index;
    double sum = 0;
    double largest = 0;
    double count = 0;
    for (size_t t = at - size_min(at, NEIGHBOURS); t < size_min(at + NEIGHBOURS + 1, residuals->n);
         t++) {
        const double trace = t >= at && t - at < scan->length ? scan->weights[t - at] : 0;
        const double size = fabs(residuals->values[t] - outlier.size * trace);
        sum += size * residuals->present[t];
        largest = fmax(largest, size * residuals->present[t]);
        count += residuals->present[t];
    }
    return DEVIATION_TO_SD * (sum - largest) / fmax(count - 2, 1);
}

/* The outlier that best explains a large residual. Its score is 0 if an innovation does better. */
static Outlier explain(const Scan *scan, size_t row) {
    const ResidualSeries *residuals = scan->residuals;
    Outlier best = {.index = row};
    for (size_t t = row - size_min(row, ECHO_DELAY); t < size_min(row + 2, residuals->n); t++) {
        if (residuals->present[t] > 0 || t < scan->start) {
            const Outlier candidate = regress_at(scan, t);
            best = candidate.score >= best.score ? candidate : best;
        }
    }
    const double shock = residuals->values[row];
    const double shortfall = shock * shock - best.score * best.score;
    if (shortfall > fmax(NO_ECHO * scan->scale * scan->scale, NO_ECHO_SHARE * shock * shock)) {
        return (Outlier){.index = row};
    }
    const double scale = fmax(scan->scale, local_scale(scan, best));
    best.score /= scale;
    best.echo = -shortfall / (scale * scale);
    return best;
}

static void take_out(const Scan *scan, Outlier outlier, Outliers *outliers) {
    ResidualSeries *residuals = scan->residuals;
    const size_t left = residuals->n - outlier.index;
    for (size_t j = 0; j < size_min(scan->length, left); j++) {
        residuals->values[outlier.index + j] -=
            outlier.size * scan->weights[j] * residuals->present[outlier.index + j];
    }
    outliers->next_error += left < scan->length ? outlier.size * scan->weights[left] : 0;
    size_t place = outliers->count;
    while (place > 0 && outliers->at[place - 1].index > outlier.index) {
        place--;
    }
    if (place > 0 && outliers->at[place - 1].index == outlier.index) {
        outliers->at[place - 1].size += outlier.size;
        return;
    }
    for (size_t i = outliers->count++; i > place; i--) {
        outliers->at[i] = outliers->at[i - 1];
    }
    outliers->at[place] = outlier;
}

ArfStatus outliers_find(const Process *process, ResidualSeries *residuals,
                        const ArfControl *control, Outliers *outliers) {
    const size_t capacity = residuals->count / ARF_OUTLIER_RARITY + 2;
    const size_t length = ECHO_LENGTH + (size_t)process->seasonal_lag + process_ar_degree(process) +
                          MA_ECHOES * process_ma_degree(process);
    *outliers = (Outliers){.at = malloc(capacity * sizeof(Outlier)),
                           .critical_value = fmax(normal_tail_quantile(OUTLIER_FALSE_ALARM / 2 /
                                                                       (double)residuals->count),
                                                  LEAST_OUTLIER_SCORE)};
    double *weights = vector_new(length);
    ArfStatus status = outliers->at && weights ? ARF_OK : ARF_NO_MEMORY;
    Scan scan = {residuals, weights, length, 0, robust_scale(residuals)};
    outliers->too_many = !(scan.scale > 0);
    if (status == ARF_OK) {
        whitened_impulse(process, 0, length, weights);
    }
    while (scan.start < residuals->n && residuals->present[scan.start] == 0) {
        scan.start++;
    }
    double largest_usual = 0;
    for (size_t t = 0; status == ARF_OK && !outliers->too_many && t < residuals->n; t++) {
        const double size = fabs(residuals->values[t]);
        if (size < SUSPECT_RESIDUAL * scan.scale) {
            largest_usual = size > largest_usual ? size : largest_usual;
            continue;
        }
        const Outlier outlier = explain(&scan, t);
        outliers->largest = fmax(outliers->largest, outlier.score);
        if (outlier.score > outliers->critical_value) {
            take_out(&scan, outlier, outliers);
            outliers->too_many = outliers->count == capacity;
        }
        status = arf_should_stop(control) ? ARF_STOPPED : ARF_OK;
    }
    outliers->largest = fmax(outliers->largest, largest_usual / scan.scale);
    free(weights);
    return status;
}

static int by_score(const void *left, const void *right) {
    const Outlier *a = left;
    const Outlier *b = right;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score)
                                : (a->index > b->index) - (a->index < b->index);
}

void outliers_sort_by_score(Outliers *outliers) {
    qsort(outliers->at, outliers->count, sizeof(Outlier), by_score);
}
