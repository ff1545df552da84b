/* A stamp is cut into numbers, words and at most one time of day. The numbers and the telling words
 * leave a pattern, such as "nMn" for 2 Jan 2024, and the pattern says which number is which. */
#include "api/input/time/stamp.h"

#include <math.h>

enum { LONGEST = 64, SHORTEST_RANGE = 11, MAX_PIECES = 4 };

typedef struct {
    /* 'y' is a number of three or four digits, 'n' one of fewer, and 'c' one of eight. 'M' is a
     * month's name; 'q', 'm', 'w' and 'f' are the letters in 2024Q1, 2024M01, 2024-W05 and FY2024.
     */
    char pattern[MAX_PIECES + 1];
    int values[MAX_PIECES];
    char before[MAX_PIECES]; /* The character before each piece. */
    size_t last_digits;      /* Of the last number. */
    size_t count;
} Pieces;

static char peek(Span text, size_t ahead) {
    return (char)(ahead < span_size(text) ? text.start[ahead] : '\0');
}

static size_t take_number(Span *text, size_t most, int *value) {
    size_t digits = 0;
    for (*value = 0; digits < most && is_digit(peek(*text, 0)); digits++) {
        *value = *value * 10 + (*text->start++ - '0');
    }
    return digits;
}

static Span take_word(Span *text) {
    Span word = {text->start, text->start};
    while (is_letter(peek(*text, 0)) || (peek(*text, 0) & 0x80)) {
        word.end = ++text->start;
    }
    return word;
}

static int month_of(Span word) {
    /* English, with German, French, Spanish, Italian, Dutch and Portuguese where they differ. */
    static const char *const names[] = {
        "jan|january|januar|j\u00E4n|janv|janvier|ene|enero|gen|gennaio|januari|janeiro",
        "feb|february|februar|f\u00E9vr|f\u00E9vrier|febrero|febbraio|februari|fev|fevereiro",
        "mar|march|m\u00E4r|mrz|m\u00E4rz|mars|marzo|mrt|maart|mar\u00E7o",
        "apr|april|avr|avril|abr|abril|aprile",
        "may|mai|mayo|mag|maggio|mei|maio",
        "jun|june|juni|juin|junio|giu|giugno|junho",
        "jul|july|juli|juil|juillet|julio|lug|luglio|julho",
        "aug|august|ao\u00FBt|ago|agosto|augustus",
        "sep|sept|september|septembre|septiembre|set|settembre|setembro",
        "oct|october|okt|oktober|octobre|octubre|ott|ottobre|out|outubro",
        "nov|november|novembre|noviembre|novembro",
        "dec|december|dez|dezember|d\u00E9c|d\u00E9cembre|dic|diciembre|dicembre|dezembro"};
    /* Climate indices name three months by their initials. That stands for the middle one. */
    static const char initials[] = "DJFMAMJJASONDJ";
    for (int month = 0; month < 12 && span_size(word) >= 3; month++) {
        if (span_in(word, names[month]) ||
            span_equals(word, (Span){initials + month, initials + month + 3})) {
            return month + 1;
        }
    }
    return 0;
}

static bool take_zone_name(Span *text, Stamp *stamp) {
    static const struct {
        const char *names;
        int hours;
    } zones[] = {{"z|utc|gmt", 0}, {"cet|bst", 1},  {"cest|eet", 2}, {"eest", 3},     {"jst", 9},
                 {"edt", -4},      {"est|cdt", -5}, {"cst|mdt", -6}, {"mst|pdt", -7}, {"pst", -8}};
    Span rest = span_trim(*text);
    Span word = take_word(&rest);
    for (size_t i = 0; i < sizeof zones / sizeof *zones && span_size(word); i++) {
        if (span_in(word, zones[i].names)) {
            stamp->offset = stamp->zoned ? stamp->offset : zones[i].hours * HOUR;
            *text = rest;
            return stamp->zoned = true;
        }
    }
    return false;
}

