"""The rule that says whether a study's runs settle a statement.

The seeds of the study are resampled 1,000 times. A statement *holds* if it is true of at least 99%
of the resamples, and *fails* if it is true of at most 1%. Otherwise it is *too close to call*.
"""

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

    verdict: Verdict
    share: float | None
    chance: float | None


def verdict_of(n_true: int) -> Verdict:
    """Return the verdict on a statement that is true of this many of the resamples."""
    if n_true >= RESAMPLES - MOST_EXCEPTIONS:
        return "holds"
    return "fails" if n_true <= MOST_EXCEPTIONS else "too close to call"


class Judge:
    """Judges statements about one study by its runs. All cells must have the same seeds."""

    def __init__(self, scores: Scores) -> None:
        self.scores = scores
        self._full_size = Resamples.draw(scores, RESAMPLES)
        self._repetitions = Resamples.draw(scores, RESAMPLES, size=PRINTED_RUNS)

    def __call__(self, part: Part) -> Judgement:
        """Return the judgement of one statement."""
        if self.scores.n_runs < FEWEST_RUNS:
            return Judgement("too close to call", None, None)
        n_true = int(part.on_resamples(self._full_size).sum())
        chance = float(part.on_resamples(self._repetitions).mean())
        return Judgement(verdict_of(n_true), n_true / RESAMPLES, chance)
