#include "api/input/frame/survey.h"

#include <math.h>

enum { FIRST_NUMBERS = 64 }; /* If none of these is a date, the column holds none. */

double compact_date_instant(double number) {
    if (number < 160001 || number >= 1e14 || number != floor(number)) {
        return NAN;
    }
    int64_t digits = (int64_t)number;
    if (digits < 1000000) {
        digits = digits * 100 + 1;
    }
    while (digits < 1000000000000) {
        digits *= 100;
    }
    Date date = {digits / 10000000000, (int)(digits / 100000000 % 100),
                 (int)(digits / 1000000 % 100)};
    int hour = (int)(digits / 10000 % 100);
    int minute = (int)(digits / 100 % 100);
    int second = (int)(digits % 100);
    /* Ten digits that start with 16 to 18 are epoch seconds of our own time. */
    int first_year = number < 1e8 ? 1600 : 1900;
    if (date.year < first_year || date.year > 2200 || !calendar_is_valid(date) || hour > 24 ||
        minute > 59 || second > 59) {
        return NAN;
    }
    return calendar_instant(date) + hour * HOUR + minute * MINUTE + second * SECOND;
}

/* Whether a whole number is a year, and then a part of it from 1 to `parts`. */
static bool is_year_and_part(double number, int base, int parts) {
    if (number < 1600.0 * base || number >= 2201.0 * base) {
        return false;
    }
    int part = (int)number % base;
    return part >= 1 && part <= parts;
}

static void vote(StepVote *vote, double step, double tolerance) {
    if (vote->lead == 0) {
        *vote = (StepVote){step, 1};
    } else if (fabs(step - vote->step) <= tolerance * fabs(vote->step)) {
        vote->lead++;
    } else {
        vote->lead--;
    }
}

static void add_spelling(Survey *survey, const Cell *cell, Numeral numeral) {
    if (isnan(numeral.by_comma)) {
        survey->points++;
    } else if (isnan(numeral.by_point)) {
        survey->commas++;
    } else if (fabs(numeral.by_point) < fabs(numeral.by_comma)) {
        survey->unsure_points++;
    } else if (numeral.by_point != numeral.by_comma) {
        survey->unsure_commas++;
    } else if (cell->kind == CELL_TEXT) {
        survey->hundreds += fabs(numeral.by_point) >= 100 && fabs(numeral.by_point) < 1000;
    }
}

static void add_number(Survey *survey, double number) {
    if (survey->numbers++ == 0) {
        survey->low = survey->high = number;
    } else {
        double step = number - survey->last;
        survey->rises += step > 0;
        survey->falls += step < 0;
        survey->repeats += step == 0;
        vote(&survey->exact, step, 1e-6);
        vote(&survey->rough, step, 0.15);
        survey->low = number < survey->low ? number : survey->low;
        survey->high = number > survey->high ? number : survey->high;
    }
    survey->last = number;
    if (survey->has_fractions || (fabs(number) < 0x1p52 && number != (double)(int64_t)number)) {
        survey->has_fractions = true;
        return;
    }
    if (survey->compact_dates > 0 || survey->numbers <= FIRST_NUMBERS) {
        survey->compact_dates += !isnan(compact_date_instant(number));
    }
    if (survey->compact_weeks + 1 == survey->numbers) {
        survey->compact_weeks += is_year_and_part(number, 100, LAST_WEEK);
    }
    if (survey->compact_quarters + 1 == survey->numbers) {
        survey->compact_quarters += is_year_and_part(number, 10, 4);
    }
    if (survey->midnights + 1 == survey->numbers) {
        survey->midnights += number / 864e5 == floor(number / 864e5);
    }
}

static double add_stamp(Survey *survey, const Stamp *stamp) {
    const Stamp *last = &survey->last_stamp;
    bool same_day = false;
    if (survey->stamps++ > 0) {
        same_day = memcmp(stamp->fields, last->fields, sizeof last->fields) == 0;
        survey->clock_varies |= stamp->clock != last->clock;
        survey->repeats += same_day && stamp->clock == last->clock;
    }
    survey->last_stamp = *stamp;
    survey->kinds[stamp->kind]++;
    survey->two_years += stamp->two_years;
    survey->zoned |= stamp->zoned;
    survey->has_offsets |= stamp->offset != 0;
    Date date = {stamp->fields[0], stamp->fields[1], stamp->fields[2]};
    if (!stamp->unordered && !stamp->short_year && stamp->kind == STAMP_DATE && !stamp->week.year &&
        (same_day || calendar_is_valid(date))) {
        survey->last_midnight = same_day ? survey->last_midnight : calendar_instant(date);
        return survey->last_midnight + stamp->clock - stamp->offset;
    }
    survey->unsettled = true;
    survey->thirteenths += stamp->kind == STAMP_MONTH_NAME && stamp->fields[1] == 13;
    survey->reversible += stamp->reversible;
    survey->weeks += stamp->week.year && (stamp->kind == STAMP_DATE || stamp->week.number > 12);
    if (!stamp->unordered) {
        return NAN;
    }
    survey->unordered++;
    survey->order_matters |= stamp->fields[0] != stamp->fields[1];
    for (Reading reading = 0; reading < READINGS; reading++) {
        Stamp trial = *stamp;
        survey->valid[reading] += stamp_settle(&trial, reading, 2000);
    }
    return NAN;
}

