/* A workbook's dates and times of day, which it stores as a count of days. */
#ifndef API_INPUT_UNPACK_SERIAL_H
#define API_INPUT_UNPACK_SERIAL_H

#include "api/input/unpack/workbook.h"

enum { WATCHED_COLUMNS = 16 };

/* Whether a sheet's times go in steps finer than the whole seconds that its formats show. A
 * fraction alone does not tell, since days that were added up have drifted by some. */
typedef struct {
    double before[WATCHED_COLUMNS];
    bool fine;
} Fineness;

void fineness_add(Fineness *fineness, size_t column, double days);

/* Writes it in ISO 8601. False if it is out of range. */
bool serial_write(const Workbook *workbook, Style style, double days, char text[INPUT_TIME_SIZE]);

#endif
