#include "api/input/text/numeral.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/input/text/decimal.h"

enum { LONGEST = 96 };

static const char MINUS[] = "-|\u2212|\u2013";
static const char CURRENCY[] = "$|\u20AC|\u00A3|\u00A5|\u20B9|US$|R$|USD|EUR|GBP|CHF|JPY";
static const char GROUPING[] = " |'|\u00A0|\u202F|\u2009|\u2019";

/* A number without its sign, currency and percent sign. */
typedef struct {
    Span digits;
    bool negative;
    int scale; /* A power of ten. */
} Bare;

static bool take_around(Span *text, const char *before, const char *after) {
    Span inner = *text;
    if (!span_take_prefix(&inner, before) || !span_take_suffix(&inner, after)) {
        return false;
    }
    *text = span_trim(inner);
    return true;
}

static int take_sign(Span *text) {
    if (span_take_prefix(text, MINUS) || take_around(text, "(", ")")) {
        return -1;
    }
    return span_take_prefix(text, "+");
}

static Bare undress(Span text) {
    if (is_digit(*text.start) && is_digit(text.end[-1])) {
        return (Bare){.digits = text};
    }
    /* Spreadsheets keep a number as text by writing ="12" or '12. */
    if (!take_around(&text, "=\"\"|=\"", "\"\"|\"")) {
        span_take_prefix(&text, "'");
    }
    int sign = take_sign(&text);
    if (span_take_prefix(&text, CURRENCY) || span_take_suffix(&text, CURRENCY)) {
        text = span_trim(text);
    }
    if (!sign) {
        sign = take_sign(&text);
    }
    bool percent = span_take_suffix(&text, "%");
    if (!sign && span_take_suffix(&text, "-")) {
        sign = -1;
    }
    return (Bare){span_trim(text), sign < 0, percent ? -2 : 0};
}

static size_t copy_digits(Span *text, char **out) {
    size_t count = 0;
    for (; text->start < text->end && is_digit(*text->start); count++) {
        *(*out)++ = *text->start++;
    }
    return count;
}

/* Groups have three digits, or in India two before the last, and the first is not led by 0. */
static bool copy_whole_part(Span *text, char mark, char **out) {
    bool zero = text->start < text->end && *text->start == '0';
    size_t group = copy_digits(text, out);
    const char *other_mark = mark == '.' ? "," : ".";
    for (size_t groups = 0;; groups++) {
        if (text->start == text->end || *text->start == mark ||
            !(span_take_prefix(text, other_mark) || span_take_prefix(text, GROUPING))) {
            return groups == 0 || group == 3;
        }
        if (zero || group == 0 || group > 3 || (groups && group < (mark == '.' ? 2U : 3U))) {
            return false;
        }
        group = copy_digits(text, out);
    }
}

static double value_under(Bare bare, char mark) {
    char plain[LONGEST + 24];
    char *out = plain;
    Span text = bare.digits;
    if (!copy_whole_part(&text, mark, &out)) {
        return NAN;
    }
    if (text.start < text.end && *text.start == mark) {
        text.start++;
        *out++ = '.';
        copy_digits(&text, &out);
    }
    long exponent = 0;
    if (text.start < text.end && span_take_prefix(&text, "e|d")) { /* Fortran writes 1.5D+03. */
        int sign = take_sign(&text);
        if (!span_made_of(text, "0123456789") || span_size(text) > 4) {
            return NAN;
        }
        exponent = strtol(text.start, NULL, 10) * (sign < 0 ? -1 : 1);
    } else if (text.start < text.end) {
        return NAN;
    }
    *out = '\0';
    if (exponent || bare.scale) {
        out += snprintf(out, 16, "e%d", (int)exponent + bare.scale);
    }
    double value = 0;
    if (decimal_parse((Span){plain, out}, &value) != out) {
        return NAN;
    }
    return bare.negative ? -value : value;
}

/* East Asian keyboards type full-width forms of the ASCII characters, from U+FF01 up. */
static Span narrowed(Span text, char *buffer) {
    char *out = buffer;
    for (const char *at = text.start; at < text.end; at++) {
        bool wide = at[0] == '\xEF' && text.end - at >= 3 && at[1] == '\xBC';
        *out++ = (char)(wide ? ' ' + (at[2] & 0x3F) : *at);
        at += wide ? 2 : 0;
    }
    *out = '\0';
    return (Span){buffer, out};
}

