"""The rule that says whether a study's runs settle a statement.

The seeds of the study are resampled 1,000 times. A statement *holds* if it is true of at least 99%
of the resamples, and *fails* if it is true of at most 1%. Otherwise it is *too close to call*.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from golden.agreement import PRINTED_RUNS
from golden.claims.claim import Part
from golden.resampling import Resamples
from golden.scores import Scores

Verdict = Literal["holds", "fails", "too close to call"]

RESAMPLES = 1000
MOST_EXCEPTIONS = 10  # 1% of the resamples
FEWEST_RUNS = 20  # resamples of fewer runs vary too little, and would settle too much


class Judgement(NamedTuple):
    """What the runs of a study say about one statement.

    ``share`` is the share of the resamples of which it is true. ``chance`` estimates how likely a
    repetition of the study with 31 runs is to show it. Both are None if there are too few runs.
    """

    part: Part
    verdict: Verdict
    share: float | None
    chance: float | None


def verdict_of(n_true: int) -> Verdict:
    """Return the verdict on a statement that is true of this many of the resamples."""
    if n_true >= RESAMPLES - MOST_EXCEPTIONS:
        return "holds"
    return "fails" if n_true <= MOST_EXCEPTIONS else "too close to call"


def judge(parts: Iterable[Part], scores: Scores) -> Iterator[Judgement]:
    """Judge statements about one study by its runs. All cells must have the same seeds."""
    if scores.n_runs < FEWEST_RUNS:
        yield from (Judgement(part, "too close to call", None, None) for part in parts)
        return
    full_size = Resamples.draw(scores, RESAMPLES)
    repetitions = Resamples.draw(scores, RESAMPLES, size=PRINTED_RUNS)
    for part in parts:
        n_true = int(part.on_resamples(full_size).sum())
        chance = float(part.on_resamples(repetitions).mean())
        yield Judgement(part, verdict_of(n_true), n_true / RESAMPLES, chance)
