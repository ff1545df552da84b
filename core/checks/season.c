/* A fixed season and one that changes both give lines and a seasonal autocorrelation. Each is taken
 * out of the residuals in turn, and the one that explains more is the fault. */
#include "core/checks/season.h"

#include <math.h>

#include "core/checks/thresholds.h"
#include "core/math/vector.h"

enum { MAX_EXPECTED = 8 };

typedef struct {
    ArfCheck check;
    ArfSeasonFault fault;
} Explanation;

static ArfCheck passed(const Inspection *inspection, PeriodEvidence evidence) {
    return (ArfCheck){.made = true,
                      .statistic = evidence.statistic / inspection->inflation,
                      .critical_value = evidence.critical_value,
                      .d = NAN};
}

static ArfStatus judge_mended(Inspection *inspection, double critical_value, ArfCheck *check) {
    Refit refit = {0};
    const ArfStatus status = inspection_refit(inspection, &refit);
    *check = inspection_judge(inspection, refit, critical_value - inspection->surcharge);
    check->failed |= check->made && check_excess(*check) > 0 &&
                     refit.gain > VISIBLE_SEASON * (double)inspection->residuals.count;
    return status;
}

static ArfStatus explain_by_lines(Inspection *inspection, const PeriodSearch *search,
                                  Explanation *explanation) {
    const PeriodEvidence lines =
        period_of_lines(&inspection->residuals, inspection->periodogram, search);
    *explanation = (Explanation){.check = passed(inspection, lines),
                                 .fault = {.cycle = lines.season, .expected = lines.expected}};
    if (lines.statistic <= lines.critical_value) {
        return ARF_OK;
    }
    inspection_copy(inspection);
    season_remove(&inspection->mended, lines.season, inspection->control);
    return judge_mended(inspection,
                        lines.critical_value + HARMONIC_PRICE * (lines.season.harmonics - 1),
                        &explanation->check);
}

static ArfStatus explain_by_correlation(Inspection *inspection, const PeriodSearch *search,
                                        Explanation *explanation) {
    const ResidualSeries *residuals = &inspection->residuals;
    PeriodEvidence evidence;
    if (!period_of_correlation(residuals, inspection->periodogram, search, &evidence)) {
        return ARF_NO_MEMORY;
    }
    *explanation = (Explanation){.check = passed(inspection, evidence)};
    if (check_excess(explanation->check) <= 0) {
        return ARF_OK;
    }
    const size_t lag = (size_t)evidence.season.period;
    const double r = residual_correlation(residuals, lag);
    const double again = residual_correlation(residuals, 2 * lag);
    explanation->fault = (ArfSeasonFault){evidence.season, evidence.expected, r, again < r * r / 3};
    double *mended = inspection_copy(inspection);
    vector_add(-r, residuals->values, residuals->n - lag, mended + lag);
    vector_multiply(mended, residuals->present, residuals->n, mended);
    return judge_mended(inspection, evidence.critical_value, &explanation->check);
}

ArfStatus check_season(Inspection *inspection, const double *suggested, size_t count) {
    double expected[MAX_EXPECTED];
    PeriodSearch search = {0, expected, inspection->surcharge, inspection->control};
    const ArfSeason *own = &inspection->settings->season;
    for (size_t i = 0; i < own->count + count && search.count < MAX_EXPECTED; i++) {
        const double period = i < own->count ? own->periods[i] : suggested[i - own->count];
        size_t same = 0;
        while (same < search.count && expected[same] != period) {
            same++;
        }
        expected[same] = period;
        search.count += same == search.count;
    }
    Explanation fixed;
    Explanation changing = {0};
    ArfStatus status = explain_by_lines(inspection, &search, &fixed);
    if (status == ARF_OK) {
        status = explain_by_correlation(inspection, &search, &changing);
    }
    const bool changes =
        changing.check.failed &&
        (!fixed.check.failed || (changing.fault.expected != fixed.fault.expected
                                     ? changing.fault.expected
                                     : check_excess(changing.check) > check_excess(fixed.check)));
    inspection->checks->at[ARF_CHECK_SEASON] = changes ? changing.check : fixed.check;
    inspection->checks->season = changes ? changing.fault : fixed.fault;
    return status;
}
