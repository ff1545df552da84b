"""A table gives the same numbers however it was saved, or an error that says what to do."""
import csv
import io
import lzma
import zipfile

import pytest

from reading import (CLEAN, DATES, N, OTHERS, VALUES, numbers, observed, ok, read, refused,
                     replaced, table, warnings_of)

HEADER, ROWS = CLEAN.split("\n", 1)
COMMAS = [str(value).replace(".", ",") for value in VALUES]
LARGE = numbers(3, low=-3e6, high=3e6)
COUNTER = range(1, N + 1)
ALL_QUOTED = {"quoting": csv.QUOTE_ALL}
R_QUOTED = {"quoting": csv.QUOTE_NONNUMERIC}


def lines(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(*columns))


def with_line(number, text):
    return "\n".join(replaced(CLEAN.split("\n"), {number - 1: text}))


SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "padded": CLEAN.replace(",", " ,  "),
    "aligned": "      the day   sea level\n" + lines("{:>13}{:12}", DATES, VALUES),
    "markdown": "| date | level |\n|---|--:|\n" + lines("| {} | {} |", DATES, VALUES),
    "psql": " date | level\n------+------\n" + lines(" {} | {}", DATES, VALUES) + "(40 rows)\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    "one a line": lines("{}", VALUES),
    "one a line with a name": "Sea level, in cm\n" + lines("{}", VALUES),
    "one line": ", ".join(map(str, VALUES)),
    "one line of spaces": " ".join(map(str, VALUES)) + "\n",
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n"),
    "dos end": CLEAN + "\x1a",
    "no last line end": CLEAN.rstrip(),
    "quotes": table(["date", "level"], DATES, VALUES, **ALL_QUOTED),
    "remarks": table(["date", "note", "level"], DATES, ['a, "b"\nc 12'] * N, VALUES),
    "remarks left off": "date,level,note\n" + ROWS.replace("\n", ",gauge 5\n", 30),
    "stray quote": "date,note,level\n" + lines("{},{},{}", DATES, ['"5 inch'] * N, VALUES),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Report 2021, page 3\n\n" + CLEAN,
    "title from a sheet": "Report,\n,\n" + CLEAN,
    "title in brackets": "[Gauge 7]\n" + CLEAN,
    "facts above": "Station,Dover\nLatitude,51.1\n\n" + CLEAN,
    "long preamble": lines("Remark {} of the agency", range(500)) + CLEAN,
    "comments": '# a "note\n#\n' + CLEAN.replace("\n2021-03-01", "\n# moved\n2021-03-01"),
    "header in a comment": "# date level\n" + ROWS.replace(",", " "),
    "units": f"{HEADER}\n,(cm)\n{ROWS}",
    "no units": f"{HEADER}\n-,-\n{ROWS}",
    "one name for date and hour": "time level\n" + lines("{} 12:00 {}", DATES, VALUES),
    "no header": ROWS,
    "no header and a counter": table(None, COUNTER, VALUES),
    "empty rows": CLEAN.replace("\n2021-03-01", "\n\n,\n  \n2021-03-01") + "\n,\n",
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "footnote": CLEAN + "\nSource: the harbour office, 2021\n",
    "total": table(["label", "level"], [f"w{i}" for i in COUNTER], VALUES) + "Total,12.5\n",
    "decimal commas": table(["Datum", "Pegel"], DATES, COMMAS, delimiter=";"),
    "quoted decimal commas": table(["date", "level"], DATES, COMMAS),
    "decimal commas and spaces": lines("{} {}", DATES, COMMAS),
    "decimal commas alone": "Pegel\n" + lines("{}", COMMAS),
    "write.csv": table(["", "x"], map(str, COUNTER), VALUES, **R_QUOTED),
    "write.table": '"date" "x"\n' + lines('"{}" {} {}', COUNTER, DATES, VALUES),
    "write.table with commas": '"x"\n' + lines('"{}",{}', COUNTER, VALUES),
    "pandas index": table(["", "date", "level"], range(N), DATES, VALUES),
    "pandas index saved twice": table(["", "Unnamed: 0", "y"], range(N), range(N), VALUES),
    "pandas index after a sort": table(["", "y"], range(N, 0, -1), VALUES),
    "pandas series": table(["", "0"], range(N), VALUES),
    "values first": table(["level", "date"], VALUES, DATES),
    "year and counter": table(["Nr", "Year", "level"], COUNTER, range(1950, 1950 + N), VALUES),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_form_gives_the_same_numbers(server, form):
    warnings = warnings_of(read(server, SAVED[form]))
    assert warnings == ({"skipped_footer"} if form in ("psql", "footnote", "total") else set())