static void take_zone(Span *text, Stamp *stamp) {
    take_zone_name(text, stamp);
    Span rest = span_trim(*text);
    char sign = peek(rest, 0);
    int hours = 0;
    int minutes = 0;
    if (!span_take_prefix(&rest, "+|-") || take_number(&rest, 2, &hours) != 2 || hours > 14) {
        return;
    }
    span_take_prefix(&rest, ":");
    if (take_number(&rest, 2, &minutes) == 1 || minutes > 59) {
        return;
    }
    stamp->offset = (sign == '-' ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
    stamp->zoned = true;
    *text = rest;
    take_zone_name(text, stamp);
}

static double take_fraction(Span *text) {
    if (!is_one_of(peek(*text, 0), ".,") || !is_digit(peek(*text, 1))) {
        return 0;
    }
    double fraction = 0;
    double place = SECOND;
    for (text->start++; is_digit(peek(*text, 0)); text->start++) {
        fraction += (*text->start - '0') * (place /= 10);
    }
    return round(fraction);
}

static bool take_sixtieths(Span *text, int *value) {
    Span rest = *text;
    rest.start += is_one_of(peek(rest, 0), ":.");
    int read = 0;
    if (take_number(&rest, 2, &read) != 2 || read > 59) {
        return false;
    }
    *text = rest;
    *value = read;
    return true;
}

static bool take_clock(Span *text, bool compact, Stamp *stamp) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    take_number(text, compact ? 2 : 4, &hour);
    if (!take_sixtieths(text, &minute) && !compact) {
        return false;
    }
    double fraction = take_sixtieths(text, &second) ? take_fraction(text) : 0;
    Span rest = span_trim(*text);
    span_take_prefix(&rest, "\u202F");
    bool afternoon = to_lower(peek(rest, 0)) == 'p';
    if (is_letter(peek(rest, 0)) && span_take_prefix(&rest, "am|pm|a.m.|p.m.")) {
        if (hour > 12) {
            return false;
        }
        hour = hour % 12 + (afternoon ? 12 : 0);
        *text = rest;
    }
    stamp->clock = hour * HOUR + minute * MINUTE + second * SECOND + fraction;
    stamp->has_clock = true;
    if (text->start < text->end) {
        take_zone(text, stamp);
    }
    return true;
}

static bool add_piece(Pieces *pieces, char kind, int value, char before) {
    if (pieces->count == MAX_PIECES) {
        return false;
    }
    pieces->pattern[pieces->count] = kind;
    pieces->values[pieces->count] = value;
    pieces->before[pieces->count++] = before;
    return true;
}

static bool cut_number(Span *text, char before, Pieces *pieces, Stamp *stamp) {
    Span rest = *text;
    int value = 0;
    size_t digits = take_number(&rest, 9, &value);
    bool dated = pieces->count == 3 || pieces->pattern[0] == 'c';
    bool after_t = dated && before == 'T';
    /* The colon in 02/Jan/2024:10:00 ends the date. */
    bool colon =
        peek(rest, 0) == ':' && !is_letter(peek(rest, 1)) && (digits < 4 || pieces->count == 0);
    if (after_t || colon || (dated && peek(rest, 0) == '.')) {
        return !stamp->has_clock && take_clock(text, after_t, stamp);
    }
    *text = rest;
    pieces->last_digits = digits;
    if (digits > 4) {
        return digits == 8 && add_piece(pieces, 'c', value, before);
    }
    return add_piece(pieces, digits > 2 ? 'y' : 'n', value, before);
}

static bool cut_word(Span *text, char before, Pieces *pieces) {
    Span word = take_word(text);
    if (span_size(word) == 1) {
        char letter = to_lower(*word.start);
        return letter == 't' || (is_one_of(letter, "qmw") && add_piece(pieces, letter, 0, before));
    }
    if (span_is(word, "fy")) {
        return add_piece(pieces, 'f', 0, before);
    }
    int month = month_of(word);
    if (month) {
        return add_piece(pieces, 'M', month, before);
    }
    return span_in(word, "st|nd|rd|th|of|at|de|mon|tue|tues|wed|thu|thur|thurs|fri|sat|sun|monday|"
                         "tuesday|wednesday|thursday|friday|saturday|sunday");
}