static bool read_dressed(Span text, int scale, Numeral *numeral) {
    char narrow[LONGEST + 1];
    if (span_size(text) > LONGEST || !span_has_digit(text = narrowed(text, narrow))) {
        return false;
    }
    Bare bare = undress(text);
    bare.scale += scale;
    *numeral = (Numeral){value_under(bare, '.'), value_under(bare, ',')};
    return !isnan(numeral->by_point) || !isnan(numeral->by_comma);
}

bool numeral_read(Span text, Numeral *numeral) {
    *numeral = (Numeral){NAN, NAN};
    if (text.start == text.end) {
        return false;
    }
    double value = 0;
    if (decimal_parse(text, &value) == text.end) {
        const char *point = memchr(text.start, '.', span_size(text));
        *numeral = (Numeral){value, point ? NAN : value};
        if (!point || text.end - point != 4 || span_size(text) > 8) {
            return true; /* Only "1.234" and its like have a second meaning. */
        }
    }
    return read_dressed(text, 0, numeral);
}

/* Letter case and spaces count here: 5m may be metres, and 300 K a temperature. */
bool numeral_read_scaled(Span text, Numeral *numeral) {
    static const struct {
        const char *suffix;
        int scale;
    } suffixes[] = {{"K", 3}, {"k", 3},  {"M", 6},   {"mn", 6}, {" mn", 6},
                    {"B", 9}, {"bn", 9}, {" bn", 9}, {"T", 12}};
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        size_t size = strlen(suffixes[i].suffix);
        if (span_size(text) > size && is_digit(*(text.end - size - 1)) &&
            memcmp(text.end - size, suffixes[i].suffix, size) == 0) {
            return read_dressed((Span){text.start, text.end - size}, suffixes[i].scale, numeral);
        }
    }
    return false;
}

bool numeral_read_censored(Span text, Numeral *numeral) {
    bool below = span_take_prefix(&text, "<=|<|\u2264");
    if (!below && !span_take_prefix(&text, ">=|>|\u2265")) {
        return false;
    }
    if (!numeral_read(span_trim(text), numeral) || numeral->by_point <= 0 ||
        numeral->by_comma <= 0) {
        return false;
    }
    if (below) {
        *numeral = (Numeral){numeral->by_point / 2, numeral->by_comma / 2};
    }
    return true;
}

bool numeral_is_flag(Span text) {
    Span inner = text;
    if (take_around(&inner, "(|[", ")|]")) {
        return span_size(inner) == 1 && is_letter(*inner.start);
    }
    /* The small letters are Eurostat's: break, confidential, estimated and so on. */
    return (span_size(text) <= 3 && !span_is(text, "bn") &&
            (span_made_of(text, "*#") || span_made_of(text, "bcdefinprsuz"))) ||
           (span_size(text) == 1 && is_one_of(*text.start, "EPR")) ||
           span_in(text, "\u2020|\u2021|provisional|preliminary|estimated|revised");
}

bool numeral_take_flag(Span *text) {
    const char *at = text->end;
    while (at > text->start && !is_digit(at[-1]) && !is_one_of(at[-1], " :%")) {
        at--;
    }
    Span flag = {at, text->end};
    if (at == text->start || !numeral_is_flag(flag)) {
        return false;
    }
    /* Straight after the digits, most letters are units. */
    if (at[-1] != ' ' && is_letter(*at) && !span_in(flag, "e|p|r")) {
        return false;
    }
    *text = span_trim((Span){text->start, at});
    return true;
}

bool numeral_is_infinite(Span text) {
    span_take_prefix(&text, "+|-");
    return span_in(text, "inf|infinity");
}

bool numeral_is_missing(Span text) {
    if (text.start == text.end) {
        return true;
    }
    if (is_digit(text.end[-1]) || span_size(text) > 12) {
        return false;
    }
    return span_made_of(text, "*") || span_made_of(text, ".") || span_made_of(text, "-") ||
           span_in(text, "na|nan|null|#n/a|n/a|none|nil|missing|n.a.|n.a|<na>|#na|#nv|-nan|nat|"
                         "nd|n.d.|n/d|(null)|<nil>|\\n|?|:|\u2013|\u2014|\u2026");
}
