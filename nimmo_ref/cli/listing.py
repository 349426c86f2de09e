"""``nimmo list``. It loads neither the compiler nor any reference set, so it answers at once."""

from collections.abc import Mapping, Sequence

Record = Mapping[str, object]

NOTES = {
    "problems": "The subsets are the equivalent parts of the Pareto set, and mu is the default "
    "population size.\nThere are also M-Polygon and M-RPolygon for any M >= 3, Omni-test-Dn for n "
    "variables,\nand the other forms that docs/problems.md and docs/suites.md describe.",
    "studies": "These are the paper's studies, for `nimmo reproduce`.",
}


def print_lists(*, as_json: bool) -> None:
    lists = _gather()
    if as_json:
        from nimmo_ref.core.json_output import to_json

        print(to_json(lists))
        return
    for kind, records in lists.items():
        note = [NOTES[kind]] if kind in NOTES else []
        print(kind.capitalize(), *_aligned(records), *note, sep="\n", end="\n\n")


def _gather() -> dict[str, list[Record]]:
    import problems
    from nimmo_ref.algorithms.registry import REGISTRY
    from nimmo_ref.core.population_size import default_mu
    from nimmo_ref.paper.study_names import STUDIES
    from problems.suites import suites_of

    return {
        "problems": [
            {
                "name": p.name,
                "variables": p.n_var,
                "objectives": p.n_obj,
                "subsets": p.n_subsets,
                "mu": default_mu(p.n_obj),
                "suites": suites_of(p.name),
            }
            for p in map(problems.get, dict.fromkeys([*problems.PAPER, *problems.NAMES]))
        ],
        "suites": [
            {"name": s.name, "problems": len(s.problems), "runs": s.runs, "summary": s.title}
            for s in map(problems.suite, problems.SUITES)
        ],
        "algorithms": [{"name": a.name, "summary": a.summary} for a in REGISTRY.values()],
        "studies": [{"name": name, "summary": summary} for name, summary in STUDIES.items()],
    }


def _aligned(records: Sequence[Record]) -> list[str]:
    """Return a header and a line for each record, with numbers aligned on the right."""
    columns = []
    for key, example in records[0].items():
        values = (record[key] for record in records)
        texts = [key, *(", ".join(v) if isinstance(v, tuple) else str(v) for v in values)]
        align, width = str.rjust if isinstance(example, int) else str.ljust, max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
