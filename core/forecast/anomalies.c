/* Let pi be the weights of the whitening filter, and P their running sums. A change of w in the
 * level that lasts L rows moves the error j rows on by w (P_j - P_(j-L)). L = 1 is a wrong value,
 * and an endless L a shift. A large shock that the series follows as it does any other moves only
 * its own error. Where an error is too large, the rows after it choose among these.
 */
#include "core/forecast/anomalies.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/response.h"
#include "core/forecast/thresholds.h"
#include "core/math/vector.h"

enum {
    LOOK_AHEAD = 50, /* The rows that choose. */

    WEIGHTS = 2500,      /* Past so many rows, the filter's weights count as 0. */
    MOST_RECOMPUTED = 20 /* Each takes a pass of the filter. */
};

/* What an account must gain over that of a wrong value, as a chi-squared. A length is chosen from
 * many, and so must gain more. */
static const double LASTING_PRICE = 2;
static const double LENGTH_PRICE = 6;
/* Of the law by which the rows choose. */
static const double DEGREES = 8;
/* The weights are those of an endless past, and err by up to a thousandth. That shows after an
 * anomaly of so many deviations. */
static const double HUGE_ANOMALY = 200;

typedef struct {
    size_t count;
    double *response, *sums; /* The impulse response, and P. */
} Weights;

static ArfStatus weights_init(Weights *weights, const AnomalyScan *scan) {
    const size_t count = size_min(size_max(scan->n, LOOK_AHEAD), WEIGHTS);
    double *values = vector_new(3 * count);
    if (!values) {
        return ARF_NO_MEMORY;
    }
    *weights = (Weights){count, values, values + count};
    const ArfStatus status =
        impulse_response(&scan->process, scan->n, count, values, &(ArfError){0});
    if (status != ARF_OK) {
        return status;
    }
    /* pi is the response's inverse as a power series. It is kept newest first. */
    double *pi = values + 3 * count;
    double sum = 0;
    for (size_t j = 0; j < count; j++) {
        const double known = vector_dot(weights->response + 1, pi, j);
        *--pi = ((j == 0) - known) / weights->response[0];
        weights->sums[j] = sum += *pi;
    }
    return ARF_OK;
}

typedef struct {
    size_t length; /* 0 for a shock. */
    double size;   /* In the series, or for a shock in its error. */
} Account;

static double effect(const Weights *weights, size_t length, size_t j) {
    if (length == 0) {
        return j == 0;
    }
    const size_t last = weights->count - 1;
    return weights->sums[size_min(j, last)] -
           (j < length ? 0 : weights->sums[size_min(j - length, last)]);
}

/* Returns minus twice the log-likelihood of the rows, under Student's t. Its size starts as that
 * which explains row t alone, so another anomaly among the rows has little say. */
static double fit_account(const AnomalyScan *scan, const Weights *weights, size_t t,
                          Account *account) {
    enum { ITERATIONS = 2 };
    const size_t rows = size_min(LOOK_AHEAD, scan->n - t);
    const double unit = DEGREES * scan->variances[t];
    double loss = 0;
    account->size = scan->errors[t] / effect(weights, account->length, 0);
    for (int iteration = 0; iteration <= ITERATIONS; iteration++) {
        double product = 0;
        double squares = 0;
        for (size_t j = 0; j < rows; j++) {
            const double moved = effect(weights, account->length, j);
            const double left = scan->errors[t + j] - account->size * moved;
            if (!isnan(left)) {
                const double weight = 1 / (1 + left * left / unit);
                product += weight * moved * left;
                squares += weight * moved * moved;
                loss -= iteration == ITERATIONS ? (DEGREES + 1) * log(weight) : 0;
            }
        }
        account->size += iteration < ITERATIONS ? product / squares : 0;
    }
    return loss;
}

