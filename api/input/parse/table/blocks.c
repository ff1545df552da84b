/* This comes before the delimiter is known, since a second table may have another shape. A new
 * block starts where rows are followed by an empty line and then by a heading. The main table is
 * the first block that is about as long as any. */
#include "api/input/parse/table/blocks.h"

#include "api/input/parse/table/shape.h"

enum {
    STRIDE = 128,
    HEADING_LINES = 4,
    SHORT_COUNT = 3, /* The digits of a number that is no year. */
    FEWEST_ROWS = 3,
    SHORTEST_SERIES = 10,
    LONGEST_PREAMBLE = 1 << 16
};

static const char SEPARATORS[] = ",;|\" \t";

/* In strides of one size and without branches, so that the compiler makes vector code of it. The
 * tests are added, since GCC turns a chain of | into a look-up of bits, which it cannot vectorise.
 */
Census blocks_census(Span text) {
    Census census = {.most_lines = 1};
    for (; span_size(text) > STRIDE; text.start += STRIDE) {
        unsigned char ends = 0;
        unsigned char breaks = 0;
        for (size_t i = 0; i < STRIDE; i++) {
            unsigned char c = (unsigned char)text.start[i];
            unsigned char next = (unsigned char)text.start[i + 1];
            unsigned char end = (c == '\n') + ((c == '\r') & (next != '\n'));
            ends += end;
            breaks |= end & ((next <= ' ') + (next == ',') + (next == ';'));
        }
        census.most_lines += ends;
        census.may_have_breaks |= breaks;
    }
    for (Cursor rest = {.rest = text}; !cursor_at_end(&rest); census.most_lines++) {
        bool first = rest.rest.start == text.start;
        Span line = split_line(&rest);
        census.may_have_breaks |= (!first || !span_size(line)) && !span_has_digit(line);
    }
    return census;
}

static bool is_empty(Span line) {
    return span_size(line) == 0 || span_made_of(line, ",; \t");
}

static bool take_token(Span *line, Span *token) {
    while (line->start < line->end && is_one_of(*line->start, SEPARATORS)) {
        line->start++;
    }
    *token = (Span){line->start, line->start};
    while (line->start < line->end && !is_one_of(*line->start, SEPARATORS)) {
        token->end = ++line->start;
    }
    return span_size(*token) > 0;
}

typedef struct {
    size_t count, numbers; /* A date counts as a number. */
    bool ends_in_number;
} Tokens;

static Tokens count_tokens(Span line) {
    Tokens tokens = {0};
    for (Span token; take_token(&line, &token); tokens.count++) {
        tokens.ends_in_number =
            span_has_digit(token) && span_made_of(token, "0123456789.+-/:%eETZ");
        tokens.numbers += tokens.ends_in_number;
    }
    return tokens;
}

static bool has_delimiter(Span line) {
    return span_find(line, span_of(",")) || span_find(line, span_of(";")) ||
           span_find(line, span_of("\t"));
}

static bool is_row(Span line) {
    if (span_size(line) == 0 || *line.start == '#') {
        return false;
    }
    if (span_count_digits(line) > span_count_letters(line)) {
        return true;
    }
    Tokens tokens = count_tokens(line);
    return tokens.ends_in_number && tokens.numbers > 1 && has_delimiter(line);
}

bool blocks_hold_data(Span text) {
    size_t numbers = 0;
    for (Cursor cursor = {.rest = text}; !cursor_at_end(&cursor) && numbers < SHORTEST_SERIES;) {
        Span line = split_line(&cursor);
        size_t found = is_row(line) ? count_tokens(line).numbers : 0;
        numbers += found >= SHORTEST_SERIES ? found : found > 0;
    }
    return numbers >= SHORTEST_SERIES;
}

bool blocks_end_in_header(Span text) {
    Span last = text;
    while (last.end > last.start && (unsigned char)last.end[-1] <= ' ') {
        last.end--;
    }
    for (last.start = last.end; last.start > text.start && !is_one_of(last.start[-1], "\r\n");) {
        last.start--;
    }
    if (span_size(text) > LONGEST_PREAMBLE || !has_delimiter(last) ||
        count_tokens(last).numbers > 0 || span_count_letters(last) < 2) {
        return false;
    }
    size_t rows = 0;
    size_t lines = 0; /* With digits. */
    for (Cursor cursor = {.rest = text}; !cursor_at_end(&cursor);) {
        Span line = split_line(&cursor);
        rows += is_row(line);
        lines += span_has_digit(line);
    }
    return rows < FEWEST_ROWS && lines < SHORTEST_SERIES && !blocks_hold_data(text);
}

void blocks_skip_lines(Reader *reader, Cursor *text) {
    Span last = span_of("");
    while (text->line <= reader->options->skip_lines && !cursor_at_end(text)) {
        last = split_line(text);
    }
    if (text->line > FEWEST_ROWS && is_row(last)) {
        reader_warn(reader, "skipped_table",
                    "The option skip_lines passed over rows of numbers, down to \"%.*s\". If they "
                    "belong to the series, leave the option out.",
                    SPAN_QUOTE(last));
    }
}

