"""The verdicts on the paper's claims."""

import golden
from golden.claims.claim import RESAMPLES
from nimmo_ref.report.table import Cell, ReportTable
from nimmo_ref.study.results import Results


def claims_table(results: Results, resamples: int = RESAMPLES) -> ReportTable:
    """Judge each claim whose study the folder holds whole."""
    whole = {study: results.scores(study) for study in results.studies if results.is_whole(study)}
    rows, records = [], []
    for claim in (claim for claim in golden.CLAIMS if claim.study in whole):
        ours, printed = claim.on(whole[claim.study]), claim.on_printed()
        share = claim.share_of_resamples(whole[claim.study], resamples)
        verdict = Cell("reproduced") if ours.holds else Cell("not reproduced", "miss")
        theirs = Cell(printed.numbers if printed else "shown only in a figure", "printed")
        number, text = Cell(str(claim.number)), Cell(claim.text)
        rows.append([number, text, verdict, Cell(f"{share:.0%}"), Cell(ours.numbers), theirs])
        records.append(
            {
                "claim": claim.number,
                "text": claim.text,
                "verdict": verdict.text,
                "share_of_resamples": share,
                "numbers": ours.numbers,
                "holds_on_printed": printed.holds if printed else None,
                "printed_numbers": printed.numbers if printed else None,
            }
        )
    reproduced = sum(record["verdict"] == "reproduced" for record in records)
    note = (
        f"{reproduced} of {len(records)} claims are reproduced. Resampled is how often a claim "
        f"holds in {resamples} bootstrap copies of the runs; far from 0% and 100%, the verdict "
        "rests on noise."
    )
    header = ["No.", "Claim", "Verdict", "Resampled", "Ours", "Paper"]
    return ReportTable("Claims", "The paper's claims", header, rows, records, note, prose=True)
