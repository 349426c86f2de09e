"""A table of text, and the formats it can be written in. Whatever a cell holds stays text."""

import csv
import html
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from nimmo_ref.core.csv_safety import escape_formula

Style = Literal["plain", "best", "printed", "miss"]


class Cell(NamedTuple):
    text: str
    style: Style = "plain"


@dataclass(frozen=True)
class ReportTable:
    """``rows`` are for people to read, and ``records`` the same facts for programs, unrounded.

    The first ``labels`` columns say what a row is about. With ``prose``, the others hold sentences.
    """

    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    records: Sequence[Mapping[str, object]]
    note: str = ""
    labels: int = 1
    prose: bool = False

    def widths(self) -> list[int]:
        columns = zip(self.header, *([cell.text for cell in row] for row in self.rows), strict=True)
        return [max(map(len, column)) for column in columns]

    def blocks(self, width: int, gap: int = 2) -> Iterator["ReportTable"]:
        """Split the columns over sheets of at most ``width`` characters, each with the labels."""
        widths, labels = [w + gap for w in self.widths()], list(range(self.labels))
        groups = [labels]
        for column in range(self.labels, len(widths)):
            full = sum(widths[k] for k in [*groups[-1], column]) > width
            if full and groups[-1] != labels and not self.prose:
                groups.append(labels)
            groups[-1] = [*groups[-1], column]
        for group in groups:
            yield replace(
                self,
                title=self.title if group is groups[0] else f"{self.name}, continued",
                header=[self.header[k] for k in group],
                rows=[[row[k] for k in group] for row in self.rows],
                note=self.note if group is groups[-1] else "",
            )

    def is_left(self, column: int) -> bool:
        return self.prose or column < self.labels


def as_csv(sheets: Sequence[ReportTable]) -> str:
    """One table of all the sheets' records."""
    records = [record for sheet in sheets for record in sheet.records]
    text = io.StringIO()
    fields = dict.fromkeys(name for record in records for name in record)
    writer = csv.DictWriter(text, fields, lineterminator="\n")
    writer.writeheader()
    for record in records:
        writer.writerow(
            {k: escape_formula(v) if isinstance(v, str) else v for k, v in record.items()}
        )
    return text.getvalue()


def as_markdown(sheets: Sequence[ReportTable]) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", html.escape(text, quote=False))

    def line(cells: Sequence[Cell]) -> str:
        marks = [
            {"best": "**", "printed": "*"}.get(c.style, "") if c.text.strip() else "" for c in cells
        ]
        texts = (f"{m}{escape(c.text.strip())}{m}" for m, c in zip(marks, cells, strict=True))
        return f"| {' | '.join(texts)} |"

    def table(sheet: ReportTable) -> str:
        rule = "".join("|---" if sheet.is_left(k) else "|--:" for k in range(len(sheet.header)))
        lines = [line(list(map(Cell, sheet.header))), f"{rule}|", *map(line, sheet.rows)]
        return "\n\n".join([f"## {escape(sheet.title)}", "\n".join(lines), escape(sheet.note)])

    return "\n\n".join(map(table, sheets)).rstrip() + "\n"


LATEX_SPECIALS = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*-"},  # no option of \\, no ligature
    "\\": r"\textbackslash{}",
    "~": r"$\sim$",
    "^": r"\textasciicircum{}",
    "<": r"$<$",
    ">": r"$>$",
    "|": r"$|$",
    '"': r"\texttt{\char34}",
}
LATEX_LETTERS = re.compile("[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")  # what every installation can typeset
LATEX_WIDTH = 175  # characters across a landscape page
LATEX_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{longtable}
\setcounter{LTchunksize}{1000}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{3pt}
\begin{document}
"""


def as_latex(sheets: Sequence[ReportTable]) -> str:
    """A whole document. A character that pdfLaTeX may lack is shown by its code point."""

    def escape(text: str) -> str:
        return "".join(
            LATEX_SPECIALS.get(c, c) if LATEX_LETTERS.match(c) else f"(U+{ord(c):04X})"
            for c in text
        )

    def line(cells: Sequence[Cell]) -> str:
        fonts = {"best": r"\textbf{%s}", "printed": r"\textit{%s}", "miss": r"\underline{%s}"}
        return " & ".join(fonts.get(c.style, "%s") % escape(c.text.strip()) for c in cells) + r" \\"

    def table(sheet: ReportTable) -> str:
        columns = "".join(
            "p{68mm}" if sheet.prose and width > 40 else "l" if sheet.is_left(k) else "r"
            for k, width in enumerate(sheet.widths())
        )
        lines = [
            rf"\subsection*{{{escape(sheet.title)}}}",
            rf"{{\scriptsize\begin{{longtable}}{{{columns}}}\hline",
            # Not \endhead: that header stands over the wrong columns until a second pass.
            line(list(map(Cell, sheet.header))) + r" \hline",
            *map(line, sheet.rows),
            r"\hline\end{longtable}",
            escape(sheet.note) + r"\par}",
        ]
        return "\n".join(lines) + "\n"

    tables = (table(block) for sheet in sheets for block in sheet.blocks(LATEX_WIDTH))
    return LATEX_PREAMBLE + "\\clearpage\n".join(tables) + "\\end{document}\n"


def as_html(sheet: ReportTable) -> str:
    """A fragment, without the title. Each cell's style is its class."""

    def line(cells: Sequence[Cell], tag: str) -> str:
        parts = (
            f'<{tag} class="{c.style}{" left" * sheet.is_left(k)}">{html.escape(c.text)}</{tag}>'
            for k, c in enumerate(cells)
        )
        return f"<tr>{''.join(parts)}</tr>\n"

    head, body = line(list(map(Cell, sheet.header)), "th"), (line(row, "td") for row in sheet.rows)
    return (
        f'<div class="scroll"><table class="{"prose" if sheet.prose else "numbers"}">\n'
        f"<thead>{head}</thead><tbody>\n{''.join(body)}</tbody></table></div>\n"
        f'<p class="note">{html.escape(sheet.note)}</p>\n'
    )


FORMATS = {"csv": (".csv", as_csv), "markdown": (".md", as_markdown), "latex": (".tex", as_latex)}
