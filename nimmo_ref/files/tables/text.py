"""From the bytes of a text file to rows of cells."""

import codecs
import csv
import re
import unicodedata
from typing import NamedTuple

from nimmo_ref.files.numbers import MISSING, Cell
from nimmo_ref.files.types import Hints

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SPACES = " "  # as a separator: any run of white space
LINES_SAMPLED = 500


class Row(NamedTuple):
    """The cells of a line, without empty ones at the end. A comment has its text and no cells."""

    line: int
    cells: list[Cell]
    comment: str | None = None
    is_quoted: bool = False


def decode(data: bytes, source: str, encoding: str | None) -> str:
    """Return a file's text. Digits are the same in all legacy code pages, so any will do."""
    if encoding is None:
        encoding = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and len(data) > 1 and data[:400].count(0) > len(data[:400]) // 3:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            raise ValueError(
                f"{source} is not text in {encoding} ({error}); name another with --encoding"
            ) from None
        text = data.decode("latin-1")
    if "\0" in text[:4000] and len(re.findall(r"[\x00-\x08\x0e-\x1a]", text[:4000])) > 4:
        raise ValueError(f"{source} is neither text nor a .mat, .npy, .npz or .xlsx file")
    return text


def tidy(text: str) -> str:
    """Give full-width digits, no-break spaces and the typographic minus their plain forms."""
    if text.isascii():
        return text
    plain = re.sub(
        "[\u00a0\u2009\u202f\u3000\uff01-\uff5e]",
        lambda m: unicodedata.normalize("NFKC", m[0]),
        text,
    )
    return plain.replace("\u2212", "-").replace("\ufeff", "")


def rows_of(text: str, source: str, hints: Hints) -> tuple[list[Row], str]:
    """Return a row for each line, and the separator, which is taken from the content."""
    lines = re.split(r"\r*\n|\r", tidy(text).rstrip("\x1a"))
    separator = _separator(lines, hints.decimal)
    rows = []
    for number, line in enumerate(lines, start=1):
        try:
            if _is_comment(line):
                rows.append(Row(number, [], line.strip()))
            else:
                rows.append(Row(number, split(line, separator), None, '"' in line))
        except csv.Error as error:
            raise ValueError(f"{source}, line {number}: {error}") from None
    return rows, separator


def _is_comment(line: str) -> bool:
    """A spreadsheet's #N/A or #DIV/0! is a missing value, which must not vanish as a comment."""
    start = line.strip().lstrip('"')
    if re.fullmatch(r'sep=."?', start, re.I):
        return True
    word = re.split(r"[\s,;\"]", start, maxsplit=1)[0]
    is_error = word == "#N/A" or (word.endswith(("!", "?")) and bool(MISSING.fullmatch(word)))
    return start.startswith(("#", "%", "//", "```")) and not is_error


def split(line: str, separator: str) -> list[Cell]:
    """Return the cells of a line, without empty ones at its end."""
    if '"' in line:
        tidied = line.strip().replace("\t", " ") if separator == SPACES else line
        cells = next(csv.reader([tidied], delimiter=separator, skipinitialspace=True))
    else:
        bare = re.split(r"(?<=\d)\s+#\s", line, maxsplit=1)[0] if "#" in line else line
        cells = bare.split(None if separator == SPACES else separator)
    stripped: list[Cell] = [cell.strip() for cell in cells]
    while stripped and stripped[-1] == "":
        stripped.pop()
    return stripped


def _separator(lines: list[str], decimal: str | None) -> str:
    """Find the separator in the last lines with digits, since the first may be titles."""
    sample = [
        line for line in lines[-LINES_SAMPLED:] if re.search(r"\d", line) and not _is_comment(line)
    ]
    numeric = [line for line in sample if not re.search(r"[^\W\d]{2}", line)]
    unquoted = [re.sub(r'"[^"]*"|\[[^][]*\]', '""', line).strip() for line in numeric or sample]

    def most_have(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in unquoted) >= max(len(unquoted), 1)

    if most_have(";") and not most_have("^[^;]*;$"):
        return ";"
    if most_have(r"\|"):
        return "|"
    if most_have(r"(?<!,)\t"):
        return SPACES if most_have(r"\d +[-+]?\d*[.,]\d") and not most_have(r"\d \d{3}\D") else "\t"
    if most_have(";"):
        return ";"
    spaced_decimals = most_have(r"\d +[-+]?\d") and not most_have(r"\.")  # as in "0,5 0,7"
    return (
        ","
        if most_have(",") and not spaced_decimals and (decimal != "," or most_have('"'))
        else SPACES
    )
