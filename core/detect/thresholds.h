/* The statistical thresholds of the searches for periods and outliers. */
#ifndef CORE_DETECT_THRESHOLDS_H
#define CORE_DETECT_THRESHOLDS_H

/* ---- Periods ---- */

/* What each harmonic must add to the height of a season: one more than it would by chance. */
static const double HARMONIC_COST = 2;
/* An ordinate under this height is not worth the exact transform at the harmonic next to it. */
static const double LEAST_ORDINATE = 2.5;
/* Critical values for about 2 false alarms in 1,000. For a period that is searched for, twice the
 * logarithm of the number of candidates is added. */
static const double EXPECTED_LINES = 10;
static const double SEARCHED_LINE = 12;
static const double EXPECTED_LAG = 10;
static const double SEARCHED_LAG = 8.5;
/* A rounder period may lose this much of the chi-squared. */
static const double ROUNDING_LOSS = 5;
/* A seasonal autocorrelation is this many times as large as those next to it. */
static const double LAG_PROMINENCE = 1.5;

/* ---- Outliers ---- */

/* The chance of a false outlier in a Gaussian series. */
static const double OUTLIER_FALSE_ALARM = 0.01;
/* A short series gives a rough scale, and no series is quite Gaussian. */
static const double LEAST_OUTLIER_SCORE = 4.2;
/* Only a residual of so many standard deviations has its neighbourhood looked at. */
static const double SUSPECT_RESIDUAL = 3;
/* The scale leaves out residuals beyond so many times itself. */
static const double TRIMMING = 4;
/* A large innovation has no echo. It must fit better by this much in the sum of squares, and by
 * this share of its own square: a gross outlier draws d towards where it would have no echo either.
 */
static const double NO_ECHO = 6;
static const double NO_ECHO_SHARE = 0.08;

/* A value is wild if it lies beyond all the others by so many times their range. Even among ten
 * normal values, that has a chance of under 1 in 50,000. */
static const double WILD_RANGES = 3;
enum { VALUES_BY_WILD_VALUE = 11 };

/* A series that has one value, but for so few others, shows nothing of its dynamics. A run of this
 * length is another level. */
enum { MOST_UNUSUAL_VALUES = 4, SHORTEST_LEVEL = 3 };

#endif
