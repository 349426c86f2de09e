"""``nimmo list``."""

from nimmo_ref.cli.options import AsJson


def listing(as_json: AsJson = False) -> None:
    """List the problems, algorithms and studies."""
    import problems
    from nimmo_ref.algorithms.registry import REGISTRY
    from nimmo_ref.cli.terminal import show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.core.population_size import default_mu
    from nimmo_ref.core.scoring import reference_of
    from nimmo_ref.report.table import Cell, ReportTable
    from nimmo_ref.study.plan import STUDIES

    lists: dict[str, list[dict[str, object]]] = {
        "problems": [
            {
                "name": p.name,
                "variables": p.n_var,
                "objectives": p.n_obj,
                "subsets": reference_of(p.name).n_subsets,
                "mu": default_mu(p.n_obj),
            }
            for p in map(problems.get, problems.PAPER)
        ],
        "algorithms": [{"name": a.name, "summary": a.summary} for a in REGISTRY.values()],
        "studies": [{"name": name, "summary": summary} for name, summary in STUDIES.items()],
    }
    if as_json:
        print(to_json(lists))
        return
    more = "Also M-Polygon and M-RPolygon for any M >= 3, Omni-test-Dn and Two-On-One-exact."
    for kind, records in lists.items():
        rows = [[Cell(str(value)) for value in record.values()] for record in records]
        note, prose = (more, False) if kind == "problems" else ("", True)
        show(
            [
                ReportTable(
                    kind, kind.capitalize(), list(records[0]), rows, records, note, prose=prose
                )
            ]
        )
