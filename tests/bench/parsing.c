/* Times the reading of each form of body, at growing sizes up to the limits and past them.
 *
 * Time is the least CPU time of a few runs. Memory is the body plus all that reading reserves,
 * which is no less than its peak. The values are random doubles with 17 digits, or with 6 where a
 * body of 2,000,000 rows would not otherwise fit in 64 MiB. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zip.h>
#include <zlib.h>

#include "api/input/input.h"

enum { RUNS = 5, MAX_BODY = 64 << 20, LONGEST_ROW = 128 };

typedef enum { NO_TIME, EPOCH, ISO, OPEN, UNEVEN } Stamping;

/* Each row is `before`, its time, `between`, its value and `after`. */
typedef struct {
    const char *name, *head, *before, *between, *after, *separator, *tail;
    Stamping stamping;
    int digits;
} Form;

static const Form FORMS[] = {
    {"JSON array", "{\"series\":[", "", "", "", ",", "]}", NO_TIME, 17},
    {"JSON pairs", "[", "[", ",", "]", ",", "]", EPOCH, 6},
    {"JSON records", "[", "{\"t\":", ",\"y\":", "}", ",", "]", EPOCH, 6},
    {"JSON from pandas", "{\"y\":{", "\"", "\":", "", ",", "}}", EPOCH, 6},
    {"One number a line", "", "", "", "", "\n", "\n", NO_TIME, 17},
    {"CSV with ISO times", "time,y\n", "", ",", "", "\n", "\n", ISO, 6},
    {"CSV in opening hours", "time,y\n", "", ",", "", "\n", "\n", OPEN, 6},
    {"CSV with uneven times", "time,y\n", "", ",", "", "\n", "\n", UNEVEN, 6}};

static char *write_row(char *out, const Form *form, size_t row) {
    time_t seconds = 1600000000 + 60 * (time_t)row;
    struct tm parts;
    if (form->stamping == OPEN) { /* Eight hours of each day. */
        seconds += (time_t)(row / 480) * 16 * 3600;
    } else if (form->stamping == UNEVEN) {
        seconds += lrand48() % 60;
    }
    out = stpcpy(out, form->before);
    if (form->stamping == EPOCH) {
        out += sprintf(out, "%lld", (long long)seconds);
    } else if (form->stamping != NO_TIME) {
        out += strftime(out, LONGEST_ROW, "%F %T", gmtime_r(&seconds, &parts));
    }
    return out +
           sprintf(out, "%s%.*g%s", form->between, form->digits, 20 * drand48() - 10, form->after);
}

static size_t write_body(char *body, const Form *form, size_t rows) {
    char *out = stpcpy(body, form->head);
    for (size_t row = 0; row < rows && out - body < MAX_BODY - LONGEST_ROW; row++) {
        out = write_row(stpcpy(out, row ? form->separator : ""), form, row);
    }
    return (size_t)(stpcpy(out, form->tail) - body);
}

static ApiStop poll(void *context) {
    (void)context;
    return API_GO_ON;
}

static ApiReservation reserve(void *context, size_t bytes) {
    *(size_t *)context += bytes;
    return API_RESERVED;
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
    double seconds, bytes;
    size_t points;
    const char *code; /* NULL if the body was read. */
} Cost;

static size_t count_points(const Dataset *dataset) {
    size_t points = 0;
    for (size_t i = 0; dataset && i < dataset->series_count; i++) {
        points += dataset->series[i].data.n;
    }
    return points;
}

static Cost measure(char *body, size_t size, InputShape shape) {
    Cost cost = {.seconds = INFINITY};
    for (int run = 0; run < RUNS; run++) {
        size_t reserved = size;
        ApiHost host = {
            .context = &reserved, .poll = poll, .reserve = reserve, .max_body = MAX_BODY};
        ApiRequest request = {.body = body, .body_size = size};
        InputOptions options = {0};
        Input *input = NULL;
        Problem problem = {0};
        double start = cpu_seconds();
        const Dataset *dataset = input_open(&request, &host, shape, &input, &problem)
                                     ? input_read(input, &options, &problem)
                                     : NULL;
        size_t points = count_points(dataset);
        input_close(input);
        cost = (Cost){fmin(cost.seconds, cpu_seconds() - start), (double)reserved, points,
                      dataset ? NULL : problem.code};
    }
    return cost;
}