static bool cut(Span text, Pieces *pieces, Stamp *stamp) {
    for (char before = '\0'; text.start < text.end;) {
        char c = *text.start;
        if (c & 0x80 && span_take_prefix(&text, "\u5E74|\u6708|\u65E5|\u2013")) {
            before = '-'; /* The year, month and day signs of East Asia, and an en dash. */
            continue;
        }
        if (is_digit(c)    ? !cut_number(&text, before, pieces, stamp)
            : is_letter(c) ? !cut_word(&text, before, pieces)
                           : !is_one_of(*text.start++, "-/. ,:'")) {
            return false;
        }
        before = text.start[-1];
    }
    return true;
}

static bool set_week(Stamp *stamp, int year, int week) {
    stamp->week = (Week){(int16_t)year, (int16_t)week};
    Date monday = calendar_date(week_iso_start(stamp->week));
    stamp->fields[0] = (int)monday.year;
    stamp->fields[1] = monday.month;
    stamp->fields[2] = monday.day;
    return week >= 1 && week <= LAST_WEEK;
}

typedef struct {
    const char *pattern;
    StampKind kind;
    int year, month, day; /* Which piece each is; -1 for none. */
} Form;

static const Form *form_of(const Pieces *pieces) {
    static const Form forms[] = {
        {"ynn", STAMP_DATE, 0, 1, 2},        {"nny", STAMP_DATE, 0, 1, 2},
        {"nnn", STAMP_DATE, 0, 1, 2},        {"nMy", STAMP_DATE, 2, 1, 0},
        {"nMn", STAMP_DATE, 2, 1, 0},        {"Mny", STAMP_DATE, 2, 0, 1},
        {"Mnn", STAMP_DATE, 2, 0, 1},        {"yMn", STAMP_DATE, 0, 1, 2},
        {"yn", STAMP_MONTH, 0, 1, -1},       {"ny", STAMP_MONTH, 1, 0, -1},
        {"yM", STAMP_MONTH, 0, 1, -1},       {"My", STAMP_MONTH, 1, 0, -1},
        {"Mn", STAMP_MONTH, 1, 0, -1},       {"ymn", STAMP_MONTH, 0, 2, -1},
        {"yqn", STAMP_QUARTER, 0, 2, -1},    {"qny", STAMP_QUARTER, 2, 1, -1},
        {"nqy", STAMP_QUARTER, 2, 0, -1},    {"M", STAMP_MONTH_NAME, -1, 0, -1},
        {"mn", STAMP_MONTH_NAME, -1, 1, -1}, {"qn", STAMP_QUARTER_NAME, -1, 1, -1},
        {"yy", STAMP_YEAR, 0, -1, -1},       {"fy", STAMP_YEAR, 1, -1, -1},
        {"fn", STAMP_YEAR, 1, -1, -1},       {"fyn", STAMP_YEAR, 1, -1, -1},
        {"fyy", STAMP_YEAR, 1, -1, -1},      {"fnn", STAMP_YEAR, 1, -1, -1},
        {"nqn", STAMP_QUARTER, 0, 2, -1},    {"qnn", STAMP_QUARTER, 2, 1, -1}};
    static const Form quarter_first = {"nqn", STAMP_QUARTER, 2, 0, -1}; /* 1Q03, and not 03Q1. */
    if (pieces->last_digits == 2 && strcmp(pieces->pattern, quarter_first.pattern) == 0) {
        return &quarter_first;
    }
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        if (strcmp(pieces->pattern, forms[i].pattern) == 0) {
            return &forms[i];
        }
    }
    return NULL;
}

/* Numbers alone make a date only with one of the usual separators between them. */
static bool joined_as_date(const Pieces *pieces) {
    char separator = pieces->before[1];
    return is_one_of(separator, "-/.") && (pieces->count == 2 || pieces->before[2] == separator);
}

/* Whether the year is followed by the next, and by nothing else. */
static bool names_two_years(const Pieces *pieces, const Form *form) {
    size_t next = (size_t)form->year + 1;
    if (form->year < 0 || next + 1 != pieces->count || !is_one_of(pieces->before[next], "-/")) {
        return false;
    }
    int year = pieces->values[form->year] + 1;
    return pieces->pattern[next] != 'M' &&
           pieces->values[next] == (pieces->pattern[next] == 'y' ? year : year % 100);
}

