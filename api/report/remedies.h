/* The options that deal with a failed check. They are added to the request, and replace options of
 * the same name, so they repeat whatever of those must be kept. */
#ifndef API_REPORT_REMEDIES_H
#define API_REPORT_REMEDIES_H

#include "api/report/report.h"

/* A query string, with only options that the request's route takes. */
void remedy_write(Buffer *out, const Report *report, ArfCheckId id);

/* `season.period=...`, and perhaps the harmonics. */
void periods_write(Buffer *out, const ArfSeason *season, bool with_harmonics);

/* The series in which a check found its fault. NULL for a fault of a pool's whole group. */
const InputSeries *series_at_fault(const Report *report, ArfCheckId id);

/* The same for the warning of heavy tails. */
void tails_remedy_write(Buffer *out, const Report *report);

#endif