static bool report_growth(char *body) {
    static const size_t sizes[] = {10000, 100000, 1000000, ARF_MAX_VALUES};
    puts("Reading a body: nanoseconds and bytes a point\n");
    puts("| Form | 10,000 | 100,000 | 1,000,000 | 2,000,000 |\n|---|---|---|---|---|");
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        printf("| %s |", FORMS[i].name);
        for (size_t j = 0; j < sizeof sizes / sizeof *sizes; j++) {
            Cost cost = measure(body, write_body(body, &FORMS[i], sizes[j]), INPUT_ONE_SERIES);
            if (cost.points != sizes[j]) {
                return false;
            }
            printf(" %.0f ns, %.0f B |", 1e9 * cost.seconds / (double)cost.points,
                   cost.bytes / (double)cost.points);
        }
        puts("");
    }
    return true;
}

static bool report_refusals(char *body) {
    static const char *const floods[][4] = {{"Values in a JSON array", "[", "1,", "1]"},
                                            {"JSON pairs", "[", "[1,1],", "[1,1]]"},
                                            {"JSON keys", "{", "\"1\":1,", "\"1\":1}"},
                                            {"JSON nesting", "", "[", ""},
                                            {"Table rows", "y\n", "1\n", ""},
                                            {"Table columns", "y\n", "1,", "1\n"}};
    puts("\nRefusing 64 MiB that pass a limit\n");
    puts("| Too many | Time | Memory beside the body |\n|---|---|---|");
    for (size_t i = 0; i < sizeof floods / sizeof *floods; i++) {
        char *out = stpcpy(body, floods[i][1]);
        while (out - body < MAX_BODY - LONGEST_ROW) {
            out = stpcpy(out, floods[i][2]);
        }
        size_t size = (size_t)(stpcpy(out, floods[i][3]) - body);
        Cost cost = measure(body, size, INPUT_ONE_SERIES);
        if (!cost.code || strcmp(cost.code, "limit_exceeded") != 0) {
            return false;
        }
        printf("| %s | %.0f ms | %.1f MB |\n", floods[i][0], 1e3 * cost.seconds,
               (cost.bytes - (double)size) / 1e6);
    }
    return true;
}

/* Each writes series of LENGTH points, and returns the end of the body. */
enum { LENGTH = 500 };
typedef char *(*Writer)(char *out, size_t series);

static double value(void) {
    return 20 * drand48() - 10;
}

/* The rows go by the cells of the table in strides. One that is prime to their number mixes them.
 */
static char *write_long(char *out, size_t series, size_t stride) {
    out = stpcpy(out, "id,year,y\n");
    for (size_t row = 0; row < series * LENGTH; row++) {
        size_t cell = row * stride % (series * LENGTH);
        out += sprintf(out, "s%zu,%zu,%.6g\n", cell / LENGTH, 1500 + cell % LENGTH, value());
    }
    return out;
}

static char *write_stacked(char *out, size_t series) {
    return write_long(out, series, 1);
}

static char *write_shuffled(char *out, size_t series) {
    return write_long(out, series, 7919);
}

static char *write_wide(char *out, size_t series) {
    for (size_t row = 0; row <= series; row++) {
        out += row ? sprintf(out, "\ns%zu", row) : sprintf(out, "name");
        for (size_t t = 0; t < LENGTH; t++) {
            out += row ? sprintf(out, ",%.6g", value()) : sprintf(out, ",%zu", 1500 + t);
        }
    }
    return out;
}

static char *write_batch(char *out, size_t series) {
    for (size_t i = 0; i < series; i++) {
        out += sprintf(out, "%s\"s%zu\":[", i ? "]," : "{\"series\":{", i);
        for (size_t t = 0; t < LENGTH; t++) {
            out += sprintf(out, "%s%.17g", t ? "," : "", value());
        }
    }
    return stpcpy(out, "]}}");
}

