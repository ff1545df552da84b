#include "api/input/reshape/melt.h"

#include <stdio.h>

enum { MAX_LABELS = 32, MOST_CELLS = 16 * ARF_MAX_VALUES, NO_PIECE = -1 };

/* Eurostat packs several labels into one column, headed as "unit,geo\TIME_PERIOD". */
typedef struct {
    size_t column;
    int piece;
} Label;

typedef struct {
    Frame view;
    const Frame *frame;
    Wide wide;
    Label labels[MAX_LABELS];
    size_t label_count; /* With none, the view's first column is the number of the row. */
    Cell *spread;       /* A cell for each column of the wide row. */
} Melt;

typedef struct {
    const Melt *melt;
    RecordVisitor visit;
    void *context;
} Scan;

/* Its start is NULL past the last piece. */
static Span piece_of(Span text, int piece) {
    for (int i = 0; i <= piece; i++) {
        const char *comma = memchr(text.start, ',', span_size(text));
        if (i == piece) {
            return span_trim((Span){text.start, comma ? comma : text.end});
        }
        if (!comma) {
            return (Span){NULL, NULL};
        }
        text.start = comma + 1;
    }
    return text;
}

static bool melt_record(void *context, const Record *row) {
    const Scan *scan = context;
    const Melt *melt = scan->melt;
    for (size_t i = 0; i < melt->frame->width; i++) {
        melt->spread[i] = (Cell){.text = span_of("")};
    }
    for (size_t i = 0; i < row->count; i++) {
        melt->spread[row->cells[i].column] = row->cells[i];
    }
    Cell cells[MAX_LABELS + 2];
    char number[24];
    (void)snprintf(number, sizeof number, "%zu", row->index + 1);
    cells[0] = (Cell){.text = span_of(number)};
    for (size_t i = 0; i < melt->label_count; i++) {
        cells[i] = melt->spread[melt->labels[i].column];
        Span piece = piece_of(cells[i].text, melt->labels[i].piece);
        cells[i].text = piece.start ? piece : span_of("");
        cells[i].column = (uint32_t)i;
    }
    uint32_t last = (uint32_t)melt->view.width - 1;
    Record record = {cells, last + 1, .line = row->line, .source = row};
    for (size_t i = 0; i < melt->wide.count; i++) {
        cells[last - 1] = (Cell){.column = last - 1, .text = melt->wide.periods[i].text};
        cells[last] = melt->spread[melt->wide.periods[i].column];
        cells[last].column = last;
        record.index = row->index * melt->wide.count + i;
        if (!scan->visit(scan->context, &record) || !reader_tick(melt->view.reader, last)) {
            return false;
        }
    }
    return true;
}

static bool scan_melt(const Frame *view, RecordVisitor visit, void *context) {
    const Melt *melt = view->source;
    return melt->frame->scan(melt->frame, melt_record, &(Scan){melt, visit, context});
}

static void locate_in_melt(const Frame *view, const Record *record, size_t column) {
    const Melt *melt = view->source;
    melt->frame->locate(melt->frame, record->source,
                        column < melt->label_count
                            ? melt->labels[column].column
                            : melt->wide.periods[record->index % melt->wide.count].column);
}

static bool add_label(Melt *melt, Label label, Span name) {
    Column *column = &melt->view.columns[melt->label_count];
    melt->labels[melt->label_count++] = label;
    column->label = true;
    return (column->name = reader_copy(melt->view.reader, name)) != NULL;
}

static bool add_labels(Melt *melt, size_t index) {
    const Column *column = &melt->frame->columns[index];
    Span name = span_of(column == melt->wide.year ? "year" : column->named ? column->name : "");
    const char *backslash = span_find(name, span_of("\\"));
    if (column == melt->wide.year) {
        melt->view.time = &melt->view.columns[melt->label_count];
    }
    name.end = backslash ? backslash : name.end;
    if (!backslash || !span_find(name, span_of(","))) {
        return add_label(melt, (Label){index, NO_PIECE}, name);
    }
    /* The last place is kept for the year. */
    for (int piece = 0; melt->label_count + 1 < MAX_LABELS && piece_of(name, piece).start;
         piece++) {
        if (!add_label(melt, (Label){index, piece}, piece_of(name, piece))) {
            return false;
        }
    }
    return true;
}

/* Labels stand before the periods, or are words after them. Other columns are sums or flags. */
static bool sort_out_columns(Melt *melt) {
    const Frame *frame = melt->frame;
    const Wide *wide = &melt->wide;
    size_t passed = 0;
    for (size_t i = 0; i < frame->width; i++) {
        const Column *column = &frame->columns[i];
        if (passed < wide->count && wide->periods[passed].column == i) {
            passed++;
            continue;
        }
        bool labels = passed == 0 || (passed == wide->count && !wide->year &&
                                      column->survey.words > column->survey.numbers);
        if (column == wide->year || (labels && melt->label_count + 1 < MAX_LABELS)) {
            if (!add_labels(melt, i)) {
                return false;
            }
        } else if (!survey_is_blank(&column->survey)) {
            reader_pass_over(frame->reader, "columns", 1, 0, span_of(column->name));
        }
    }
    return true;
}

Frame *melt(const Frame *frame, const Wide *wide) {
    Reader *reader = frame->reader;
    size_t rows = frame->rows * wide->count;
    if (frame->rows * frame->width > MOST_CELLS) {
        reader_too_many_values(reader);
        return NULL;
    }
    Melt *melt = reader_allocate(reader, 1, sizeof *melt);
    if (!melt || !(melt->spread = reader_allocate(reader, frame->width, sizeof(Cell)))) {
        return NULL;
    }
    Frame *view = &melt->view;
    melt->frame = frame;
    melt->wide = *wide;
    *view = (Frame){.reader = reader,
                    .most_rows = rows,
                    .pointed = frame->pointed,
                    .padded = wide->numbered,
                    .split_by = frame->split_by,
                    .source = melt,
                    .scan = scan_melt,
                    .locate = locate_in_melt};
    if (!frame_allocate_columns(view, MAX_LABELS + 2) || !sort_out_columns(melt)) {
        return NULL;
    }
    if (melt->label_count == 0) {
        view->columns[0] = (Column){.name = "row", .label = true};
    }
    view->width = (melt->label_count ? melt->label_count : 1) + 2;
    view->columns[view->width - 2].name = wide->unit;
    view->columns[view->width - 1].name = "value";
    view->time = view->time ? view->time : &view->columns[view->width - 2];
    return frame_name_columns(view) ? view : NULL;
}