bool blocks_rows_agree(Span before, Span after) {
    Span first;
    Span second;
    return take_token(&before, &first) && take_token(&after, &second) &&
           (span_size(first) == span_size(second) ||
            (span_size(first) <= SHORT_COUNT && span_size(second) <= SHORT_COUNT));
}

typedef struct {
    Cursor text;
    size_t rows;
    Span banner, header; /* The last two lines above its rows. */
    bool stamped;        /* A line above its rows has a time of day. */
    Span last_row;
} Block;

static bool is_heading(const Reader *reader, Span line) {
    if (count_tokens(line).numbers > 0 || span_count_letters(line) < 2) {
        return false;
    }
    for (Span token; take_token(&line, &token);) {
        if (text_content(reader, token) != HOLDS_NOTHING) {
            return true;
        }
    }
    return false;
}

/* Passes what a table prints again above its header on each page: a time of day, then a banner. */
static Cursor skip_page_top(Cursor cursor, const Block *block) {
    Cursor header = cursor;
    if (block->stamped && line_has_clock(split_peek_line(header))) {
        split_line(&header);
    }
    if (!cursor_at_end(&header) && span_equals(split_peek_line(header), block->banner)) {
        split_line(&header);
    }
    return !cursor_at_end(&header) && span_equals(split_peek_line(header), block->header) ? header
                                                                                          : cursor;
}

static bool starts_block(const Reader *reader, Cursor cursor, const Block *block) {
    if (block->rows == 0 || count_tokens(block->last_row).count < 2) {
        return false;
    }
    cursor = skip_page_top(cursor, block);
    for (size_t lines = 0; lines < HEADING_LINES && !cursor_at_end(&cursor);) {
        bool comment = split_at_comment(&cursor);
        Span line = split_line(&cursor);
        if (is_row(line)) {
            return false;
        }
        if (lines == 0 && span_equals(line, block->header)) {
            return !blocks_rows_agree(block->last_row, split_peek_line(cursor));
        }
        if (!comment && is_heading(reader, line)) {
            return true;
        }
        lines += !is_empty(line);
    }
    return false;
}

/* Takes the next block off the text. */
static bool take_block(Reader *reader, Cursor *text, Block *block) {
    *block = (Block){*text, .banner = span_of(""), .header = span_of("")};
    for (bool parted = false; !cursor_at_end(text);) {
        Span line = split_peek_line(*text);
        bool empty = is_empty(line);
        if (parted && !empty && starts_block(reader, *text, block)) {
            break;
        }
        parted = empty;
        if (is_row(line)) {
            block->rows++;
            block->last_row = line;
        } else if (!empty && block->rows == 0) {
            block->banner = block->header;
            block->header = line;
            block->stamped |= line_has_clock(line);
        }
        split_line(text);
        if (!reader_tick(reader, 1 + span_size(line) / 16)) {
            return false;
        }
    }
    block->text.rest.end = text->rest.start;
    return true;
}

static void pass_over(Reader *reader, Cursor other, size_t rows) {
    Span line = span_trim(split_peek_line(other));
    reader_pass_over(reader, "table", split_count_lines(other, SIZE_MAX), other.line, line);
    if (rows >= FEWEST_ROWS) {
        reader_warn(reader, "skipped_footer",
                    "Another table follows from line %zu, \"%.*s\", and was left out. To read that "
                    "one, add skip_lines=%zu.",
                    other.line, SPAN_QUOTE(line), other.line - 1);
    } else {
        shape_warn_of_footer(reader, line);
    }
}

bool blocks_choose(Reader *reader, Cursor *text) {
    Block block;
    size_t longest = 0;
    size_t blocks = 0;
    for (Cursor rest = *text; !cursor_at_end(&rest); blocks++) {
        if (!take_block(reader, &rest, &block)) {
            return false;
        }
        longest = block.rows > longest ? block.rows : longest;
    }
    if (blocks < 2 || longest < FEWEST_ROWS) {
        return true;
    }
    /* A request that skips lines has chosen its table. */
    size_t enough = reader->options->skip_lines ? FEWEST_ROWS : (longest + 1) / 2;
    enough = enough < SHORTEST_SERIES && !reader->options->skip_lines ? longest : enough;
    Cursor rest = *text;
    for (block.rows = 0; block.rows < enough;) {
        if (block.rows >= SHORTEST_SERIES) {
            reader_warn(reader, "skipped_table",
                        "A shorter table from line %zu was left out. To read that one, send it "
                        "alone.",
                        block.text.line);
        }
        if (block.rows >= FEWEST_ROWS) {
            text->rest.start = rest.rest.start;
            text->line = rest.line;
        }
        if (!take_block(reader, &rest, &block)) {
            return false;
        }
    }
    size_t rows = 0;
    for (Cursor after = rest; !cursor_at_end(&after); rows += block.rows) {
        if (!take_block(reader, &after, &block)) {
            return false;
        }
    }
    if (rows > 0) { /* Plain notes are left for the table's shape to judge. */
        text->rest.end = rest.rest.start;
        pass_over(reader, rest, rows);
    }
    return true;
}