static char *write_document(char *out, size_t series) {
    for (size_t i = 0; i < series; i++) {
        out += sprintf(out, "%s{\"name\":\"s%zu\",\"points\":[", i ? "]}," : "{\"results\":[", i);
        for (size_t t = 0; t < LENGTH; t++) {
            out += sprintf(out, "%s[%.6g,%zu]", t ? "," : "", value(), 1600000000 + 60 * t);
        }
    }
    return stpcpy(out, "]}]}");
}

static char *write_lines(char *out, size_t series) {
    for (size_t cell = 0; cell < series * LENGTH; cell++) {
        out += sprintf(out, "{\"id\":\"s%zu\",\"year\":%zu,\"y\":%.6g}\n", cell % series,
                       1500 + cell / series, value());
    }
    return out;
}

static char *write_gzip(char *out, size_t series) {
    char *text = out + MAX_BODY / 2;
    z_stream zlib = {.next_in = (Bytef *)text,
                     .avail_in = (uInt)(write_stacked(text, series) - text),
                     .next_out = (Bytef *)out,
                     .avail_out = MAX_BODY / 2};
    deflateInit2(&zlib, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    deflate(&zlib, Z_FINISH);
    deflateEnd(&zlib);
    return (char *)zlib.next_out;
}

static char *write_workbook(char *out, size_t series) {
    char *end = stpcpy(out, "<worksheet>");
    for (size_t t = 0; t < LENGTH; t++) {
        end = stpcpy(end, "<row>");
        for (size_t i = 0; i < series; i++) {
            end += sprintf(end, "<c><v>%.6g</v></c>", value());
        }
        end = stpcpy(end, "</row>");
    }
    stpcpy(end, "</worksheet>");
    const char *const files[][2] = {
        {"xl/workbook.xml", "<workbook><sheet name='a' id='1'/></workbook>"},
        {"xl/_rels/workbook.xml.rels", "<Relationship Id='1' Target='sheet.xml'/>"},
        {"xl/sheet.xml", out}};
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    for (size_t i = 0; i < 3; i++) {
        zip_file_add(zip, files[i][0], zip_source_buffer(zip, files[i][1], strlen(files[i][1]), 0),
                     0);
        zip_set_file_compression(zip, i, ZIP_CM_DEFLATE, 1);
    }
    zip_close(zip);
    zip_source_open(packed);
    out += zip_source_read(packed, out, MAX_BODY);
    zip_source_free(packed);
    return out;
}

static bool report_layouts(char *body) {
    static const struct {
        const char *name;
        Writer write;
    } layouts[] = {{"JSON batch", write_batch},
                   {"JSON document", write_document},
                   {"NDJSON, interleaved", write_lines},
                   {"Long table, stacked", write_stacked},
                   {"Long table, shuffled", write_shuffled},
                   {"Wide table", write_wide},
                   {"Long table in gzip", write_gzip},
                   {"Workbook", write_workbook}};
    puts("\nReading series of 500 points: nanoseconds and bytes a point\n");
    puts("| Layout | 100 series | 1,000 series |\n|---|---|---|");
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        printf("| %s |", layouts[i].name);
        for (size_t series = 100; series <= 1000; series *= 10) {
            char *end = layouts[i].write(body, series);
            *end = '\0';
            Cost cost = measure(body, (size_t)(end - body), INPUT_MANY_SERIES);
            if (cost.points != series * LENGTH) {
                return false;
            }
            printf(" %.0f ns, %.0f B |", 1e9 * cost.seconds / (double)cost.points,
                   cost.bytes / (double)cost.points);
        }
        puts("");
    }
    return true;
}

int main(void) {
    api_initialize();
    char *body = malloc(MAX_BODY + 1);
    bool right = body && report_growth(body) && report_refusals(body) && report_layouts(body);
    free(body);
    if (!right) {
        (void)fputs("\nThe last body was not read as expected.\n", stderr);
    }
    return !right;
}
