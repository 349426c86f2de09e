"""Tables of an indicator's values, and of average ranks."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import golden
import metrics
from metrics.ranks import holm as holm_adjusted
from metrics.ranks import marks_of, rank_sum_tests
from nimmo_ref.core.scoring import spread
from nimmo_ref.core.wording import counted
from nimmo_ref.report.table import Cell, ReportTable

Record = dict[str, Any]

ALPHA = 0.05
MARKS = (
    "Ranks are in brackets. The marks +, - and ~ mean significantly better than the first column, "
    "significantly worse, and neither (rank-sum test, p < 0.05)."
)
NO_ROOT = "PSP is in its printed form, without the root."


def where_known(scores: golden.Scores, metric: str) -> golden.Scores | None:
    """Return the scores on the problems on which every entry has this indicator, if any."""
    if metric not in scores.columns:
        return None
    known = [not np.isnan(cells).all(axis=1).any() for cells in scores.columns[metric]]
    names = tuple(name for name, is_known in zip(scores.problems, known, strict=True) if is_known)
    columns = {name: values[known] for name, values in scores.columns.items()}
    return golden.Scores(names, scores.entries, columns, scores.maximised) if names else None


def cell_records(scores: golden.Scores, metric: str) -> Iterator[Record]:
    """Yield the mean, deviation and rank of each cell, and its mark against the first column."""
    table = scores.table(metric)
    for problem in table.problems:
        for entry in table.entries:
            yield _record(scores, table, problem, entry) | {"mark": table.mark(problem, entry)}


def _record(scores: golden.Scores, table: golden.Table, problem: str, entry: str) -> Record:
    sample = scores.sample(table.metric, problem, entry)
    return {
        "metric": table.metric,
        "problem": problem,
        "entry": entry,
        "runs": len(sample),
        "mean": table.mean(problem, entry),
        "sd": spread(sample.tolist()),
        "rank": table.rank(problem, entry),
    }


def rank_sum_tests_of(
    scores: golden.Scores, metric: str, problem: str, reference: str, *, holm: bool = False
) -> dict[str, tuple[str, float]]:
    """Test every other entry against the reference on one problem. Return marks and p-values."""
    baseline, maximise = scores.sample(metric, problem, reference), metric in scores.maximised
    samples = {e: scores.sample(metric, problem, e) for e in scores.entries if e != reference}
    tests: dict[str, tuple[float, bool]] = {}
    for size in {len(sample) for sample in samples.values()}:  # one call for each sample size
        alike = {entry: sample for entry, sample in samples.items() if len(sample) == size}
        p, better = rank_sum_tests(np.array([*alike.values()]), baseline[None], maximise=maximise)
        tests |= zip(alike, zip(p, better, strict=True), strict=True)
    if not tests:
        return {}
    p, better = (np.array(values) for values in zip(*tests.values(), strict=True))
    p = holm_adjusted(p) if holm else p
    return dict(
        zip(tests, zip(marks_of(p, better, alpha=ALPHA), p.tolist(), strict=True), strict=True)
    )


def indicator_table(
    scores: golden.Scores, metric: str, reference: str, *, holm: bool = False, remark: str = ""
) -> ReportTable:
    """Return the table of a paper: mean, deviation and mark of each entry on each problem."""
    table, maximise = scores.table(metric), metric in scores.maximised
    rows, records = [], []
    for problem in scores.problems:
        tests = rank_sum_tests_of(scores, metric, problem, reference, holm=holm)
        rows.append([Cell(problem)])
        for entry in scores.entries:
            values = np.sort(scores.sample(metric, problem, entry))[:: -1 if maximise else 1]
            mark, p_value = tests.get(entry, ("", None))
            record = {"table": metric, **_record(scores, table, problem, entry), "mark": mark}
            record |= {"p_value": p_value, "median": float(np.median(values))}
            records.append(record | {"best": float(values[0]), "worst": float(values[-1])})
            is_best = record["rank"] == min(table.rank(problem, e) for e in scores.entries)
            rows[-1].append(Cell(_mean_text(record), "best" if is_best and tests else "plain"))
    counts = [len(scores.sample(metric, p, e)) for p in scores.problems for e in scores.entries]
    runs = (
        counted(max(counts), "run")
        if len({*counts}) == 1
        else f"{min(counts)} to {max(counts)} runs"
    )
    title = f"{metric}: mean and standard deviation of {runs}"
    notes = [f"{'Larger' if maximise else 'Smaller'} is better."]
    footer = _summary_rows(table, records, reference) if len(scores.entries) > 1 else []
    if footer:
        correction = ", with Holm's correction on each problem" if holm else ""
        notes.append(
            "The best mean of each row is in bold. The marks +, - and ~ mean significantly better "
            f"than {reference}, significantly worse, and neither "
            f"(rank-sum test, p < {ALPHA}{correction})."
        )
    if any(math.isinf(record["mean"]) for record in records):
        notes.append("A mean is inf if the value of at least one run is infinite.")
    if negative := [r for r in records if r["best"] < 0 and not maximise]:
        where = "{entry} on {problem}".format_map(next(iter(negative)))
        notes.append(
            f"Some runs have a negative value, in {counted(len(negative), 'cell')} such as "
            f"{where}. It counts as a small one, although it does not mean that the run was good."
        )
    header, note = ["Problem", *scores.entries], " ".join([*notes, remark]).strip()
    return ReportTable(
        metric, title, header, rows + footer, records, note, floating=True, footer=len(footer)
    )


def _mean_text(record: Record) -> str:
    sd = "" if record["sd"] is None else f" ({_scientific(record['sd'], 1)})"
    return f"{_scientific(record['mean'], 3)}{sd} {record['mark'] or ' '}"


def _scientific(value: float, decimals: int) -> str:
    digits, _, exponent = f"{value:.{decimals}e}".partition("e")
    return f"{digits}e{int(exponent):+d}" if exponent else digits


def _summary_rows(
    table: golden.Table, records: Sequence[Record], reference: str
) -> list[list[Cell]]:
    marks = Counter((record["entry"], record["mark"]) for record in records)
    tally = [
        "" if e == reference else "/".join(str(marks[e, m]) for m in "+-~") for e in table.entries
    ]
    ranks = [_rank_cell(rank, table.average_ranks.min()) for rank in table.average_ranks]
    return [[Cell("+/-/~"), *map(Cell, tally)], [Cell("Average rank"), *ranks]]


def _rank_cell(rank: float, best: float) -> Cell:
    return Cell(f"{rank:.2f}", "best" if math.isclose(rank, best) else "plain")


def friedman_test(scores: golden.Scores, metric: str, control: str | None = None) -> Any:
    """Return the Friedman test of the means, or None if there are too few entries or problems."""
    if len(scores.entries) < 3 or len(scores.problems) < 2:
        return None
    column = None if control is None else scores.entries.index(control)
    means = scores.table(metric).means
    return metrics.friedman(means, maximise=metric in scores.maximised, control=column)


def ranks_table(
    name: str,
    scores: golden.Scores,
    control: str | None = None,
    indicators: Sequence[str] = golden.METRICS,
) -> ReportTable:
    """Return Friedman's average ranks, with Holm's p-values against ``control`` or the best."""
    header, records, tests, partial = ["Entry"], [], [], []
    rows = [[Cell(entry)] for entry in scores.entries]
    for metric in indicators:
        if (known := where_known(scores, metric)) is None:
            continue
        table, test = known.table(metric), friedman_test(known, metric, control)
        header += [metric, "Holm p"] if test else [metric]
        tests += [f"{metric} {test.p_value:.2g}"] if test else []
        if known.problems != scores.problems:
            partial.append(f"{metric} is ranked on {counted(len(known.problems), 'problem')} only.")
        for column, (entry, row) in enumerate(zip(table.entries, rows, strict=True)):
            rank = table.average_rank(entry)
            record: Record = {"table": name.removeprefix("Table "), "metric": metric}
            record |= {"entry": entry, "average_rank": rank}
            row.append(_rank_cell(rank, table.average_ranks.min()))
            if test:
                holm = None if column == test.control else float(test.holm[column])
                record |= {"holm_p": holm, "friedman_p": test.p_value}
                row.append(Cell("" if holm is None else f"{holm:.2g}"))
            records.append(record)
    against = control or "the best"
    notes = [f"Friedman test, p: {', '.join(tests)}. Holm p compares an entry with {against}."]
    title = f"{name}: average ranks on {counted(len(scores.problems), 'problem')}"
    return ReportTable(name, title, header, rows, records, " ".join(notes * bool(tests) + partial))


def score_table(scores: golden.Scores, indicators: Sequence[str]) -> ReportTable:
    """Return the entries in the order of their score: the mean of several average ranks."""
    ranks = np.array([scores.table(metric).average_ranks for metric in indicators])
    means = ranks.mean(axis=0).round(12)  # so that equal scores tie, whatever the order of the sum
    rows, records = [], []
    for k in np.argsort(means, kind="stable"):
        place, entry = 1 + int((means < means[k]).sum()), scores.entries[k]
        cells = [_rank_cell(row[k], row.min()) for row in (means, *ranks)]
        rows.append([Cell(str(place)), Cell(entry), *cells])
        records.append(
            {
                "table": "Score",
                "metric": "score",
                "entry": entry,
                "score": float(means[k]),
                "place": place,
            }
        )
    title = f"The competition's score on {counted(len(scores.problems), 'problem')}"
    note = (
        f"The score is the mean of the average ranks in {', '.join(indicators)}. Smaller is better."
    )
    for metric in indicators:
        if count := int((np.nanmean(scores.columns[metric], axis=2) < 0).sum()):
            note += (
                f" {metric} has a negative mean in {counted(count, 'cell')}, which is ranked as a "
                "small value although it is no sign of a good result."
            )
    header = ["Place", "Algorithm", "Score", *indicators]
    return ReportTable("Score", title, header, rows, records, note, labels=2, floating=True)


def tally_table(
    scores: golden.Scores, indicators: Sequence[str], own: Sequence[str]
) -> ReportTable:
    """Count the problems on which each of ``own`` is better and worse than each other entry."""
    rows, records = [], []
    known = {metric: where_known(scores, metric) for metric in indicators}
    for name in own:
        theirs = Counter(  # the rivals' marks against this entry
            (metric, rival, mark)
            for metric, part in known.items()
            for problem in (part.problems if part else ())
            for rival, (mark, _) in rank_sum_tests_of(scores, metric, problem, name).items()
        )
        for rival in (entry for entry in scores.entries if entry != name):
            rows.append([Cell(name), Cell(rival)])
            for metric in indicators:
                outcomes = {"better": "-", "not_separable": "~", "worse": "+"}
                counts = {key: theirs[metric, rival, mark] for key, mark in outcomes.items()}
                records.append(
                    {"table": "Tally", "metric": metric, "entry": name, "against": rival, **counts}
                )
                rows[-1].append(Cell(" / ".join(map(str, counts.values()))))
    title = "Tally: problems on which yours is better / not significantly different / worse"
    header, note = ["Yours", "Against", *indicators], f"By the rank-sum test, p < {ALPHA}."
    return ReportTable("Tally", title, header, rows, records, note, labels=2)