static bool arrange(const Pieces *pieces, Stamp *stamp) {
    const Form *form = form_of(pieces);
    bool numeric = strspn(pieces->pattern, "yn") == pieces->count;
    if (!form || (numeric && !joined_as_date(pieces))) {
        return false;
    }
    stamp->kind = form->kind;
    stamp->fields[0] = form->year < 0 ? 0 : pieces->values[form->year];
    stamp->fields[1] = form->month < 0 ? 1 : pieces->values[form->month];
    stamp->fields[2] = form->day < 0 ? 1 : pieces->values[form->day];
    stamp->short_year = form->year >= 0 && !strchr(pieces->pattern, 'y');
    stamp->unordered = numeric && pieces->count == 3 && pieces->pattern[0] == 'n';
    stamp->dotted = stamp->unordered && pieces->before[1] == '.';
    stamp->reversible = stamp->short_year && strcmp(pieces->pattern, "nMn") == 0;
    if (strcmp(pieces->pattern, "yn") == 0 && pieces->values[1] <= LAST_WEEK) {
        stamp->week = (Week){(int16_t)pieces->values[0], (int16_t)pieces->values[1]};
    }
    stamp->two_years = names_two_years(pieces, form);
    if (form->kind == STAMP_YEAR && !stamp->two_years && (size_t)form->year + 1 < pieces->count) {
        return false;
    }
    if (pieces->pattern[0] == 'y' && pieces->before[0] == '-') {
        stamp->fields[0] *= -1;
    }
    if (form->kind == STAMP_QUARTER || form->kind == STAMP_QUARTER_NAME) {
        stamp->fields[1] = 3 * stamp->fields[1] - 2;
    }
    return form->kind == STAMP_DATE || !stamp->has_clock;
}

/* Negative if they are not both digits. */
static int two_digits(const char *at) {
    return is_digit(at[0]) && is_digit(at[1]) ? 10 * (at[0] - '0') + at[1] - '0' : -100000;
}

/* The fast path, for 2024-01-31 and 2024-01-31 14:30:00 with any fraction or zone. */
static bool parse_iso(Span text, Stamp *stamp) {
    const char *at = text.start;
    size_t size = span_size(text);
    if (size < 10 || at[4] != '-' || at[7] != '-') {
        return false;
    }
    int year = 100 * two_digits(at) + two_digits(at + 2);
    *stamp = (Stamp){STAMP_DATE, .fields = {year, two_digits(at + 5), two_digits(at + 8)}};
    if ((year | stamp->fields[1] | stamp->fields[2]) < 0 || size == 10) {
        return (year | stamp->fields[1] | stamp->fields[2]) >= 0;
    }
    if (size < 19 || (at[10] != 'T' && at[10] != ' ') || at[13] != ':' || at[16] != ':') {
        return false;
    }
    unsigned hour = (unsigned)two_digits(at + 11);
    unsigned minute = (unsigned)two_digits(at + 14);
    unsigned second = (unsigned)two_digits(at + 17);
    if (hour > 23 || minute > 59 || second > 59) {
        return false;
    }
    stamp->has_clock = true;
    stamp->clock = (hour * 3600 + minute * 60 + second) * SECOND;
    text.start += 19;
    if (text.start < text.end) {
        stamp->clock += take_fraction(&text);
    }
    if (span_size(text) == 1 && *text.start == 'Z') {
        return stamp->zoned = true;
    }
    if (text.start < text.end) {
        take_zone(&text, stamp);
    }
    return text.start == text.end;
}

static bool parse_pieces(Span text, Stamp *stamp) {
    *stamp = (Stamp){.kind = STAMP_DATE};
    Pieces pieces = {.count = 0};
    if (span_size(text) > LONGEST || !cut(text, &pieces, stamp)) {
        return false;
    }
    if (pieces.count == 0) {
        stamp->kind = STAMP_CLOCK;
        return stamp->has_clock;
    }
    if (stamp->clock > DAY) {
        return false;
    }
    if (pieces.count == 1 && pieces.pattern[0] == 'c') {
        stamp->fields[0] = pieces.values[0] / 10000;
        stamp->fields[1] = pieces.values[0] / 100 % 100;
        stamp->fields[2] = pieces.values[0] % 100;
        return true;
    }
    if (strcmp(pieces.pattern, "ywn") == 0) {
        return set_week(stamp, pieces.values[0], pieces.values[2]);
    }
    return arrange(&pieces, stamp);
}

