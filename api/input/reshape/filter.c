#include "api/input/reshape/filter.h"

typedef struct {
    Frame view;
    const Frame *frame;
    RowTest test;
} Filter;

typedef struct {
    const Filter *filter;
    RecordVisitor visit;
    void *context;
    size_t kept;
} Scan;

static bool filter_record(void *context, const Record *record) {
    Scan *scan = context;
    const RowTest *test = &scan->filter->test;
    if (!reader_tick(scan->filter->view.reader, test->work)) {
        return false;
    }
    if (!test->keeps(test->context, record)) {
        return true;
    }
    Record kept = *record;
    kept.index = scan->kept++;
    kept.source = record;
    return scan->visit(scan->context, &kept);
}

static bool scan_filter(const Frame *view, RecordVisitor visit, void *context) {
    const Filter *filter = view->source;
    Scan scan = {filter, visit, context, 0};
    return filter->frame->scan(filter->frame, filter_record, &scan) &&
           (scan.kept > 0 ||
            problem_set(view->reader->problem, 422, "no_matching_rows", "%s", filter->test.none));
}

static void locate_in_filter(const Frame *view, const Record *record, size_t column) {
    const Frame *frame = ((const Filter *)view->source)->frame;
    frame->locate(frame, record->source, column);
}

static const char *pointer_in_filter(const Frame *view, size_t column) {
    const Frame *frame = ((const Filter *)view->source)->frame;
    return frame->pointer ? frame->pointer(frame, column) : "";
}

Frame *filter_rows(const Frame *frame, RowTest test) {
    Filter *filter = reader_allocate(frame->reader, 1, sizeof *filter);
    if (!filter) {
        return NULL;
    }
    *filter = (Filter){*frame, frame, test};
    for (size_t i = 0; i < frame->width; i++) {
        frame->columns[i].survey = (Survey){0};
        frame->columns[i].parsed = NULL;
    }
    Frame *view = &filter->view;
    view->most_rows = 0;
    view->surveyed = false;
    view->source = filter;
    view->scan = scan_filter;
    view->locate = locate_in_filter;
    view->pointer = pointer_in_filter;
    return view;
}