/* The labels of a long table come in runs, and words are slow to rule out as anything else. */
static bool repeats_word(const Survey *survey, Span text) {
    return survey->last_word[0] && span_equals(text, span_of(survey->last_word));
}

static void add_word(Survey *survey, Span text) {
    size_t size = span_size(text) < sizeof survey->last_word ? span_size(text) : 0;
    memcpy(survey->last_word, text.start, size);
    survey->last_word[size] = '\0';
    survey->words++;
    survey->unsettled = true;
}

/* A second mark of a missing value is left for the pass over the values to tell of. */
static void add_mark(Survey *survey, Span text) {
    if (!survey->first_mark[0]) {
        memcpy(survey->first_mark, text.start, span_size(text));
    }
    survey->unsettled |= !span_is(text, survey->first_mark);
}

double survey_add(Survey *survey, const Reader *reader, const Cell *cell) {
    if (repeats_word(survey, cell->text)) {
        survey->words++;
        survey->word_repeats++;
        return NAN;
    }
    CellValue value;
    Content content = cell_content(reader, cell, &value);
    if (content == HOLDS_STAMP) {
        return add_stamp(survey, &value.stamp);
    }
    if (content != HOLDS_NUMBER) {
        if (content == HOLDS_WORDS) {
            add_word(survey, cell->text);
        } else if (cell_is_unnamed_mark(reader, cell)) {
            add_mark(survey, cell->text);
        }
        return NAN;
    }
    Numeral numeral = value.numeral;
    bool marked = reader->options->missing.count && text_is_marked_missing(reader, cell->text);
    if (!marked) {
        add_spelling(survey, cell, numeral);
    }
    add_number(survey, isnan(numeral.by_point) ? numeral.by_comma : numeral.by_point);
    if (marked || value.scaled || value.flagged || value.censored || !isfinite(numeral.by_point)) {
        survey->annotated += value.scaled || value.flagged;
        survey->censored += value.censored;
        survey->unsettled |=
            marked || value.flagged || value.censored || !isfinite(numeral.by_point);
    }
    return numeral.by_point;
}

bool survey_is_numeric(const Survey *survey) {
    return survey->numbers > 0 && survey->numbers >= survey->stamps + survey->words;
}

bool survey_is_stamped(const Survey *survey) {
    return survey->stamps > survey->numbers && survey->stamps >= survey->words;
}

StampKind survey_stamp_kind(const Survey *survey) {
    if (survey->unordered > 0) {
        bool clock = true;
        for (Reading reading = 0; reading < READ_CLOCK; reading++) {
            clock &= survey->valid[READ_CLOCK] > survey->valid[reading];
        }
        if (clock) {
            return STAMP_CLOCK;
        }
    }
    StampKind most = STAMP_DATE;
    for (StampKind kind = 0; kind < STAMP_KINDS; kind++) {
        if (survey->kinds[kind] > survey->kinds[most]) {
            most = kind;
        }
    }
    return most;
}

bool survey_is_fiscal(const Survey *survey) {
    return survey_is_stamped(survey) &&
           (survey_stamp_kind(survey) == STAMP_YEAR ||
            (survey->stamps > 1 && 10 * survey->two_years >= 9 * survey->stamps));
}

bool survey_is_weekly(const Survey *survey) {
    return survey_is_stamped(survey) && 2 * survey->weeks > survey->stamps &&
           !survey_is_fiscal(survey);
}

bool survey_counts_weeks(const Survey *survey) {
    return survey->numbers >= 3 && survey->compact_weeks == survey->numbers &&
           2 * survey->compact_dates < survey->numbers &&
           floor(survey->low / 100) < floor(survey->high / 100);
}

bool survey_counts_quarters(const Survey *survey) {
    return survey->numbers >= 5 && survey->compact_quarters == survey->numbers &&
           floor(survey->low / 10) < floor(survey->high / 10);
}

bool survey_is_annotated(const Survey *survey) {
    return 2 * survey->annotated > survey->numbers ||
           (survey->censored > 0 && survey->censored == survey->numbers);
}

bool survey_is_blank(const Survey *survey) {
    return survey->numbers + survey->stamps + survey->words == 0;
}

bool survey_is_constant(const Survey *survey) {
    return survey->repeats > 0 && survey->repeats + 1 == survey->numbers + survey->stamps;
}

bool survey_is_steady(const Survey *survey, StepVote vote) {
    return survey->numbers >= 3 && vote.step != 0 && vote.lead >= 2 &&
           2 * vote.lead >= survey->numbers - 1;
}

bool survey_is_whole_within(const Survey *survey, double low, double high) {
    return survey_is_numeric(survey) && !survey->has_fractions && survey->low >= low &&
           survey->high <= high;
}