static bool parse_single(Span text, Stamp *stamp) {
    return parse_iso(text, stamp) || parse_pieces(text, stamp);
}

/* Around a clock change, a local time may say in brackets which of the two it is. */
static Span without_remark(Span text) {
    const char *remark = span_find(text, span_of(" ("));
    return remark && text.end[-1] == ')' ? (Span){text.start, remark} : text;
}

/* As "01.05.2022 00:00 - 01.05.2022 01:00", or with only a time of day for its end. */
static bool parse_range(Span text, const char *middle, size_t size, Stamp *stamp) {
    Stamp end;
    if (!middle || !parse_single(without_remark((Span){text.start, middle}), stamp) ||
        !parse_single(without_remark((Span){middle + size, text.end}), &end)) {
        return false;
    }
    stamp->ranged = true;
    return stamp->kind <= STAMP_CLOCK &&
           (end.kind == stamp->kind || (end.kind == STAMP_CLOCK && stamp->has_clock));
}

bool stamp_parse(Span text, Stamp *stamp) {
    static const char *const JOINS[] = {" - ", " to ", "\u2013"};
    if (parse_iso(text, stamp)) {
        return true;
    }
    size_t size = span_size(text);
    /* The end of 09:00-10:00 would pass for an offset from UTC. */
    if (size == 11 && text.start[2] == ':' && text.start[5] == '-' &&
        parse_range(text, text.start + 5, 1, stamp)) {
        return true;
    }
    if (parse_pieces(text, stamp)) {
        return true;
    }
    if (size < SHORTEST_RANGE || size > 2 * LONGEST || !span_has_digit(text)) {
        return false;
    }
    for (size_t i = 0; i < sizeof JOINS / sizeof *JOINS; i++) {
        if (parse_range(text, span_find(text, span_of(JOINS[i])), strlen(JOINS[i]), stamp)) {
            return true;
        }
    }
    return text.start[size / 2] == '/' && parse_range(text, text.start + size / 2, 1, stamp);
}

static bool settle_as_clock(Stamp *stamp) {
    const int *fields = stamp->fields;
    if (!stamp->dotted || !stamp->short_year || stamp->has_clock || fields[0] > 24 ||
        fields[1] > 59 || fields[2] > 59) {
        return false;
    }
    double clock = fields[0] * HOUR + fields[1] * MINUTE + fields[2] * SECOND;
    *stamp = (Stamp){.kind = STAMP_CLOCK, .has_clock = true, .clock = clock};
    return true;
}

static Date date_of(const Stamp *stamp) {
    return (Date){stamp->fields[0], stamp->fields[1], stamp->fields[2]};
}

bool stamp_settle(Stamp *stamp, Reading reading, int near_year) {
    static const int places[][3] = {
        [READ_DMY] = {2, 1, 0}, [READ_MDY] = {2, 0, 1}, [READ_YMD] = {0, 1, 2}};
    if (stamp->kind == STAMP_CLOCK) {
        return true;
    }
    if (stamp->unordered) {
        if (reading == READ_CLOCK) {
            return settle_as_clock(stamp);
        }
        if (reading == READ_YMD && !stamp->short_year) {
            return false;
        }
        Stamp written = *stamp;
        for (size_t i = 0; i < 3; i++) {
            stamp->fields[i] = written.fields[places[reading][i]];
        }
    }
    if (stamp->reversible && reading == READ_YMD) {
        int year = stamp->fields[2];
        stamp->fields[2] = stamp->fields[0];
        stamp->fields[0] = year;
    }
    if (stamp->short_year) {
        int earliest = near_year - 50;
        stamp->fields[0] = earliest + ((stamp->fields[0] - earliest) % 100 + 100) % 100;
    }
    return calendar_is_valid(date_of(stamp));
}

double stamp_instant(const Stamp *stamp) {
    return stamp->clock + (stamp->kind == STAMP_CLOCK ? 0 : calendar_instant(date_of(stamp)));
}
