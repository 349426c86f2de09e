"""`nimmo claims` against the way in which version 0.1.0 spent most of its time."""

import sys

import pytest

from tests.support import NIMMO, process

# What `nimmo claims` computed in 0.1.0: its 13 claims, on 500 resamples drawn one at a time.
ONE_AT_A_TIME = """
import golden
from nimmo_ref import study

stored = study.load()
scores = {name: stored.scores(name) for name in stored.studies}
for claim in golden.CLAIMS:
    if claim.number <= 13:
        claim.share_of_resamples(scores[claim.study])
"""


@pytest.mark.parametrize("flags", [[], ["--json"]], ids=["table", "json"])
def test_claims_against_resampling_one_at_a_time(ratio, flags):
    command, loop = ratio(
        f"`{' '.join(['nimmo claims', *flags])}` / resampling one at a time",
        lambda: process(NIMMO, "claims", *flags),
        lambda: process(sys.executable, "-c", ONE_AT_A_TIME),
        rounds=3,
        most=1 / 3,
    )
    assert (command.status, loop.status) == (0, 0)