static Account choose_account(const AnomalyScan *scan, const Weights *weights, size_t t) {
    const size_t lengths = size_min(LOOK_AHEAD, scan->n - t);
    Account best = {.length = 1};
    double least = fit_account(scan, weights, t, &best);
    for (size_t i = 2; i <= lengths + 1; i++) {
        Account account = {.length = i < lengths ? i : (i == lengths ? scan->n : 0)};
        const double loss =
            fit_account(scan, weights, t, &account) + (i < lengths ? LENGTH_PRICE : LASTING_PRICE);
        /* An account must explain the row that it starts at. */
        const double left = scan->errors[t] - account.size * effect(weights, account.length, 0);
        if (loss < least && fabs(left) < fabs(scan->errors[t]) / 2) {
            least = loss;
            best = account;
        }
    }
    return best;
}

/* A shock is a shift if most of it stays. */
static ArfAnomalyKind kind_of(const Weights *weights, Account account) {
    const bool stays = account.length == 0
                           ? weights->response[LOOK_AHEAD - 1] > weights->response[0] / 2
                           : account.length > LONGEST_SPIKE;
    return stays ? ARF_LEVEL_SHIFT : ARF_SPIKE;
}

/* A shock stays in the series, since the later predictions rightly follow it. */
static void take_out(AnomalyScan *scan, const Weights *weights, size_t t, Account account) {
    const size_t rows =
        account.length == 0 ? 0 : size_min(scan->n - t, account.length + weights->count);
    for (size_t j = 0; j < rows; j++) {
        scan->errors[t + j] -= account.size * effect(weights, account.length, j);
        scan->removed[t + j] += j < account.length ? account.size : 0;
    }
}

static ArfStatus explain(AnomalyScan *scan, const Weights *weights, size_t t, int *recomputed) {
    const double variance = scan->variances[t];
    Account account = choose_account(scan, weights, t);
    scan->kinds[t] = (signed char)kind_of(weights, account);
    take_out(scan, weights, t, account);
    while (account.length > 0 && fabs(account.size) > HUGE_ANOMALY * sqrt(variance) &&
           *recomputed < MOST_RECOMPUTED) {
        ++*recomputed;
        const ArfStatus status = scan->recompute(scan->context);
        if (status != ARF_OK) {
            return status;
        }
        fit_account(scan, weights, t, &account);
        take_out(scan, weights, t, account);
    }
    return ARF_OK;
}

/* An anomaly raises the variance only as an error at the critical value would. So a spike does not
 * hide the rows after it, and a variance that has truly risen is soon caught up with. */
ArfStatus anomalies_scan(AnomalyScan *scan, const ArfControl *control) {
    enum { POLLED_ROWS = 1024 };
    const double *law = scan->law.values;
    Weights weights = {0};
    int recomputed = 0;
    double variance = scan->first_variance;
    ArfStatus status = ARF_OK;
    for (size_t t = 0; status == ARF_OK && t < scan->n; t++) {
        const double error = scan->seen[t] = scan->errors[t];
        scan->variances[t] = variance;
        scan->kinds[t] = NO_ANOMALY;
        if (isnan(error)) {
            continue;
        }
        const double deviation = sqrt(variance);
        const double centred = error - deviation * law[ARF_CENTRE];
        const double *critical = t < scan->first_held ? scan->critical : scan->held_critical;
        const double reach = deviation * critical[centred > 0 ? UPPER_SIDE : LOWER_SIDE];
        const bool anomalous = fabs(centred) > reach;
        if (anomalous && weights.count == 0) {
            status = weights_init(&weights, scan);
        }
        if (anomalous && status == ARF_OK) {
            status = explain(scan, &weights, t, &recomputed);
        }
        if ((anomalous || t % POLLED_ROWS == 0) && arf_should_stop(control)) {
            status = ARF_STOPPED;
        }
        const double counted = anomalous ? reach : error;
        variance = law[ARF_OMEGA] + law[ARF_ALPHA] * counted * counted + law[ARF_BETA] * variance;
    }
    free(weights.response);
    return status;
}
