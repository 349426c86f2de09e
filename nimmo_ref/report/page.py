"""The parts of a self-contained HTML report. Each escapes the text that it is given."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

import nimmo_ref
from nimmo_ref.core.wording import counted
from nimmo_ref.report.table import Cell, ReportTable, as_html
from nimmo_ref.study.results import Results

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
.numbers td { white-space: pre; }
.prose td { border-bottom: 1px solid #ddd; padding: .4rem .5rem; }
.left { text-align: left; }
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
    """``sections`` maps headings to HTML; empty ones are left out."""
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
    return f"<p>{escape(text)}</p>\n" if text else ""


def bullets(texts: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>\n" for text in texts)
    return f"<ul>\n{items}</ul>\n" if items else ""


def picture(png: Path, caption: str) -> str:
    """It is shown at half the size of its pixels, so that it is sharp."""
    data = png.read_bytes()
    width, source = int.from_bytes(data[16:20], "big") // 2, base64.b64encode(data).decode()
    return (
        f'<figure><img width="{width}" alt="{escape(caption)}" '
        f'src="data:image/png;base64,{source}">\n'
        f"<figcaption>{escape(caption)}</figcaption></figure>\n"
    )


def tables(sheets: Sequence[ReportTable], *, folded: bool = False) -> str:
    form = "<details><summary>{}</summary>\n{}</details>\n" if folded else "<h3>{}</h3>\n{}"
    return "".join(form.format(escape(sheet.title), as_html(sheet)) for sheet in sheets)


def provenance(results: Results) -> str:
    manifest, plan = results.manifest, results.plan
    facts = {
        "Runs": f"{counted(len(results.rows), 'run')} of the study {plan.study}: seeds "
        f"{plan.seed} to {plan.seed + plan.runs - 1}, {plan.max_evals:,} evaluations each",
        "Scored set": "the non-dominated members" if plan.nondominated else "all members",
        "Options": _listed(plan.options) or "none",
        "Made with": _listed(manifest.get("versions", {})),
        "Platform": _listed(manifest.get("platform", {})),
        "This report": f"nimmo-ref {nimmo_ref.__version__}",
        "The paper": "R. Tanabe and H. Ishibuchi, A niching indicator-based multi-modal "
        "many-objective optimizer, Swarm and Evolutionary Computation, 2019, "
        "doi:10.1016/j.swevo.2019.06.001",
    }
    hashes = {name: _listed(sets) for name, sets in manifest.get("reference_sets", {}).items()}
    return as_html(_pairs("", facts)) + tables(
        [_pairs("SHA-256 of the reference sets", hashes)], folded=True
    )


def _listed(facts: Mapping[str, object]) -> str:
    return ", ".join(
        f"{k} {f'({_listed(v)})' if isinstance(v, Mapping) else v}" for k, v in facts.items()
    )


def _pairs(title: str, pairs: Mapping[str, str]) -> ReportTable:
    return ReportTable(
        title, title, ["", ""], [list(map(Cell, pair)) for pair in pairs.items()], [], prose=True
    )
