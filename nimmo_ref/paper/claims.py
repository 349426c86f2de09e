"""The verdicts on the paper's claims, as tables for people and as records for programs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

import golden
from golden.claims import verdicts
from golden.claims.claim import RESAMPLES, Part
from golden.resampling import Resamples
from nimmo_ref.core.wording import counted
from nimmo_ref.paper.cells import Record
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.report.table import Cell, ReportTable, Style
from nimmo_ref.study.results import Results

STYLES: dict[verdicts.Verdict, Style] = {
    "holds": "plain",
    "fails": "miss",
    "too close to call": "printed",
}


@dataclass(frozen=True, eq=False)
class ClaimsReport:
    """The verdicts on every claim whose study a folder holds whole.

    ``results`` say whether each claim as a whole is reproduced. They also judge its single
    statements, unless ``large_study`` is given to do that.
    """

    results: Results
    large_study: LargeStudy | None = None

    @cached_property
    def statements(self) -> list[Record]:
        """A record for each single statement, in the order of the claims."""
        studies = _whole_studies(self.large_study) if self.large_study else self._own_studies
        judges = {study: verdicts.Judge(scores) for study, scores in studies.items()}
        return [
            _statement_record(claim, part, judges[claim.study])
            for claim in golden.CLAIMS
            if claim.study in judges
            for part in claim.parts
        ]

    @cached_property
    def claims(self) -> list[Record]:
        """A record for each claim as a whole. It is reproduced if all its statements are true."""
        resamples = {
            study: Resamples.draw(scores, RESAMPLES) for study, scores in self._own_studies.items()
        }
        return [
            _claim_record(claim, resamples[claim.study])
            for claim in golden.CLAIMS
            if claim.study in resamples
        ]

    @cached_property
    def _own_studies(self) -> dict[str, golden.Scores]:
        return _whole_studies(self.results)

    def claims_with_parts(self) -> list[Record]:
        """Return the records of the claims, each with those of its statements as ``parts``."""
        return [
            {**claim, "parts": [s for s in self.statements if s["claim"] == claim["claim"]]}
            for claim in self.claims
        ]

    def summary(self) -> str:
        """Count the verdicts in one sentence."""
        count = Counter(record["verdict"] for record in self.statements)
        runs = max((record["runs"] for record in self.statements), default=0)

        def number(verdict: str, singular: str, plural: str) -> str:
            return f"{count[verdict]} {singular if count[verdict] == 1 else plural}"

        return (
            f"Of {len(self.statements)} statements that we selected from the paper, "
            f"{number('holds', 'holds', 'hold')}, {number('fails', 'fails', 'fail')} and "
            f"{number('too close to call', 'is', 'are')} too close to call, with "
            f"{counted(runs, 'run')} of each algorithm on each problem."
        )

    def statements_table(self, *, details: bool = True) -> ReportTable:
        """Return a table with a row for each statement. ``details`` adds the deciding numbers."""
        header = ["No.", "Section", "Statement", "Verdict", "Chance"]
        rows = [_row(record, details) for record in self.statements]
        return ReportTable(
            "Statements",
            "The paper's claims, one statement at a time",
            [*header, "Ours", "Paper"] if details else header,
            rows,
            self.statements,
            f"{self.summary()} {_rule(self.statements)}",
            labels=header.index("Chance"),
            prose=details,
        )

    def claims_table(self) -> ReportTable:
        """Return a table with a row for each claim as a whole."""
        rows = [
            [
                Cell(str(record["claim"])),
                Cell(record["text"]),
                Cell(record["verdict"], "plain" if record["verdict"] == "reproduced" else "miss"),
                Cell(f"{record['share_of_resamples']:.0%}"),
            ]
            for record in self.claims
        ]
        note = (
            "A claim is reproduced only if every one of its statements is true of these runs, "
            f"however narrowly. Resampled is how often that is so in {RESAMPLES} bootstrap "
            "resamples of the seeds."
        )
        header, title = ["No.", "Claim", "Verdict", "Resampled"], "The paper's claims as wholes"
        return ReportTable("Claims", title, header, rows, self.claims, note, prose=True)


def _whole_studies(source: Results | LargeStudy) -> dict[str, golden.Scores]:
    studies = dict.fromkeys(claim.study for claim in golden.CLAIMS)
    return {study: source.scores(study) for study in studies if source.is_whole(study)}


def _statement_record(claim: golden.Claim, part: Part, judge: verdicts.Judge) -> Record:
    judgement, scores = judge(part), judge.scores
    return {
        "claim": claim.number,
        "part": part.label,
        "section": part.section,
        "text": part.text,
        "verdict": judgement.verdict,
        "runs": scores.n_runs,
        "share_of_resamples": judgement.share,
        "chance_with_31_runs": judgement.chance,
        **_numbers(part.on(scores), part.on_tables(partial(golden.printed, claim.study))),
    }


def _claim_record(claim: golden.Claim, resamples: Resamples) -> Record:
    ours = claim.on(resamples.scores)
    in_resamples = np.all([part.on_resamples(resamples) for part in claim.parts], axis=0)
    return {
        "claim": claim.number,
        "text": claim.text,
        "verdict": "reproduced" if ours.holds else "not reproduced",
        "share_of_resamples": float(in_resamples.mean()),
        **_numbers(ours, claim.on_printed()),
    }


def _numbers(ours: golden.Finding, printed: golden.Finding | None) -> Record:
    return {
        "numbers": ours.numbers,
        "holds_on_printed": printed.holds if printed else None,
        "printed_numbers": printed.numbers if printed else None,
    }


def _row(record: Record, details: bool) -> list[Cell]:
    row = [
        *(Cell(record[key]) for key in ("part", "section", "text")),
        Cell(record["verdict"], STYLES[record["verdict"]]),
        Cell(_chance(record["chance_with_31_runs"])),
    ]
    printed = Cell(record["printed_numbers"] or "shown only in a figure", "printed")
    return [*row, Cell(record["numbers"]), printed] if details else row


def _chance(chance: float | None) -> str:
    """Resamples cannot show that something is certain or impossible, so never say 100% or 0%."""
    if chance is None:
        return "unknown"
    return "> 99%" if chance > 0.99 else "< 1%" if chance < 0.01 else f"{chance:.0%}"


def _rule(statements: Sequence[Record]) -> str:
    if any(record["runs"] < verdicts.FEWEST_RUNS for record in statements):
        return f"A verdict needs at least {verdicts.FEWEST_RUNS} runs."
    exceptions = verdicts.MOST_EXCEPTIONS / verdicts.RESAMPLES
    return (
        f"A statement holds if it is true of at least {1 - exceptions:.0%} of "
        f"{verdicts.RESAMPLES:,} bootstrap resamples of the seeds, and fails if it is true of at "
        f"most {exceptions:.0%}. Chance is how likely a repetition with 31 runs is to show it."
    )
