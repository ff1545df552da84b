/* One fit, with all that is needed to tell of it. */
#ifndef API_REPORT_REPORT_H
#define API_REPORT_REPORT_H

#include "api/options/options.h"
#include "core/analyses/fit.h"

struct Report {
    const Options *options;
    const Dataset *data;
    const InputSeries *series; /* NULL for a pool's group, which has no mean and no rows. */
    const ArfFit *fit;
};

typedef struct {
    Options options;
    InputSeries series;
} ChosenModel;

/* An automatic fit is told of as if the request had named its weightiest candidate. The result
 * then points into `storage`. Any other report is returned as it is. */
Report report_chosen(Report report, ChosenModel *storage);

typedef struct {
    const char *name, *null, *claim;
} TestWords;

/* By ARF_TEST_ number. */
extern const TestWords TEST_WORDS[ARF_TEST_COUNT];

/* By ArfOutcome. */
extern const char *const OUTCOME_WORDS[];

/* The part of `mean` that holds a term: "season", "regressors" and so on, or NULL for the trend. */
const char *term_part(ArfTerm term);

/* Appends its name there, unescaped. */
void term_name(Buffer *out, const Report *report, ArfTerm term);

typedef struct {
    const char *name;
    const double *values;
} RowValues;

/* Whether the report has the section of this index. A pool's group has none. */
bool report_includes(const Report *report, unsigned section);

/* The includes that have one value for each row. Returns their number. */
size_t row_values(const Report *report, RowValues columns[SECTION_COUNT]);

/* Names the scale that a figure is on: the transform's word, or "original". */
const char *scale_word(ArfTransformKind kind);

#endif
