"""Tables as LaTeX that compiles on any installation. Whatever a cell holds stays text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from nimmo_ref.report.table import MARKED, Cell, ReportTable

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
    caption = _with_symbols(latex_text(f"{table.title}. {table.note}".strip()))
    footer = [_with_symbols(_latex_line(row)) for row in table.rows[n_body:]]
    lines = [
        r"% To use this table, copy from \begin{table*} to \end{table*}. It needs graphicx.",
        r"\begin{table*}[tp]\centering\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"\caption{{{caption}}}\smallskip",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\renewcommand{{\arraystretch}}{{1.1}}\begin{{tabular}}{{{columns}}}\hline",
        _latex_line(list(map(Cell, table.header))) + r" \hline",
        *(_latex_line(row, with_marks=True) for row in table.rows[:n_body]),
        *([r"\hline", *footer] if footer else []),
        r"\hline\end{tabular}}",
        r"\end{table*}",
    ]
    return "\n".join(lines) + "\n"


def _with_symbols(latex: str) -> str:
    """Set the three marks, where a caption or a label lists them, as they are set in the cells."""
    marks = r"\+(,|/) ?\{-\}( and |/)\$\\sim\$"
    return re.sub(
        marks, lambda found: rf"$+${found[1].replace(',', ', ')}$-${found[2]}$\approx$", latex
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