@pytest.mark.parametrize("spell", [
    "{:,.2f}".format,
    lambda x: f"{x:,.2f}".replace(",", "'"),
    lambda x: f"{x:_.2f}".replace(".", ",").replace("_", "."),
    lambda x: f"{x:_.2f}".replace(".", ",").replace("_", " "),
    lambda x: f"{x:_.2f} €".replace(".", ",").replace("_", "\u202f"),
    lambda x: f"${x:,.2f}" if x > 0 else f"(${-x:,.2f})",
    lambda x: f"{x}" if x > 0 else f"{-x}-",
    lambda x: f"{x:+}".replace("-", "−"),
    lambda x: f"{100 * x:.0f}%",
    lambda x: f"{x:.9E}".replace("E", "D"),
    lambda x: f'="{x}"',
    lambda x: "".join(chr(ord(c) + 0xFEE0) for c in str(x)),
])
@pytest.mark.parametrize("delimiter", ",;")
def test_spellings_of_numbers(server, spell, delimiter):
    read(server, table(["date", "sum"], DATES, map(spell, LARGE), delimiter=delimiter),
         values=LARGE)


def test_a_suffix_scales_a_number(server):
    spellings = {"412.5K": 412500, "1.1M": 1100000, "-$2.05B": -2.05e9, "3k": 3000, "0.5 bn": 5e8,
                 "1,200.5K": 1200500, "987": 987, "1.15T": 1.15e12}
    cells, values = [*spellings] * 5, [*spellings.values()] * 5
    assert observed(server, table(["date", "y"], DATES, cells)) == values
    beside = table(["date", "price", "volume"], DATES, VALUES, cells)
    read(server, beside)
    assert observed(server, beside, "column=volume") == values


def test_names_such_as_3m_are_no_numbers(server):
    read(server, table(["1M", "3M"], OTHERS, VALUES), "column=3M")


@pytest.mark.parametrize("changes, warns", [
    ({3: -1, 9: -1}, True), ({3: -9, 4: -9}, True), ({3: -1}, False),
    ({3: -2, 9: -2, 12: -0.5}, False), ({3: -0.1, 9: -0.1}, False)])
def test_a_repeated_lone_negative_value_may_be_a_mark(server, changes, warns):
    values = replaced(numbers(low=0, high=200), changes)
    reply = read(server, table(["date", "y"], DATES, values), values=values)
    assert warnings_of(reply) == ({"possible_sentinel"} if warns else set())


@pytest.mark.parametrize("mark", ["", ".", "NA", "NaN", "null", "#N/A", "***", "n/a", "-", "None"])
def test_spellings_of_a_missing_value(server, mark):
    cells = replaced(VALUES, {0: mark, 7: mark, N - 2: mark, N - 1: mark})
    for body in (table(["date", "y"], DATES, cells), table(["y"], cells), table(None, cells)):
        facts = read(server, body, values=replaced(VALUES, {7: None})[1:-2])["input"]
        assert [facts[key] for key in ("trimmed_start", "missing", "trimmed_end")] == [1, 1, 2]


def test_sentinels_apply_to_series_and_not_to_times(server):
    body = table(["t", "y"], range(-5, N - 5), replaced(COMMAS, {3: "-2,0", 9: "Lost"}))
    read(server, body, "missing=-2,lost", replaced(VALUES, {3: None, 9: None}))


def test_an_empty_line_without_times_is_skipped_aloud_or_missing_by_choice(server):
    body = "y\n" + lines("{}", VALUES[:9] + [""] + VALUES[9:])
    assert warnings_of(read(server, body)) == {"empty_rows"}
    read(server, body, "missing=empty", VALUES[:9] + [None] + VALUES[9:])


@pytest.mark.parametrize("encoding", ["utf-8", "windows-1252", "utf-16"])
def test_names_are_found_in_any_encoding_and_case(server, encoding):
    body = table(["Datum", "Höhe – €", "b"], DATES, VALUES, OTHERS).encode(encoding)
    facts = read(server, body, "column=H%C3%96HE+%E2%80%93+%E2%82%AC")["input"]
    assert (facts["column"], facts["encoding"]) == ("Höhe – €", encoding)


