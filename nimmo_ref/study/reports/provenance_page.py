"""The part of a report that says where a study's runs come from."""

from collections.abc import Mapping

import nimmo_ref
from nimmo_ref.core.wording import counted
from nimmo_ref.report import page
from nimmo_ref.study.plan import Entry, Instance
from nimmo_ref.study.results import Results


def provenance_html(results: Results) -> str:
    """Return the settings, versions and fingerprints of a study folder as HTML."""
    manifest, plan = results.manifest, results.plan
    parts: list[Entry | Instance] = [*plan.entries, *plan.instances]
    sources = {part.name: part.source for part in parts if part.source}
    facts = {
        "Runs": f"{counted(len(results.rows), 'run')}, seeds {plan.seed} to {plan.seeds[-1]}",
        "Scored set": "the non-dominated members" if plan.nondominated else "all members",
        "Options": _listed({entry.name: entry.options for entry in plan.entries if entry.options}),
        "Other code": _listed({name: source.description() for name, source in sources.items()}),
        "Made with": _listed(manifest.get("versions", {})),
        "Platform": _listed(manifest.get("platform", {})),
        "Continued with": "; ".join(map(_listed, manifest.get("continued_with", []))),
        "This report": f"nimmo-ref {nimmo_ref.__version__}",
    }
    hashes = {name: _listed(sets) for name, sets in manifest.get("reference_sets", {}).items()}
    return page.facts({name: text for name, text in facts.items() if text}) + page.foldable(
        "SHA-256 of the reference sets", page.facts(hashes)
    )


def _listed(facts: Mapping[str, object]) -> str:
    return ", ".join(
        f"{k} {f'({_listed(v)})' if isinstance(v, Mapping) else v}" for k, v in facts.items()
    )
