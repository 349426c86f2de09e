"""The methods paragraph of a study: what was run and how it was compared, with citations."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import problems
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.wording import counted
from nimmo_ref.report import citations, page
from nimmo_ref.report.analysis import Analysis
from nimmo_ref.report.citations import cite
from nimmo_ref.report.score_tables import ALPHA, friedman_test
from nimmo_ref.study.plan import Entry, Plan, sizes_of
from nimmo_ref.study.reports.fairness import departures_from_suite
from nimmo_ref.study.results import Results


def save_methods(
    folder: Path,
    results: Results,
    entries: Sequence[Entry],
    analysis: Analysis,
    own: Sequence[str] = (),
) -> str:
    """Write methods.tex and references.bib, and return both as HTML.

    ``own`` names further columns, whose runs are not those of ``results``.
    """
    versions = results.manifest.get("versions", {})
    version = str(versions.get("nimmo-ref", "unknown"))
    text = " ".join(
        [
            *_algorithms(entries, own, version, versions.get("pymoo")),
            *_protocol(results, entries, analysis, is_everyones=not own),
            *(_own_runs(analysis, name) for name in own if analysis.known),
            *_statistics(analysis),
        ]
    )
    bibtex = citations.bibtex_of(text, version)
    replace_file(folder / "methods.tex", citations.as_latex_paragraph(text))
    replace_file(folder / "references.bib", bibtex)
    return page.paragraph(citations.CITATION.sub(r" [\1]", text)) + page.code(bibtex)


def _joined(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _algorithms(
    entries: Sequence[Entry], own: Sequence[str], version: str, pymoo: str | None
) -> list[str]:
    def described(entry: Entry) -> str:
        settings = {"mu": entry.mu, "T": entry.T, "kappa": entry.kappa, **entry.options}
        settings |= {"T": f"{entry.T_percent}% of mu"} if entry.T_percent else {}
        told = ", ".join(f"{key} = {value}" for key, value in settings.items() if value is not None)
        base = entry.builtin or entry.name
        citation = cite(citations.OF_ALGORITHM.get(entry.builtin or ""))
        given = [key for key, value in settings.items() if value is not None]
        is_in_name = all(f"{key}=" in entry.name for key in given)
        if entry.name.partition("(")[0] == base.partition("(")[0] and is_in_name:
            return entry.name + citation
        details = [base] * (base != entry.name) + [told] * bool(told)
        return f"{entry.name} ({' with '.join(details)}){citation}"

    names = _joined([*own, *map(described, entries)])
    sentences = [f"We {'compared' if len(entries) + len(own) > 1 else 'ran'} {names}."]
    if ours := list(dict.fromkeys(entry.builtin for entry in entries if entry.builtin)):
        which = (
            "the other algorithms"
            if own
            else _joined(ours)
            if any(e.source for e in entries)
            else "all algorithms"
        )
        sentences.append(
            f"For {which} we used the implementation in nimmo-ref {version}{cite('nimmoref')}, "
            "with its default parameters unless stated otherwise."
        )
    else:
        sentences.append(
            f"The runs were made and scored with nimmo-ref {version}{cite('nimmoref')}."
        )
    if pymoo:
        sentences.append(
            f"The algorithms taken from pymoo{cite('blank2020pymoo')} "
            f"were those of its version {pymoo}."
        )
    return sentences


def _protocol(
    results: Results, entries: Sequence[Entry], analysis: Analysis, *, is_everyones: bool
) -> list[str]:
    plan, names = results.plan, analysis.scores.problems
    instances = [plan.instance(name) for name in names]
    sizes = _span(sizes_of(entry, instance)[0] for entry in entries for instance in instances)
    budgets = _span(instance.max_evals for instance in instances)
    done = {
        len(analysis.scores.sample("n_scored", name, e.name)) for name in names for e in entries
    }
    seeds = (
        f" (seeds {plan.seed} to {plan.seeds[-1]})" if done == {plan.runs} and plan.runs > 1 else ""
    )
    sentences = [
        _problems(plan, names),
        f"Each {'algorithm' if is_everyones else 'of the algorithms from nimmo-ref'} made "
        f"{_span(done)} {'run' if done == {1} else 'runs'} on each problem{seeds}, with a "
        f"population size of {sizes} and a budget of {budgets} evaluations"
        f"{', depending on the problem' if ' to ' in budgets else ''}.",
    ]
    if changed := departures_from_suite(plan):
        sentences.append(f"We departed from the suite's protocol in {_joined(changed)}.")
    scored = "The non-dominated members" if plan.nondominated else "All members"
    if analysis.known:
        sentences.append(
            f"{scored} of the final population were scored by {_joined(analysis.known)}."
        )
    return [*sentences, *(remark for remark in dict.fromkeys(analysis.remarks.values()) if remark)]


def _own_runs(analysis: Analysis, name: str) -> str:
    scores, [metric, *_] = analysis.scores, analysis.known
    counts = [len(scores.sample(metric, problem, name)) for problem in scores.problems]
    return f"The number of runs of {name} on each problem was {_span(counts)}."


def _problems(plan: Plan, names: Sequence[str]) -> str:
    suite = problems.suite(plan.suite) if plan.suite else None
    if suite is None or not set(names) <= set(suite.problems):
        return f"The {'problems were' if len(names) > 1 else 'problem was'} {_joined(names)}."
    source = f"{suite.title}{cite(citations.OF_SUITE.get(suite.name))}"
    if len(names) == len(suite.problems):
        return f"We used all {len(names)} problems of {source}."
    return (
        f"We used {len(names)} of the {len(suite.problems)} problems of {source}: {_joined(names)}."
    )


def _span(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    return f"{ordered[0]:,}" if ordered[0] == ordered[-1] else f"{ordered[0]:,} to {ordered[-1]:,}"


def _statistics(analysis: Analysis) -> list[str]:
    n_others = len(analysis.scores.entries) - 1
    if not n_others or not analysis.known:
        return []
    holm = (
        f", with Holm's correction{cite('holm1979')} for the "
        f"{counted(n_others, 'comparison')} on that problem"
    )
    sentences = [
        f"On each problem, every other algorithm was compared with {analysis.reference} by the "
        f"two-sided Wilcoxon rank-sum test at the {ALPHA} level"
        f"{holm if analysis.holm else ', without a correction for multiple comparisons'}."
    ]
    if any(friedman_test(part, metric) for metric, part in analysis.known.items()):
        sentences.append(
            "Across the problems, the algorithms were ranked by their means and compared by the "
            "Friedman test, followed by Holm's procedure and Nemenyi's critical "
            f"difference{cite('demsar2006')}."
        )
    return sentences
