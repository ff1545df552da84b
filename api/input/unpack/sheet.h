/* A sheet of a workbook as CSV, with a line for each of its rows and its dates in ISO 8601. Empty
 * columns at either side are left out, and a merged cell is written in each row that it covers. */
#ifndef API_INPUT_UNPACK_SHEET_H
#define API_INPUT_UNPACK_SHEET_H

#include "api/input/unpack/workbook.h"

bool sheet_as_csv(const Workbook *workbook, size_t index, Unpacked *csv);

#endif
