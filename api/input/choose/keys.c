/* A table is long if its times conflict, and stop doing so once the rows are grouped by some other
 * columns. Times conflict by repeating or, where none does, by turning back. Columns are added
 * greedily, each time the one that leaves the fewest conflicts. Words are tried before numbers. A
 * measurement or a remark can remove a few conflicts by chance, so a key must also come in runs or
 * in turns, as labels do, unless a large share of the rows conflict. */
#include "api/input/choose/keys.h"

#include <stdlib.h>

#include "api/input/frame/names.h"
#include "api/input/frame/roles.h"
#include "api/input/order/clock.h"
#include "api/input/order/sorting.h"

enum { MOST_VALUES = 5 * ARF_MAX_SERIES, SHORTEST_GROUP = 3, FEWEST_REPEATS = 5 };

typedef struct {
    Frame *frame;
    const double *times;
    TimeScale scale;
    uint32_t *by_time; /* The rows, sorted. */
    uint32_t *scratch; /* A number for each row. */
    bool repeats;      /* The conflicts that count are repeats, and not turns. */
    size_t conflicts;  /* Of the whole table. */
    Key *keys;
    size_t key_count;
    Groups trial;
} Search;

static size_t count_repeats(const Search *search, const Groups *groups) {
    const double *times = search->times;
    uint32_t *last = search->scratch; /* 1 + each group's latest row. */
    memset(last, 0, groups->count * sizeof *last);
    size_t repeats = 0;
    for (size_t i = 0; i < search->frame->rows; i++) {
        uint32_t row = search->by_time[i];
        uint32_t *before = &last[groups->of_row[row]];
        repeats += *before && times[*before - 1] == times[row] && !clock_may_repeat(times[row]);
        *before = row + 1;
    }
    return repeats;
}

static size_t count_turns(const Search *search, const Groups *groups) {
    size_t turns = 0;
    for (size_t group = 0; group < groups->count; group++) {
        size_t rises = 0;
        size_t falls = 0;
        for (size_t i = groups->starts[group] + 1; i < groups->starts[group + 1]; i++) {
            double time = search->times[groups->rows[i]];
            double before = search->times[groups->rows[i - 1]];
            rises += time > before;
            falls += time < before;
            if (rises && falls && clock_may_repeat(time) && clock_may_repeat(before)) {
                *(time > before ? &rises : &falls) -= time != before;
            }
        }
        turns += rises < falls ? rises : falls;
    }
    return turns;
}

static size_t count_conflicts(const Search *search, const Groups *groups) {
    return search->repeats ? count_repeats(search, groups) : count_turns(search, groups);
}

/* Whether a value is mostly followed by the same one as last time. */
static bool has_pattern(const Search *search, const Key *key) {
    uint32_t *successors = search->scratch;
    size_t rows = search->frame->rows;
    for (size_t i = 0; i < key->values.count; i++) {
        successors[i] = (uint32_t)i;
    }
    size_t foreseen = 0;
    for (size_t row = 1; row < rows; row++) {
        foreseen += successors[key->numbers[row - 1]] == key->numbers[row];
        successors[key->numbers[row - 1]] = key->numbers[row];
    }
    return 4 * (foreseen + key->values.count) >= 3 * rows;
}

static bool holds_words(const Column *column) {
    const Survey *survey = &column->survey;
    return survey->words > 0 || survey_is_annotated(survey);
}

static bool is_plausible(const Search *search, const Key *key) {
    const Column *column = &search->frame->columns[key->index];
    bool nominal = holds_words(column) || name_suggests_series(span_of(column->name));
    return key->numbers && key->values.count > 1 &&
           (has_pattern(search, key) ||
            (nominal && search->repeats && 3 * search->conflicts >= search->frame->rows));
}

static bool may_be_key(const Frame *frame, const Column *column, bool words) {
    const Survey *survey = &column->survey;
    bool constant = survey->repeats + survey->word_repeats + 1 == frame->rows;
    return !column->use && !column->part && !constant && !survey_is_blank(survey) &&
           holds_words(column) == words && (!frame->time || column->label);
}