def test_input_says_what_was_read(server):
    rows = lines("{};{}", DATES[::-1], COMMAS[::-1]).replace(f"{DATES[5]};{COMMAS[5]}\n", "\n")
    reply = read(server, "Title\n# note\nTag;Pegel\n" + rows, values=replaced(VALUES, {5: None}))
    assert reply["input"] == {
        "format": "table", "encoding": "utf-8", "delimiter": "semicolon", "decimal": "comma",
        "header": True, "rows": N - 1, "skipped_lines": 3, "inserted_rows": 1, "reversed": True,
        "passed_over": [{"kind": "title", "count": 2, "line": 1, "text": "Title"}],
        "time_column": "Tag", "time_step": "1 day", "numeric_columns": ["Pegel"],
        "column": "Pegel", "missing": 1, "trimmed_start": 0, "trimmed_end": 0,
        "start_time": DATES[0], "end_time": DATES[-1]}


@pytest.mark.parametrize("mark, delimiter, thousands, decimals", [
    (",", ",", "point", "comma"), (",", "\t", "point", "comma"), (".", ";", "comma", "point")])
def test_three_digits_after_a_mark_are_ambiguous(server, mark, delimiter, thousands, decimals):
    whole = [int(value) for value in numbers(low=1000, high=9000)]
    body = table(["date", "y"], DATES, [f"{x:,}".replace(",", mark) for x in whole],
                 delimiter=delimiter)
    problem = refused(server, body, "ambiguous_number")
    assert (problem["line"], problem["column"]) == (2, 2) and "decimal=" in problem["detail"]
    read(server, body, f"decimal={thousands}", whole)
    read(server, body, f"decimal={decimals}", [x / 1000 for x in whole])


def test_bare_lines_with_one_comma_are_ambiguous(server):
    body = lines("{}", COMMAS)
    assert "delimiter=comma" in refused(server, body, "ambiguous_delimiter")["detail"]
    read(server, body, "decimal=comma")
    read(server, body, "delimiter=comma&column=2", [int(cell.split(",")[1]) for cell in COMMAS])


def test_a_comma_between_semicolons_is_the_decimal_mark(server):
    positive = numbers(low=1, high=99)
    body = lines("{};{:.3f}", DATES, positive).replace(".", ",")
    assert warnings_of(read(server, body, values=positive)) == {"assumed_decimal_comma"}
    refused(server, body + "2021-03-22;987", "ambiguous_number")


@pytest.mark.parametrize("header", [["t", "y"], None])
@pytest.mark.parametrize("counter", [COUNTER, range(5, 5 * N + 1, 5)])
def test_a_counter_and_whole_numbers_are_two_columns(server, header, counter):
    whole = [int(value) for value in numbers(low=100, high=999)]
    read(server, table(header, counter, whole), values=whole)


@pytest.mark.parametrize("line", [2, 3, 20, N + 1])
@pytest.mark.parametrize("cell", ["12.5.1", "oops", "1e999", "inf", "#DIV/0!", "<x", '"3,5"'])
def test_a_bad_cell_is_refused_wherever_it_stands(server, line, cell):
    problem = refused(server, with_line(line, f"{DATES[line - 2]},{cell}"), "unreadable_cell")
    assert (problem["status"], problem["line"], problem["column"]) == (400, line, 2)
    assert cell.strip('"') in problem["detail"]


@pytest.mark.parametrize("line", [2, 20, N + 1])
@pytest.mark.parametrize("cell", ["12.5.1", "#DIV/0!", "#######", "-inf"])
def test_a_bad_cell_in_a_lone_column_is_refused(server, line, cell):
    body = lines("{}", replaced(VALUES, {line - 2: cell}))
    assert refused(server, "y\n" + body, "unreadable_cell")["line"] == line
    labelled = table(["name", "y"], ["a"] * N, body.split())
    assert refused(server, labelled, "unreadable_cell")["line"] == line
    if cell != "12.5.1":
        assert refused(server, body, "unreadable_cell")["line"] == line - 1


@pytest.mark.parametrize("line", [2, 20, N + 1])
@pytest.mark.parametrize("row, column", [("{},1,5", 3), ("{}", 2)])
def test_a_row_of_the_wrong_length_is_refused(server, line, row, column):
    problem = refused(server, with_line(line, row.format(DATES[line - 2])), "ragged_row")
    assert (problem["line"], problem["column"]) == (line, column)


