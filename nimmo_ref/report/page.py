"""The parts of a self-contained HTML report. Each escapes the text that it is given."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from nimmo_ref.report.formats import as_html
from nimmo_ref.report.table import Cell, ReportTable

CSS = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; margin: 0 auto;
  padding: 1.5rem 1rem 4rem; max-width: 76rem; }
h1 { font-size: 1.7rem; margin: 0 0 .5rem; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
h3, summary { font-size: 1rem; font-weight: 600; margin: 1rem 0 .4rem; }
summary { cursor: pointer; margin: .4rem 0; }
nav a { margin-right: 1.2rem; color: #005a8f; display: inline-block; }
p, li, figcaption { max-width: 52rem; overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .5rem; text-align: right; vertical-align: top; }
th { border-bottom: 1px solid #555; }
tfoot tr:first-child td { border-top: 1px solid #555; }
pre { background: #f4f4f4; padding: .8rem; font-size: 12px; white-space: pre-wrap;
  overflow-wrap: anywhere; }
.numbers td { white-space: pre; }
.prose td { border-bottom: 1px solid #ddd; padding: .4rem .5rem; }
.left { text-align: left; }
.mark { display: inline-block; width: 1.2em; }
.best { font-weight: 700; }
.printed, .note, figcaption { color: #5a5a5a; }
.note { font-size: 13px; }
.miss { background: #fde3d2; color: #7a2e00; font-weight: 600; }
figure { margin: 2rem 0; }
img { max-width: 100%; height: auto; }
.maps { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: flex-end; }
.map th, .map td { padding: 0 3px; border: 0; font-weight: 400;
  white-space: nowrap; line-height: 15px; }
.map thead th { writing-mode: vertical-rl; transform: rotate(180deg); text-align: left;
  vertical-align: middle; padding: 4px 9px; }
.cell { display: inline-block; width: 10px; height: 12px; margin-right: 1px; background: #a9d3ee;
  font-size: 10px; line-height: 11px; text-align: center; vertical-align: middle; }
.cell.miss { background: #b84a00; color: #fff; }
"""


def page(title: str, lead: str, sections: Mapping[str, str]) -> str:
    """Return a whole page. ``sections`` maps headings to HTML; empty ones are left out."""
    filled = [
        (f"s{k}", escape(heading), body)
        for k, (heading, body) in enumerate(sections.items())
        if body
    ]
    links = "".join(f'<a href="#{anchor}">{heading}</a>' for anchor, heading, _ in filled)
    bodies = "".join(
        f'<h2 id="{anchor}">{heading}</h2>\n{body}' for anchor, heading, body in filled
    )
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{CSS}</style>\n</head>\n<body>\n"
        f"<h1>{escape(title)}</h1>\n{paragraph(lead)}<nav>{links}</nav>\n{bodies}</body>\n</html>\n"
    )


def paragraph(text: str) -> str:
    """Return a paragraph, or nothing for an empty text."""
    return f"<p>{escape(text)}</p>\n" if text else ""


def bullets(texts: Iterable[str]) -> str:
    """Return a list, or nothing if there is no item."""
    items = "".join(f"<li>{escape(text)}</li>\n" for text in texts)
    return f"<ul>\n{items}</ul>\n" if items else ""


def picture(png: Path, caption: str) -> str:
    """Return an embedded picture. It is shown at half its size in pixels, so that it is sharp."""
    data = png.read_bytes()
    width, source = int.from_bytes(data[16:20], "big") // 2, base64.b64encode(data).decode()
    return (
        f'<figure><img width="{width}" alt="{escape(caption)}" '
        f'src="data:image/png;base64,{source}">\n'
        f"<figcaption>{escape(caption)}</figcaption></figure>\n"
    )


def tables(shown: Sequence[ReportTable], *, folded: bool = False) -> str:
    """Return tables under their titles. A folded one is hidden until its title is clicked."""
    if folded:
        return "".join(foldable(table.title, as_html(table)) for table in shown)
    return "".join(f"<h3>{escape(table.title)}</h3>\n{as_html(table)}" for table in shown)


def code(text: str) -> str:
    """Return text that is shown as it is, to be copied."""
    return f"<pre>{escape(text)}</pre>\n"


def links(targets: Mapping[str, str]) -> str:
    """Return a list of links, given their texts and their addresses."""
    items = (
        f'<li><a href="{escape(to)}">{escape(text)}</a></li>\n' for text, to in targets.items()
    )
    return f"<ul>\n{''.join(items)}</ul>\n"


def foldable(summary: str, body: str, *, is_open: bool = False) -> str:
    """Return HTML that is hidden until its summary is clicked."""
    return f"<details{' open' * is_open}><summary>{escape(summary)}</summary>\n{body}</details>\n"


def facts(pairs: Mapping[str, str]) -> str:
    """Return a table of names and their descriptions."""
    rows = [list(map(Cell, pair)) for pair in pairs.items()]
    return as_html(ReportTable("", "", ["", ""], rows, [], prose=True))