static bool add_keys(Search *search, bool words) {
    const Frame *frame = search->frame;
    Key *added = search->keys + search->key_count;
    size_t count = 0;
    for (size_t i = 0; i < frame->width && count < MAX_KEYS; i++) {
        if (may_be_key(frame, &frame->columns[i], words)) {
            added[count++] = (Key){.index = i};
        }
    }
    size_t most = words ? MOST_VALUES : ARF_MAX_SERIES;
    most = most < frame->rows / SHORTEST_GROUP ? most : frame->rows / SHORTEST_GROUP;
    if (!groups_read_keys(frame, added, count, most)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (is_plausible(search, &added[i])) {
            search->keys[search->key_count++] = added[i];
        }
    }
    return true;
}

/* Divides the groups by one more key, and leaves the old ones in `spare`. */
static bool divide(const Frame *frame, Groups *groups, const Key *key, Groups *spare) {
    if (!groups_refine(frame, groups, key, spare)) {
        return false;
    }
    Groups finer = *spare;
    *spare = *groups;
    *groups = finer;
    return true;
}

static bool divide_greedily(Search *search, Groups *groups, size_t *conflicts) {
    const Frame *frame = search->frame;
    size_t least_gain = search->repeats && frame->rows >= 4 * FEWEST_REPEATS ? FEWEST_REPEATS : 1;
    while (*conflicts >= least_gain && groups->key_count < MAX_KEYS) {
        const Key *best = NULL;
        size_t fewest = *conflicts - least_gain + 1;
        for (const Key *key = search->keys; key < search->keys + search->key_count; key++) {
            if (!groups_refine(frame, groups, key, &search->trial)) {
                return false;
            }
            size_t left = count_conflicts(search, &search->trial);
            bool better =
                left < fewest || (best && left == fewest && key->values.count < best->values.count);
            if (better && SHORTEST_GROUP * search->trial.count <= frame->rows) {
                best = key;
                fewest = left;
            }
        }
        if (!best) {
            return true;
        }
        if (!divide(frame, groups, best, &search->trial)) {
            return false;
        }
        *conflicts = fewest;
    }
    return true;
}

/* Leaves a candidate for the series. A column of numbers may have passed for a key. */
static bool leaves_a_series(const Frame *frame, const Groups *groups) {
    size_t left = 0;
    for (size_t i = 0; i < frame->width; i++) {
        const Column *column = &frame->columns[i];
        left += column->use == USE_SERIES || (column->candidate && !column->use);
    }
    for (size_t i = 0; i < groups->key_count; i++) {
        left -= frame->columns[groups->keys[i]->index].candidate;
    }
    return left > 0;
}

/* Rows that were sorted by their values also go in runs. Their times do not repeat, and together
 * they are evenly spaced. Series that only follow each other take no turns in time. */