@pytest.mark.parametrize("times", [DATES, COUNTER])
def test_unquoted_decimal_commas_do_not_pass_for_row_names(server, times):
    refused(server, "when,level\n" + lines("{},{}", times, COMMAS), "ragged_row")


def test_lines_are_counted_through_quoted_line_ends(server):
    body = table(["date", "note", "y"], DATES, ["a\nb"] * N, replaced(VALUES, {10: "x"}))
    assert refused(server, body, "unreadable_cell")["line"] == 22


def test_options_settle_the_header(server):
    read(server, "2019\n" + lines("{}", VALUES), "header=true")
    read(server, "7\n8\n" + lines("{}", VALUES), "skip_lines=2")
    assert refused(server, CLEAN, "unreadable_cell", "header=false")["line"] == 1


@pytest.mark.parametrize("body", [
    *(top + lines("{}", VALUES) for top in ("1.5x\n", "about 4.5\n", "y\noops\n")),
    "oops,4.5\n" + ROWS], ids=range(4))
def test_a_header_that_may_be_a_bad_row_raises_a_warning(server, body):
    assert warnings_of(read(server, body)) == {"doubtful_header"}
    assert warnings_of(read(server, body, "header=true")) == set()


def test_a_first_value_that_may_be_a_header_raises_a_warning(server):
    body = "0\n" + lines("{:.9f}", VALUES)
    assert warnings_of(read(server, body, values=[0] + VALUES)) == {"doubtful_header"}


def test_one_stray_comma_does_not_rescale_a_column(server):
    cells = replaced([f"{abs(x) + 1:.3f}" for x in VALUES], {9: "3,5"})
    refused(server, table(["date", "y"], DATES, cells), "ambiguous_number")


def test_a_file_that_lost_its_line_ends_is_not_read_quietly(server):
    assert warnings_of(read(server, ",".join(map(str, VALUES)))) == {"single_line"}
    assert "--data-binary" in refused(server, CLEAN.replace("\n", ""), "no_rows")["detail"]


def workbook():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as sheets:
        sheets.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    return archive.getvalue()


@pytest.mark.parametrize("body, what", [
    (workbook(), "OpenDocument"), (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "Excel"),
    (lzma.compress(CLEAN.encode()), "xz"), (b"%PDF-1.7\n1 0 obj", "PDF"),
    (b"<!DOCTYPE html><p>1</p>", "HTML"), (bytes(range(256)), "binary"),
    (CLEAN.encode() + b"\0", "binary")], ids=lambda value: value if isinstance(value, str) else "")
def test_a_file_that_is_not_text_is_recognised(server, body, what):
    problem = refused(server, body, "unsupported_format")
    assert problem["status"] == 415 and what in problem["detail"] and "as CSV" in problem["detail"]


@pytest.mark.parametrize("body, code", [
    ("", "empty_body"), (" \n", "empty_body"), (HEADER + "\n", "no_rows"),
    (CLEAN.replace("\n", ""), "no_rows"), (table(["date", "y"], DATES, [""] * N), "empty_series"),
    (CLEAN.encode("utf-16")[:-1], "invalid_encoding")], ids=range(6))
def test_a_body_without_data_is_refused(server, body, code):
    refused(server, body, code)


def upload(*parts):
    body = "".join(f'--cut\r\nContent-Disposition: form-data; {name}\r\n\r\n{value}\r\n'
                   for name, value in parts) + "--cut--\r\n"
    return body, {"Content-Type": 'multipart/form-data; boundary="cut"'}


def test_an_upload_brings_its_options(server):
    wide = table(["date", "a", "b"], DATES, OTHERS, VALUES)
    body, headers = upload(('filename="a;name=x.csv"; name="sheet"', wide), ("name=column", "B"))
    read(server, body, headers=headers)
    refused(server, body, "repeated_option", "column=a", headers=headers)
    refused(server, body[:-12], "invalid_upload", headers=headers)


def test_an_upload_holds_one_file_which_may_be_json(server):
    body, headers = upload(('name="file"', f'{{"series": {VALUES}, "p": 1}}'))
    assert ok(server, "/v1/fit", body, headers=headers)["model"]["p"] == 1
    for parts, code in (([('name="file"', CLEAN)] * 2, "invalid_upload"),
                        ([('name="p"', "1")], "empty_body")):
        refused(server, upload(*parts)[0], code, headers=headers)
