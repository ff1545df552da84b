/* As in RFC 9110, section 12.5.1, a format's quality is that of the most specific range that
 * matches it. Ties go to the more specific range, then to the earlier one, then to JSON. */
#include "api/output/format.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const CONTENT_TYPES[] = {[FORMAT_JSON] = "application/json",
                                            [FORMAT_TEXT] = "text/plain; charset=utf-8",
                                            [FORMAT_CSV] = "text/csv; charset=utf-8",
                                            [FORMAT_NDJSON] = "application/x-ndjson"};

typedef struct {
    double quality;
    int specificity; /* 0 for no match, then any type, any subtype, and the type itself. */
    const char *range;
} Preference;

const char *format_content_type(Format format) {
    return CONTENT_TYPES[format];
}

typedef int (*Matcher)(const char *range, const char *name); /* Returns the specificity. */

static int match_type(const char *range, const char *type) {
    size_t size = strcspn(range, ",; \t");
    size_t slash = strcspn(type, "/") + 1;
    if (size == strcspn(type, ";") && strncasecmp(range, type, size) == 0) {
        return 3;
    }
    if (size == slash + 1 && strncasecmp(range, type, slash) == 0 && range[slash] == '*') {
        return 2;
    }
    return size == 3 && strncmp(range, "*/*", size) == 0;
}

static int match_coding(const char *range, const char *coding) {
    if (strncasecmp(range, "x-", 2) == 0) { /* An old spelling, as in x-gzip. */
        range += 2;
    }
    size_t size = strcspn(range, ",; \t");
    if (size == strlen(coding) && strncasecmp(range, coding, size) == 0) {
        return 3;
    }
    return size == 1 && *range == '*';
}

static double quality(const char *range) {
    for (range += strcspn(range, ",;"); *range == ';'; range += strcspn(range, ",;")) {
        range += strspn(range, "; \t");
        if (strncasecmp(range, "q=", 2) == 0) {
            return strtod(range + 2, NULL);
        }
    }
    return 1;
}

static Preference preference(const char *accept, Matcher matcher, const char *name) {
    Preference found = {0};
    for (const char *range = accept; *range; range += strcspn(range, ",")) {
        range += strspn(range, ", \t");
        int match = matcher(range, name);
        if (match > found.specificity) {
            found = (Preference){quality(range), match, range};
        }
    }
    return found;
}

static bool is_better(Preference one, Preference other) {
    if (!(one.quality > 0)) {
        return false;
    }
    if (one.quality != other.quality) {
        return one.quality > other.quality;
    }
    if (one.specificity != other.specificity) {
        return one.specificity > other.specificity;
    }
    return one.range < other.range;
}

Format format_negotiate(const char *accept, bool streams) {
    Format chosen = FORMAT_JSON;
    Preference best = {0};
    int last = streams ? FORMAT_NDJSON : FORMAT_CSV;
    for (int format = FORMAT_JSON; accept && format <= last; format++) {
        Preference candidate = preference(accept, match_type, CONTENT_TYPES[format]);
        if (is_better(candidate, best)) {
            best = candidate;
            chosen = (Format)format;
        }
    }
    return chosen;
}

bool format_prefers_gzip(const char *accept_encoding) {
    if (!accept_encoding) {
        return false;
    }
    const double gzip = preference(accept_encoding, match_coding, "gzip").quality;
    return gzip > 0 && gzip >= preference(accept_encoding, match_coding, "identity").quality;
}
