/* The priors and thresholds of the automatic fit. docs/averaging.md states the priors as formulas.
 */
#ifndef CORE_AUTO_THRESHOLDS_H
#define CORE_AUTO_THRESHOLDS_H

/* ---- Priors ---- */

/* The density of d is a plateau that falls away at both ends, with a bump where most series that
 * people forecast lie. */
static const double PLATEAU = 0.6;
static const double PLATEAU_END = 1.2;
static const double FALL_BELOW = 0.2;
static const double FALL_ABOVE = 0.3;
static const double BUMP_CENTRE = 0.85;
static const double BUMP_WIDTH = 0.35;
/* The point masses of d, on the scale of that density. Shifts, and AR terms that sum to nearly 1,
 * are the classical alternatives to long memory and are meant with d = 0. So they add to its mass.
 */
static const double MASS_AT_ONE = 0.4;
static const double MASS_AT_ZERO = 0.12;
static const double MASS_WITH_SHIFTS = 1.4;
static const double MASS_WITH_PERSISTENCE = 0.45;
static const double PERSISTENT = 0.85;
/* The transform of prior odds. A linear trend and logarithms have even odds. */
static const double SHORT_RUN_TERM = -1;
static const double ANY_AR = 0.4;
static const double ADDED_NOISE_ODDS = -0.5;
static const double FURTHER_DEGREE = -4;
/* For taking the scale of a season's coefficients from their own estimates. */
static const double FITTED_SCALE = -2;
/* There are even odds on no shifts, and on a number with Poisson's law and this mean. */
static const double MEAN_SHIFTS = 3;
/* A shift's size is uniform over so many standard deviations of the series. */
static const double SHIFT_RANGE = 4;
/* So is the coefficient of binomial(t, degree), times n^degree. At the ends of its range the term
 * alone would vary as much as the series does. */
static const double TREND_RANGES[] = {1, 7, 54, 630, 10000, 200000};
/* A process must rise above its added noise in cycles of this period. Of the lowest few ordinates
 * of white noise, some are nearly always high by chance. As a Fourier frequency, that is at least
 * the second constant, and at most the third times the root of n. */
static const double VISIBLE_PERIOD = 50;
static const double LOWEST_VISIBLE = 2;
static const double VISIBLE_BY_ROOT = 0.5;
/* MA terms with theta(1) below this over n cancel a difference at nearly every frequency. A shorter
 * series counts as the span, since slow changes of level under noise are common there. */
static const double MA_STEPS = 25;
static const double SHORTEST_MA_SPAN = 200;
/* A seasonal MA term must leave room for so many renewals of the season over the series. */
static const double RENEWALS = 4;
/* AR terms must leave room for so many returns to the mean, over at most so many steps. */
static const double RETURNS = 4;
static const double LONGEST_SPAN = 200;

/* ---- Transforms ---- */

/* Where the deviation is less than this share of the mean, a transform is nearly a straight line.
 */
static const double LEAST_RELATIVE_SPREAD = 0.05;

/* ---- Seasons ---- */

/* The log of the further odds against a period that is neither the calendar's nor a customary one.
 */
static const double OFF_CALENDAR = -5;
/* The harmonics that a calendar's period is tried with where it shows no lines, and the most that a
 * weekend's own shape has. */
enum { TRIAL_HARMONICS = 3, WEEKEND_HARMONICS = 4 };
/* A seasonal difference acts as a difference below the frequency 1 - T^(1/s), where -T is the
 * seasonal MA term. It counts towards d if n times that is well above this, which is four Fourier
 * frequencies. */
static const double SEEN_AS_DIFFERENCE = 25;

/* Two lines nearer than this share of their frequency are one cycle that wanders. */
static const double SAME_CYCLE = 0.15;

/* ---- Outliers and the variance ---- */

/* The last value is an outlier only from so many standard deviations: nothing follows it to show
 * that it is not the start of a change. */
static const double BEYOND_DOUBT = 10;
/* A wrong value must fit better than a large error by this chi-squared. */
static const double CLEAR_ECHO = 6;

/* Shorter series cannot show heavy tails, or a variance that changes. */
enum { LEAST_FOR_TAILS = 40, LEAST_FOR_GARCH = 60 };
/* Student's t is not weighed where more than this share of the values equal the one before. */
static const double MOST_TIED_SHARE = 0.2;
/* The log-likelihood that each part of an error model must gain. By chance, either gains so much in
 * about 1 series of 200. */
static const double GARCH_PRICE = 4.5;
static const double STUDENT_PRICE = 4.5;
/* A standardised error is clipped at so many deviations. */
static const double CLIPPING = 3.5;

/* ---- The search ---- */

/* The neighbours of a candidate are weighed if its log evidence is this near the best. */
static const double SEARCH_WINDOW = 3.5;
/* On the way up, a move is skipped if its last effect leaves it this far below the best. Effects
 * grow with the length of the series, and so does their dependence on the other choices. */
static const double SKIPPED_DEFICIT = 8;
static const double SKIPPED_DEFICIT_BY_VALUE = 0.02;
/* A range of d that starts this far above the estimate is not tried. */
static const double FAR_RANGE = 0.3;
/* Outliers with this share of the variance may have misled the rough model. */
static const double GROSS_SHARE = 0.25;

/* ---- The mixture ---- */

/* Laplace's evidence errs on a ridge, so candidates this far below the best are followed along d.
 */
static const double FOLLOWED_DEFICIT = 6;
/* A density is followed until it has fallen by this. */
static const double DENSITY_DEPTH = 6.5;
/* A candidate with less weight is left out. */
static const double LEAST_WEIGHT = 0.005;

/* ---- What the summary tells ---- */

/* A feature counts as found from this posterior weight up. */
static const double CLEAR_WEIGHT = 0.7;
/* Explanations differ by at least this in d, and have at least this weight. */
static const double DISTINCT_D = 0.2;
static const double LEAST_EXPLANATION = 0.05;

/* ---- Failed checks ---- */

/* A d that leaves the interval by less than this tells the same story. */
static const double IMMATERIAL = 0.05;

/* ---- Forecasts ---- */

/* Under logarithms a slope compounds, and the series has been near its present size only for as
 * long as its logarithm took to move by this. That counts against the slope as a short series does.
 */
static const double LASTING_GROWTH = 0.25;
/* A slope that the process has picked up counts as having lasted this times the root of n. */
static const double OWN_SLOPE_BY_ROOT = 0.2;

/* Under normal errors, what the last has beyond so many deviations passes with this probability. */
static const double SURPRISE = 2;
static const double SURPRISE_PASSES = 0.5;

/* A level that ends after k steps is taken to undo the share B / (B + k) of the shift that began
 * it, where B is this. So a young one is mostly a burst. */
static const double BURST_STEPS = 8;

/* No band or path of any use has less than this chance beyond it. */
static const double NEGLIGIBLE_CHANCE = 1e-9;

/* The low frequencies alone are too few for an estimate of d in a shorter series. */
enum { LEAST_FOR_LOW_FREQUENCIES = 30 };

#endif
