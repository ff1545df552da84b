/* The statistical thresholds of forecasts. */
#ifndef CORE_FORECAST_THRESHOLDS_H
#define CORE_FORECAST_THRESHOLDS_H

/* From so many residuals up, a band takes its shape from them. With 12 beyond each end of a 95%
 * band, their quantiles err about as much as a wrong symmetric law does. */
enum { ENOUGH_RESIDUALS = 500 };

/* A quantile with fewer residuals than this beyond it follows the fitted law's tail. */
static const double TAIL_RESIDUALS = 8;

/* A forecast is far if it lies so many times the series' range beyond it. A random walk does not go
 * so far in its own length once in a thousand times. */
static const double FAR_RANGES = 3;

/* Carried back from logarithms, Student's t has no finite mean. So in an expectation, heavy tails
 * end near this normal deviate, which has 1 in 10,000 beyond it. */
static const double FARTHEST_DEVIATE = 3.72;

/* ---- Anomalies ---- */

/* A change in the level that is over within so many rows is a spike. */
enum { LONGEST_SPIKE = 3 };

/* The errors' law is estimated without the rows that are anomalies at this chance of a false alarm.
 */
static const double CLEANING_ALPHA = 0.05;
/* Without those rows, Student's t must still gain so much log-likelihood for the tails to count as
 * heavy. Normal errors do so in 1 series of 40. */
static const double STILL_HEAVY = 2;
/* Errors are skewed from this skewness, and so many of its standard errors, up. */
static const double LEAST_SKEWNESS = 0.2;
static const double SKEWNESS_ERRORS = 2.5;
/* Of the values that equal the one before. Poisson counts with a mean of 1 have this share. */
static const double MOSTLY_TIED = 0.3;
/* An estimated GARCH variance errs about as a constant one does that has a degree of freedom for so
 * many rows. */
static const double GARCH_ROWS_BY_DEGREE = 10;
static const double FEWEST_DEGREES = 4;
/* A shift that an automatic fit found is judged by all the rows after it, if it has this weight. */
static const double SURE_SHIFT = 0.95;

#endif