static bool is_one_shuffled_series(const Search *search, const Groups *groups, bool *is_one) {
    const Frame *frame = search->frame;
    size_t switches = 0;
    *is_one = false;
    for (size_t i = 1; i < frame->rows; i++) {
        switches += groups->of_row[search->by_time[i]] != groups->of_row[search->by_time[i - 1]];
    }
    for (size_t i = 0; i < groups->key_count; i++) {
        if (name_suggests_series(span_of(frame->columns[groups->keys[i]->index].name))) {
            return true;
        }
    }
    if (search->repeats || switches < groups->count) {
        return true;
    }
    double *sorted = reader_allocate(frame->reader, frame->rows, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    size_t distinct = 0;
    for (size_t i = 0; i < frame->rows; i++) {
        sorted[distinct] = search->times[search->by_time[i]];
        distinct += distinct == 0 || sorted[distinct] > sorted[distinct - 1];
    }
    *is_one = spacing_of(sorted, distinct, search->scale).kind != SPACING_UNEVEN;
    reader_release(sorted);
    return true;
}

static int compare_keys(const void *first, const void *second) {
    return (*(const Key *const *)first)->index < (*(const Key *const *)second)->index ? -1 : 1;
}

static bool search_keys(Frame *frame, const Timeline *timeline, Groups *found) {
    Reader *reader = frame->reader;
    const double *times = timeline->times;
    Search search = {frame, times, timeline_scale(timeline), .repeats = true};
    Groups groups;
    if (!(search.by_time = reader_allocate(reader, 2 * frame->rows, sizeof(uint32_t))) ||
        !(search.keys = reader_allocate(reader, 2 * MAX_KEYS, sizeof(Key))) ||
        !groups_allocate(frame, &groups) || !groups_allocate(frame, &search.trial)) {
        return false;
    }
    search.scratch = search.by_time + frame->rows;
    memcpy(search.by_time, groups.rows, frame->rows * sizeof(uint32_t));
    order_sort(times, search.by_time, frame->rows);
    search.repeats = count_repeats(&search, &groups) > 0;
    size_t conflicts = search.conflicts = count_conflicts(&search, &groups);
    for (int words = 1; words >= 0 && conflicts > 0; words--) {
        if (!add_keys(&search, words) || !divide_greedily(&search, &groups, &conflicts)) {
            return false;
        }
    }
    /* A series that repeats a time of its own gets its own error. */
    if (!groups.key_count || conflicts > (search.repeats ? search.conflicts / 10 : 0) ||
        !leaves_a_series(frame, &groups)) {
        return true;
    }
    bool is_one = false;
    if (!is_one_shuffled_series(&search, &groups, &is_one)) {
        return false;
    }
    if (!is_one) {
        *found = groups;
        qsort(found->keys, found->key_count, sizeof(Key *), compare_keys);
    }
    return true;
}

static bool split_by_names(Frame *frame, InputList by, Groups *groups) {
    Reader *reader = frame->reader;
    if (by.count > MAX_KEYS) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "The option by names more than %d columns. Name fewer.", MAX_KEYS);
    }
    Names names;
    Key *keys = reader_allocate(reader, by.count, sizeof *keys);
    if (!keys || !names_of_frame(frame, &names)) {
        return false;
    }
    names.numeric.count = 0;
    for (size_t i = 0; i < by.count; i++) {
        if (!names_find(reader, &names, "by", by.items[i], &keys[i].index)) {
            return false;
        }
        const Column *column = &frame->columns[keys[i].index];
        if (column->use || column == frame->time) {
            return names_refuse_repeat(reader, column->name);
        }
    }
    Groups spare;
    if (!groups_read_keys(frame, keys, by.count, MOST_VALUES) || !groups_allocate(frame, groups) ||
        !groups_allocate(frame, &spare)) {
        return false;
    }
    for (size_t i = 0; i < by.count; i++) {
        if (!keys[i].numbers) {
            return reader_too_many_series(reader);
        }
        if (!divide(frame, groups, &keys[i], &spare)) {
            return false;
        }
    }
    return true;
}

/* Times that do not conflict cannot show a table to be long, but a column's name may suggest it. */
static bool warn_of_labels(const Frame *frame) {
    for (size_t i = 0; i < frame->width; i++) {
        const Column *column = &frame->columns[i];
        if (!may_be_key(frame, column, true) || !name_suggests_series(span_of(column->name))) {
            continue;
        }
        Key key = {.index = i};
        size_t most = frame->rows / 10 < MOST_VALUES ? frame->rows / 10 : MOST_VALUES;
        if (!groups_read_keys(frame, &key, 1, most)) {
            return false;
        }
        if (key.numbers && key.values.count > 1) {
            reader_warn(
                frame->reader, "several_series",
                "The column \"%.60s\" has %zu values, but all rows were read as one series. "
                "If each value has its own, add by=%zu; if not, by=none.",
                column->name, key.values.count, i + 1);
        }
        break;
    }
    return true;
}

static bool note_keys(Frame *frame, const Groups *groups) {
    InputFacts *facts = &frame->reader->facts;
    const char **names = reader_allocate(frame->reader, groups->key_count, sizeof *names);
    for (size_t i = 0; names && i < groups->key_count; i++) {
        Column *column = &frame->columns[groups->keys[i]->index];
        column->label = true;
        column->candidate = false;
        names[i] = column->name;
    }
    facts->by = (InputList){names, groups->key_count};
    facts->shape = facts->shape ? facts->shape : "long";
    return names != NULL;
}

bool keys_split(Frame *frame, const Timeline *timeline, Groups *groups) {
    const double *times = timeline->times;
    InputList by = frame->reader->options->by;
    *groups = (Groups){.count = 1};
    if (frame->rows == 0 || (by.count == 1 && span_is(span_of(by.items[0]), "none"))) {
        return true;
    }
    bool in_conflict = times && frame->width > 2 && !order_is_strict(times, frame->rows);
    if (by.count ? !split_by_names(frame, by, groups)
                 : in_conflict && !search_keys(frame, timeline, groups)) {
        return false;
    }
    return groups->key_count ? note_keys(frame, groups) : warn_of_labels(frame);
}
