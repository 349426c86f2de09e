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

MARKED = re.compile(r"(.+) ([-+~ ])")  # a number in a floating table, and its mark or a space


class Cell(NamedTuple):
    """A text, and how it is emphasised."""

    text: str
    style: Style = "plain"


@dataclass(frozen=True)
class ReportTable:
    """``rows`` are for people to read, and ``records`` the same facts for programs, unrounded.

    The first ``labels`` columns say what a row is about. With ``prose``, the others hold sentences.
    The last ``footer`` rows sum up the others. A ``floating`` table is meant for a user's paper:
    in LaTeX it is a ``table*`` with a caption.
    """

    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    records: Sequence[Mapping[str, object]]
    note: str = ""
    labels: int = 1
    prose: bool = False
    floating: bool = False
    footer: int = 0

    def widths(self) -> list[int]:
        """Return the width of each column, in characters."""
        columns = zip(self.header, *([cell.text for cell in row] for row in self.rows), strict=True)
        return [max(map(len, column)) for column in columns]

    def blocks(self, width: int, gap: int = 2) -> Iterator["ReportTable"]:
        """Split the columns over tables of at most ``width`` characters, each with the labels."""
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
        """Say whether a column is aligned to the left, as text is."""
        return self.prose or column < self.labels


def as_csv(tables: Sequence[ReportTable]) -> str:
    """Return one CSV table of all the tables' records."""
    records = [record for table in tables for record in table.records]
    text = io.StringIO()
    fields = dict.fromkeys(name for record in records for name in record)
    writer = csv.DictWriter(text, fields, lineterminator="\n")
    writer.writeheader()
    for record in records:
        writer.writerow(
            {k: escape_formula(v) if isinstance(v, str) else v for k, v in record.items()}
        )
    return text.getvalue()


