/* What a fit reports. */
#ifndef CORE_RESULTS_FIT_H
#define CORE_RESULTS_FIT_H

#include "core/call/call.h"
#include "core/math/matrix.h"
#include "core/model/mean.h"
#include "core/results/answers.h"
#include "core/results/checks.h"

enum { ARF_MAX_MODES = 12, ARF_MAX_BOUNDS = 6, ARF_MAX_PIECES = 12, ARF_MAX_SPECTRUM_BINS = 500 };

typedef struct {
    ArfEstimate value;
    bool fixed;
    double bootstrap_lower, bootstrap_upper;
} ArfParameter;

typedef struct {
    ArfTerm term;
    ArfEstimate value;    /* NaN throughout if the differences wipe the term out. */
    bool responds;        /* A regressor that responds to the series, */
    ArfEstimate long_run; /* and its coefficient at the lowest frequencies. */
} ArfCoefficient;

typedef struct {
    int differences; /* Those at which the coefficients were estimated: max(0, floor(d + 0.5)). */
    size_t count;
    ArfCoefficient
        *coefficients; /* The trend's, with t from 1, and then as arf_mean_terms has them. */
} ArfMean;

typedef struct {
    ArfModel model;
    double log_likelihood;
    bool on_bound; /* d is at an end of its range, or an AR or MA root is on the unit circle. */
} ArfMode;

typedef enum { ARF_ACCEPTED, ARF_RISING, ARF_TOO_CLOSE, ARF_UNIT_ROOT } ArfOutcome;

typedef struct {
    double d_max;
    ArfOutcome outcome;
} ArfSearchStep;

typedef enum { ARF_UNDECIDED, ARF_NOT_REJECTED, ARF_REJECTED } ArfVerdict;

/* The verdict follows Wald's test, or the likelihood ratio where there is no standard error. It is
 * never a rejection where a reported mode lies in the null, and is undecided without a p-value. */
typedef struct {
    double wald_p, lr_p;
    ArfVerdict verdict;
} ArfTest;

enum {
    ARF_TEST_LONG_MEMORY,    /* null d <= 0 */
    ARF_TEST_STATIONARY,     /* null d >= 0.5 */
    ARF_TEST_MEAN_REVERTING, /* null d >= 1 */
    ARF_TEST_COUNT
};

typedef struct {
    size_t points; /* 0 where there is no profile: it is off, or d is fixed. */
    double *d, *log_likelihood;
    size_t piece_count; /* Of the confidence set; 0 where the method gives none. */
    double pieces[ARF_MAX_PIECES][2];
    double cutoff; /* The log-likelihood at the edge of the confidence set. */
} ArfProfile;

typedef struct {
    size_t x_points, y_points; /* 0 where there is no surface. */
    double *x, *y;
    double *log_likelihood; /* One row for each y; NaN where the model is not admissible. */
} ArfSurface;

typedef struct {
    double statistic, p_value;
} ArfStatistic;

typedef struct {
    size_t lags;            /* 0 where there are no diagnostics. */
    double *acf;            /* Of the residuals, at lags 1 to `lags`. */
    double acf_limit;       /* White noise stays within plus or minus this, at `level`. */
    ArfStatistic ljung_box; /* Over all of those lags. */
    int ljung_box_df;
    ArfStatistic normality; /* Shapiro-Wilk, or Jarque-Bera above 5,000 residuals. */
    bool jarque_bera;
} ArfDiagnostics;

typedef struct {
    size_t index;            /* From 0. */
    double value, std_error; /* With a transform: the median, and the error on its scale. */
} ArfImputed;

enum { ARF_GPH, ARF_LOCAL_WHITTLE, ARF_EXACT_LOCAL_WHITTLE, ARF_ESTIMATOR_COUNT };

typedef struct {
    size_t bandwidth; /* 0 where they were not asked for. */
    int differences;  /* Taken first, and added to the estimates that hold only below 0.75. */
    ArfEstimate estimates[ARF_ESTIMATOR_COUNT];
    /* Qu's test, whose null is that the memory is true. */
    double statistic, critical_value, alpha;
    ArfVerdict verdict;
} ArfSemiparametric;

typedef struct {
    size_t count;      /* 0 where it was not asked for. */
    double *frequency; /* In cycles for each step. The other arrays follow it. */
    double *periodogram, *fitted;
} ArfSpectrum;

