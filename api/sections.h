/* The optional sections of a fit's reply, which `include` asks for. Row i has the core's flag
 * 1 << i, and the rows are in the order of a reply. */
#ifndef API_SECTIONS_H
#define API_SECTIONS_H

#include "api/output/table.h"

typedef struct Report Report;

/* A section is either one value for each row of the series, or has writers of its own. */
typedef struct {
    const char *word;
    const double *(*by_row)(const Report *report);
    void (*json)(Buffer *out, const Report *report);
    void (*text)(Buffer *out, const Report *report);
    void (*table)(Table *table, const Report *report); /* For CSV. */
} Section;

enum { SECTION_COUNT = 14 };

extern const Section SECTIONS[SECTION_COUNT];

/* The flags of those that have one value for each row. */
unsigned sections_by_row(void);

#endif
