"""``nimmo list``."""

from nimmo_ref.cli._shared import AsJson


def listing(as_json: AsJson = False) -> None:
    """List the problems, algorithms and studies."""
    import problems
    from nimmo_ref._catalogue import CATALOGUE
    from nimmo_ref._scoring import reference_of
    from nimmo_ref._text import to_json
    from nimmo_ref._weights import default_mu
    from nimmo_ref.cli._terminal import show
    from nimmo_ref.study._definitions import STUDIES
    from nimmo_ref.study._sheet import Cell, Sheet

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
        "algorithms": [{"name": a.name, "summary": a.summary} for a in CATALOGUE.values()],
        "studies": [{"name": name, "summary": summary} for name, summary in STUDIES.items()],
    }
    if as_json:
        print(to_json(lists))
        return
    more = "Also M-Polygon and M-RPolygon for any M >= 3, Omni-test-Dn and Two-On-One-exact."
    for kind, records in lists.items():
        rows = [[Cell(str(value)) for value in record.values()] for record in records]
        note, prose = (more, False) if kind == "problems" else ("", True)
        show([Sheet(kind, kind.capitalize(), list(records[0]), rows, records, note, prose=prose)])
