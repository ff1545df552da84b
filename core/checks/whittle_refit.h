/* Refitting the model, or a wider one, to the periodogram of its residuals. The ordinates are
 * averaged into a few dozen bins, so a refit takes no longer for a long series than a short one. */
#ifndef CORE_CHECKS_WHITTLE_REFIT_H
#define CORE_CHECKS_WHITTLE_REFIT_H

#include "core/detect/periods.h"

enum {
    REFIT_MAX_BINS = 96,
    REFIT_MAX_LAGS = 6,
    REFIT_MAX_OWN = 10 /* The model's parameters that are refitted. Any others are held. */
};

typedef double BinValues[REFIT_MAX_BINS];

typedef struct {
    size_t count;
    size_t edges[REFIT_MAX_BINS + 1]; /* In the padded periodogram. */
    BinValues weights;                /* The independent ordinates that each bin stands for. */
    BinValues power;
    BinValues frequencies;
    BinValues cosines[REFIT_MAX_LAGS]; /* Of the frequency, twice it, and so on. */
    BinValues low_slope; /* The derivative by d, less its value where the low frequencies end. */
    bool d_free;
    int own_count;
    /* The derivatives of the log spectrum by the model's free parameters, d first. */
    BinValues own[REFIT_MAX_OWN];
    Process process;
} ResidualBins;

typedef struct {
    size_t n, count; /* As in the ResidualSeries. */
    size_t size;     /* Of its padded periodogram. */
    size_t span;     /* The longest cycle to look at: n, unless several series were joined. */
} BinLayout;

/* `given` has NaN for the free parameters. */
void residual_bins_init(ResidualBins *bins, BinLayout layout, const ArfModel *given,
                        const ArfModel *fitted);
void residual_bins_fill(ResidualBins *bins, const double *power);

/* What an extension has beside the model's own parameters. */
typedef struct {
    int ar, ma;     /* Factors of these orders, up to 2. */
    int lags;       /* Terms of Bloomfield's exponential model. */
    bool noise;     /* Added white noise. */
    bool low_slope; /* Another d at the low frequencies. */
    double start;   /* Of the first MA coefficient, or of the share of noise. */
    double d_start; /* The change in d to start from. */
} Extension;

typedef struct {
    double gain;     /* Twice that in the log-likelihood. */
    double d_change; /* At frequency zero. */
} Refit;

/* An extension of all zeros is the model itself. */
Refit whittle_refit(const ResidualBins *bins, Extension extension);

/* Score statistics, each standard normal and free of the model's own parameters. */
typedef struct {
    double lags[REFIT_MAX_LAGS]; /* Each is free of the lags before it too. */
    double low_slope;
} ExtensionScores;

ExtensionScores extension_scores(const ResidualBins *bins);

#endif
