"""Whom to cite for each algorithm and suite. The entries are in references.bib."""

import re
from collections.abc import Iterable
from pathlib import Path

import nimmo_ref
from nimmo_ref.algorithms.registry import FITNESS_VARIANTS
from nimmo_ref.report.latex import latex_text

OF_ALGORITHM = {
    **dict.fromkeys(("NIMMO", *FITNESS_VARIANTS), "tanabe2019nimmo"),
    "TriMOEA-TA&R": "liu2019trimoea",
    "MO_Ring_PSO_SCD": "yue2018ring",
    "Omni-optimizer": "deb2008omni",
    "IBEA": "zitzler2004ibea",
    "NSGA-II": "deb2002nsga2",
    "MOEA/D": "zhang2007moead",
    "NSGA-III": "deb2014nsga3",
    "MOEA/DD": "li2015moeadd",
    "DN-NSGA-II": "liang2016dnnsga2",
    "MOEA/D-AD": "tanabe2018moeadad",
    "CPDEA": "liu2020cpdea",
    "MMEA-WI": "li2021mmeawi",
    "HREA": "li2023hrea",
}
OF_SUITE = {
    "paper": "tanabe2019nimmo",
    "cec2019": "yue2019suite",
    "cec2020": "liang2020cec",
    "idmp": "liu2020cpdea",
    "idmp_e": "li2023hrea",
    "mmmop": "liu2019trimoea",
}
CITATION = re.compile(r" \[@(\w+)\]")


def cite(key: str | None) -> str:
    """Return a citation to put after a word, or nothing if there is no key."""
    return f" [@{key}]" if key else ""


def as_latex_paragraph(text: str) -> str:
    """Return a text with citations as LaTeX."""
    parts = CITATION.split(text)  # plain text and keys, in turn
    latex = "".join(
        rf"~\cite{{{part}}}" if k % 2 else latex_text(part) for k, part in enumerate(parts)
    )
    return re.sub(r"(?<!\{-\})\{-\}(?!\{-\})", "-", latex) + "\n"


def bibtex_of(text: str, version: str = nimmo_ref.__version__) -> str:
    """Return the BibTeX entries that a text cites, with this version of nimmo-ref."""
    return _entries(dict.fromkeys(CITATION.findall(text))).replace("VERSION", version)


def _entries(keys: Iterable[str]) -> str:
    text = Path(__file__).with_name("references.bib").read_text(encoding="utf-8")
    entries = {key: entry for entry, key in re.findall(r"^(@\w+\{(\w+),.*?^\})", text, re.M | re.S)}
    return "\n\n".join(entries[key] for key in keys if key in entries) + "\n"
