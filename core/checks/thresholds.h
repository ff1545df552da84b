/* The critical values of the checks, and the rules for which faults matter. docs/checks.md gives
 * the rates of false alarms that they lead to. */
#ifndef CORE_CHECKS_THRESHOLDS_H
#define CORE_CHECKS_THRESHOLDS_H

/* ---- All checks ---- */

/* The fewest residuals for any check, and for those that look at the shape of their spectrum. */
enum { LEAST_FOR_ANY = 8, LEAST_FOR_SPECTRUM = 20 };
/* Times the log of the number of tries. Bonferroni's rule gives 2 for a chi-squared, and the tails
 * of short series' statistics are heavier. */
static const double SURCHARGE = 3;

/* ---- What matters ---- */

/* A bias of so many standard errors makes a 95% interval miss one time in five. */
static const double MATERIAL_BIAS = 1.1;
/* No use of d turns on less than this, however long the series. */
static const double NEGLIGIBLE_CHANGE = 0.01;
/* A fault matters to forecasts if it adds this much to the log of their error variance. */
static const double MATERIAL_VARIANCE = 0.1;
/* Past this, the ends of the residuals leak into their periodogram, and a refit tells only that d
 * moves far, and not to where. */
static const double TRUSTED_CHANGE = 0.3;

/* ---- The variance ---- */

/* With this ratio of variances, a 95% interval covers 90%. */
static const double MATERIAL_RATIO = 1.42;
/* The ratio must also be so many standard errors above 1. */
static const double RATIO_SCORE = 2.8;

/* Tails are heavy from the excess kurtosis of Student's t with 8 degrees of freedom, if that is
 * also so many standard errors. Its own law is very skewed in short series. */
static const double MATERIAL_KURTOSIS = 1.5;
static const double KURTOSIS_SCORE = 6;

/* ---- Seasons ---- */

/* Twice the log-likelihood that a harmonic's two terms are charged, as AIC does. */
static const double HARMONIC_PRICE = 4;
/* A season shapes every step of a forecast, so it matters from this share of the errors' variance.
 */
static const double VISIBLE_SEASON = 0.02;

/* ---- Outliers ---- */

/* What outliers' echoes must add to twice the log-likelihood, over the root of their number.
 * Without them, outliers count only if they add this much to the log of the errors' variance, which
 * widens bands by a fifth. */
static const double ECHO_EVIDENCE = 3.5;
static const double GROSS_VARIANCE = 0.36;

/* Student's t expects wild values, whose neighbours can mimic an echo. Only a plain one counts. */
static const double HEAVY_TAILED_ECHO_EVIDENCE = 20;

/* ---- Trends, shifts and short memory ---- */

/* Critical values. Those that grow with n are a price for each term, as in BIC: so a short series,
 * whose forecast depends most on its trend, needs the least evidence of one. */
static const double TREND_PRICE = 3;     /* and log n */
static const double FIRST_SHIFT = 4.5;   /* and 2 log n, since its place is searched for */
static const double FURTHER_SHIFT = 2.5; /* and 2 log n */
/* AR(1) errors must beat the model by this. Up to so many values the two are so alike that it takes
 * more again, to keep false alarms near 4%. */
static const double SHORT_MEMORY = 2.1;
static const double LIKENESS = 2.4;
static const double ALIKE_UP_TO = 200;
/* An AR(1) counts as short memory only if it beats a unit root by this, and by more for a
 * trend or each shift. They are about the squares of the Dickey-Fuller points for 1%. */
static const double NO_UNIT_ROOT = 11.5;
static const double UNIT_ROOT_ALLOWANCE = 5;
/* A refit of d with a trend overfits a short series as if it had so many values fewer. */
static const double VAGUE_VALUES = 4;
/* The model is refitted where a trace's own chi-squared reaches this share of the critical value.
 */
static const double SUSPICIOUS_TREND = 0.2;
static const double SUSPICIOUS_SHIFT = 0.5;

/* ---- Autocorrelation ---- */

/* One further term is the commonest fault and the hardest to tell from d, so it has most of the
 * false alarms that are allowed: about 2.5%, against 0.2% for each of the others. An AR root near 1
 * with a lower d, and an MA root near 1 with a higher d, are maxima of their own. */
#define ONE_TERM 5.1
#define ALIASED_TERM 7.8
/* For three lags or more, beside a price for each. */
static const double MANY_LAGS = 10;
static const double LAG_PRICE = 2.5;
/* Extensions are fitted where a score statistic reaches this share of its critical value. */
static const double SUSPICIOUS_SCORE = 0.55;

/* ---- Choosing among explanations ---- */

/* A season or outliers distort the other checks, which then count only if they pass by this. */
static const double CONFOUNDED = 15;
/* In fewer cycles than this, a fixed one of an odd period cannot be told from an AR(2)'s. */
static const double RESOLVING_CYCLES = 20;
/* An explanation stands beside the best if it falls short by less than this: strong evidence. */
static const double EXPLANATION_GAP = 6;

#endif
