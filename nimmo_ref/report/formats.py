"""Writing tables as CSV, Markdown, LaTeX and HTML. Whatever a cell holds stays text."""

import csv
import html
import io
import re
from collections.abc import Sequence
from pathlib import Path

from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.csv_safety import escape_formula
from nimmo_ref.report.latex import as_latex
from nimmo_ref.report.table import MARKED, Cell, ReportTable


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


def file_stem(name: str) -> str:
    """Return the name of a table's files. That of an indicator is its column in runs.csv."""
    from nimmo_ref.core.scoring import INDICATORS  # not at the top: `nimmo list` needs none of it

    keys = {indicator.label: key for key, indicator in INDICATORS.items()}
    return keys.get(name, name.lower().replace(" ", "_").replace(".", ""))


def save_tables(tables: Sequence[ReportTable], folder: Path) -> None:
    """Write each table as CSV, Markdown and LaTeX."""
    folder.mkdir(parents=True, exist_ok=True)
    for table in tables:
        for suffix, render in FORMATS.values():
            replace_file(folder / f"{file_stem(table.name)}{suffix}", render([table]))