enum {
    ARF_WARN_MULTIPLE_MODES = 1 << 0,
    ARF_WARN_D_AT_MIN = 1 << 1,
    ARF_WARN_D_AT_MAX = 1 << 2,    /* The likelihood still rises at the bound. */
    ARF_WARN_NEAR_BOUND = 1 << 3,  /* A given d_max leaves less than the buffer above d. */
    ARF_WARN_AR_BOUNDARY = 1 << 4, /* An AR root is on the unit circle. */
    ARF_WARN_MA_BOUNDARY = 1 << 5,
    ARF_WARN_FLAT = 1 << 6, /* The Hessian is not negative definite: no standard errors. */
    ARF_WARN_NOT_CONVERGED = 1 << 7,
    ARF_WARN_NO_BOUND_PASSED = 1 << 8,
    ARF_WARN_MEAN_WIPED_OUT = 1 << 9,   /* A mean coefficient is NaN. */
    ARF_WARN_OVERDIFFERENCED = 1 << 10, /* Whittle or SCSS, far below the bound. */
    ARF_WARN_SHORT_SERIES = 1 << 11,    /* Under 50 values: intervals are rough. */
    ARF_WARN_BOOTSTRAP_FAILURES = 1 << 12,
    ARF_WARN_SET_AT_BOUND = 1 << 13, /* The confidence set is cut off by d_min or d_max. */
    ARF_WARN_RIVAL_ORDER = 1 << 14,  /* An order that is nearly as good has quite another d. */
    ARF_WARN_NOISE_AT_ZERO = 1 << 15,
    ARF_WARN_SEASONAL_MA_ROOT = 1 << 16, /* On the unit circle, or near the difference's. */
    ARF_WARN_DETERMINISTIC = 1 << 17,    /* A candidate's mean gives the series exactly. */
    ARF_WARN_HEAVY_TAILS = 1 << 18,      /* Under normal errors. */
    ARF_WARN_GARCH_NEEDLESS = 1 << 19,   /* alpha is 0. */
    ARF_WARN_DF_AT_MAX = 1 << 20,
    ARF_WARN_DF_AT_MIN = 1 << 21,
    ARF_WARN_VARIANCE_AT_FLOOR = 1 << 22, /* Only the data's rounding keeps it from 0. */
    ARF_WARN_UNBOUNDED_BAND = 1 << 23,
    ARF_WARN_NEARLY_CONSTANT = 1 << 24,
    ARF_WARN_LAST_VALUE = 1 << 25, /* It was found to be an outlier. */
    ARF_WARN_FAR_FORECAST = 1 << 26,
    ARF_WARN_INTEGRATED_VARIANCE = 1 << 27, /* alpha + beta is estimated as 1. */
    ARF_WARN_CORRELATED_SERIES = 1 << 28,
    ARF_WARN_REGRESSOR_FEEDBACK = 1 << 29
};

static inline unsigned arf_check_bit(ArfCheckId id) {
    return 1U << id;
}

typedef struct ArfAuto ArfAuto; /* In automatic.h */

typedef struct {
    ArfModel model; /* The estimates. */
    ArfParameter parameters[ARF_MAX_PARAMETERS];
    Matrix covariance;    /* Of those, by number. A parameter without a standard error has zeros. */
    ArfErrorModel errors; /* Its values are set unless it is plain, or the fit is a pool's group. */
    ArfParameter error_parameters[ARF_ERROR_PARAMETERS];
    size_t n, n_missing;
    double d_max;
    int differences; /* m; 0 for CSS and GMD, which do not difference. */
    int lags;        /* For GMD. */
    ArfMean mean;
    /* For GMD, log_likelihood is NaN, and modes, profile and surface hold -n/2 times its sum of
     * squared autocorrelations. aic and bic are NaN where the method gives no valid one. */
    double log_likelihood, aic, bic;
    double log_jacobian; /* Of the transform, whether or not the likelihood includes it. */
    double sigma2;       /* The mean square of the standardised one-step errors. */
    bool converged;
    ArfTest tests[ARF_TEST_COUNT];
    double variance_ratio;   /* The robust variance of d over the usual one; 1 unless robust. */
    bool has_lower_order;    /* The last MA term is needless, */
    ArfEstimate lower_order; /* and this is d without it. */
    size_t mode_count;
    ArfMode modes[ARF_MAX_MODES];
    size_t search_count; /* 0 where the bound was given, or follows from a fixed d. */
    ArfSearchStep search[ARF_MAX_BOUNDS];
    ArfProfile profile;
    ArfSurface surface;
    int bootstrap_replicates, bootstrap_failed;
    /* NULL unless included; n values each. Residuals are one-step errors, each scaled to the
     * variance sigma2. With a transform only `fitted` is on the original scale. */
    double *residuals, *fitted, *differenced;
    double *volatility; /* The standard deviation of each one-step error, before that scaling. */
    ArfDiagnostics diagnostics;
    ArfImputed *imputed; /* n_missing of them, if included or if some are outliers. */
    ArfSemiparametric semiparametric;
    ArfSpectrum spectrum;
    ArfResponse response;
    ArfStability stability;
    ArfPredicted predicted;
    double design_effect; /* Of a pool's group. */
    double
        trend_lost; /* The share of its trend's rise that a forecast has lost by its last step. */
    ArfChecks checks;
    ArfAuto *automatic; /* NULL unless the model was chosen. The rest is then the weightiest's. */

    unsigned warnings;
    unsigned doubts;  /* The arf_check_bit of each check that has failed. The model is in doubt if
                         any has. */
    long evaluations; /* Of the likelihood. */
} ArfFit;

/* The errors' variance as the likelihood has it, or under GARCH their mean square. */
double arf_error_variance(const ArfFit *fit);

/* Every call in the core that fills a result may be followed by that result's free function,
 * whatever it returned. A free function also takes NULL or a zeroed struct. */
void arf_fit_free(ArfFit *fit);

#endif