def as_markdown(tables: Sequence[ReportTable]) -> str:
    """Return the tables as Markdown, each under its title."""

    def escape(text: str) -> str:
        return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", html.escape(text, quote=False))

    def line(cells: Sequence[Cell]) -> str:
        marks = [
            {"best": "**", "printed": "*"}.get(c.style, "") if c.text.strip() else "" for c in cells
        ]
        texts = (f"{m}{escape(c.text.strip())}{m}" for m, c in zip(marks, cells, strict=True))
        return f"| {' | '.join(texts)} |"

    def render(table: ReportTable) -> str:
        rule = "".join("|---" if table.is_left(k) else "|--:" for k in range(len(table.header)))
        lines = [line(list(map(Cell, table.header))), f"{rule}|", *map(line, table.rows)]
        return "\n\n".join([f"## {escape(table.title)}", "\n".join(lines), escape(table.note)])

    return "\n\n".join(map(render, tables)).rstrip() + "\n"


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
FLOAT_WIDTH = 150  # characters across a portrait page, once the table is scaled to fit
FLOAT_ROWS = 45  # a longer table does not fit on one page, and so cannot float
LATEX_MARKS = {"+": "+", "-": "-", "~": r"\approx", " ": ""}
LATEX_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,%smargin=15mm]{geometry}
\usepackage{graphicx,longtable}
\setcounter{LTchunksize}{1000}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{3pt}
\begin{document}
"""


def as_latex(tables: Sequence[ReportTable]) -> str:
    """Return a whole LaTeX document."""
    if all(table.floating and len(table.rows) <= FLOAT_ROWS for table in tables):
        page, bodies = "", ["".join(map(_latex_float, _even_blocks(table))) for table in tables]
    else:
        blocks = (block for table in tables for block in table.blocks(LATEX_WIDTH))
        page, bodies = "landscape,", list(map(_latex_longtable, blocks))
    return LATEX_PREAMBLE % page + "\\clearpage\n".join(bodies) + "\\end{document}\n"


def _even_blocks(table: ReportTable) -> list[ReportTable]:
    """Split a table into as few parts as fit the page, of about equal widths.

    The first part gets the note, because a note is part of the caption above the table.
    """
    count, widths = len(list(table.blocks(FLOAT_WIDTH))), range(1, FLOAT_WIDTH + 1, 5)
    narrowest = next((w for w in widths if len(list(table.blocks(w))) == count), FLOAT_WIDTH)
    first, *others = table.blocks(narrowest)
    return [replace(first, note=table.note), *(replace(block, note="") for block in others)]


def latex_text(text: str) -> str:
    """Escape a text. A character that pdfLaTeX may lack is shown by its code point."""
    return "".join(
        LATEX_SPECIALS.get(c, c) if LATEX_LETTERS.match(c) else f"(U+{ord(c):04X})" for c in text
    )


def _latex_line(cells: Sequence[Cell], *, with_marks: bool = False) -> str:
    fonts = {"best": r"\textbf{%s}", "printed": r"\textit{%s}", "miss": r"\underline{%s}"}

    def field(cell: Cell) -> str:
        marked = MARKED.fullmatch(cell.text) if with_marks else None
        text = fonts.get(cell.style, "%s") % latex_text(
            (marked[1] if marked else cell.text).strip()
        )
        return rf"{text}\makebox[1.1em][r]{{${{{LATEX_MARKS[marked[2]]}}}$}}" if marked else text

    return " & ".join(map(field, cells)) + r" \\"


def _latex_float(table: ReportTable) -> str:
    columns = "".join("l" if table.is_left(k) else "c" for k in range(len(table.header)))
    n_body = len(table.rows) - table.footer
    lines = [
        r"% To use this table, copy from \begin{table*} to \end{table*}. It needs graphicx.",
        r"\begin{table*}[tp]\centering\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"\caption{{{latex_text(f'{table.title}. {table.note}'.strip())}}}\smallskip",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\renewcommand{{\arraystretch}}{{1.1}}\begin{{tabular}}{{{columns}}}\hline",
        _latex_line(list(map(Cell, table.header))) + r" \hline",
        *(_latex_line(row, with_marks=True) for row in table.rows[:n_body]),
        *([r"\hline", *map(_latex_line, table.rows[n_body:])] if table.footer else []),
        r"\hline\end{tabular}}",
        r"\end{table*}",
    ]
    text = "\n".join(lines) + "\n"
    return (
        text.replace(LATEX_SPECIALS["~"], r"$\approx$")
        .replace("+/{-}/", "$+$/$-$/")
        .replace("+, {-} and", "$+$, $-$ and")
    )


def _latex_longtable(table: ReportTable) -> str:
    columns = "".join(
        "p{68mm}" if table.prose and width > 40 else "l" if table.is_left(k) else "r"
        for k, width in enumerate(table.widths())
    )
    lines = [
        rf"\subsection*{{{latex_text(table.title)}}}",
        rf"{{\scriptsize\begin{{longtable}}{{{columns}}}\hline",
        # Not \endhead: that header stands over the wrong columns until a second pass.
        _latex_line(list(map(Cell, table.header))) + r" \hline",
        *map(_latex_line, table.rows),
        r"\hline\end{longtable}",
        latex_text(table.note) + r"\par}",
    ]
    return "\n".join(lines) + "\n"


def as_html(table: ReportTable) -> str:
    """Return an HTML fragment, without the title. Each cell's style is its class."""

    def content(cell: Cell) -> str:
        marked = MARKED.fullmatch(cell.text) if table.floating else None
        if marked:
            return f'{html.escape(marked[1])}<span class="mark">{marked[2]}</span>'
        return html.escape(cell.text)

    def line(cells: Sequence[Cell], tag: str) -> str:
        parts = (
            f'<{tag} class="{c.style}{" left" * table.is_left(k)}">{content(c)}</{tag}>'
            for k, c in enumerate(cells)
        )
        return f"<tr>{''.join(parts)}</tr>\n"

    head, lines = line(list(map(Cell, table.header)), "th"), [line(row, "td") for row in table.rows]
    n_body = len(lines) - table.footer
    body, foot = "".join(lines[:n_body]), "".join(lines[n_body:])
    return (
        f'<div class="scroll"><table class="{"prose" if table.prose else "numbers"}">\n'
        f"<thead>{head}</thead><tbody>\n{body}</tbody>{foot and f'<tfoot>{foot}</tfoot>'}"
        "</table></div>\n"
        f'<p class="note">{html.escape(table.note)}</p>\n'
    )


FORMATS = {"csv": (".csv", as_csv), "markdown": (".md", as_markdown), "latex": (".tex", as_latex)}
