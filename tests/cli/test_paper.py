"""`nimmo claims`, `nimmo tables` and `nimmo discrepancies`."""

import csv
import json
import re
import shutil
import sys

import pytest

import golden
from tests.support import nimmo, process

RELEASED_KEYS = [
    "claim",
    "text",
    "verdict",
    "share_of_resamples",
    "numbers",
    "holds_on_printed",
    "printed_numbers",
]


def parts_of(claims):
    return {part["part"]: part for claim in claims for part in claim["parts"]}


def test_claims_keep_their_released_keys_and_gain_parts():
    claims = json.loads(nimmo("claims", "--json").out)
    parts = parts_of(claims)
    assert [claim["claim"] for claim in claims] == list(range(1, 20))
    assert all(list(claim) == [*RELEASED_KEYS, "parts"] for claim in claims)
    assert (len(parts), {part["runs"] for part in parts.values()}) == (47, {155})
    assert {part["verdict"] for part in parts.values()} == {"holds", "fails", "too close to call"}
    not_reproduced = {claim["claim"] for claim in claims if claim["verdict"] != "reproduced"}
    assert not_reproduced == {3, 7, 12, 15, 16, 17}


def test_the_verdicts_follow_the_runs_in_a_folder(tmp_path):
    """With the names of two algorithms exchanged in runs.csv, the statements about them turn."""
    shutil.copytree(golden.RESULTS, tmp_path, dirs_exist_ok=True)
    runs, other = tmp_path / "runs.csv", {"NSGA-II,": "NSGA-III,", "NSGA-III,": "NSGA-II,"}
    # Only where both have the same population size, so that every run is still there.
    pattern = r"^NSGA-III?,(?!15-)"
    runs.write_text(re.sub(pattern, lambda name: other[name[0]], runs.read_text(), flags=re.M))
    parts = parts_of(json.loads(nimmo("claims", "--results", tmp_path, "--json").out))
    assert [parts[label]["verdict"] for label in ("1a", "5a", "6")] == ["holds", "fails", "fails"]
    assert parts["6"]["runs"] == 31


@pytest.mark.medium
def test_the_csv_has_a_row_for_each_claim_or_with_details_for_each_statement():
    claims, statements = (
        list(csv.DictReader(nimmo("claims", "--format", "csv", *flags).out.splitlines()))
        for flags in ([], ["--details"])
    )
    assert (len(claims), list(claims[0]), len(statements)) == (19, RELEASED_KEYS, 47)


def test_the_terminal_shows_each_statement_with_its_section_and_says_who_chose_them():
    out = nimmo("claims").out
    assert re.search(
        r"^1a +5\.1 +NIMMO has the best average rank in IGDX\. +holds +> 99%", out, re.M
    )
    assert "statements that we selected" in out


@pytest.mark.medium
def test_claims_need_none_of_the_libraries_that_are_slow_to_import():
    err = process(sys.executable, "-X", "importtime", "-m", "nimmo_ref", "claims", "--json").err
    imported = set(re.findall(r"\| +(\w+)$", err, re.M))
    assert imported & {"numpy", "numba", "scipy", "matplotlib"} == {"numpy"}


def test_the_later_papers_means_are_a_table_too():
    assert "Li2023" in nimmo("tables", "published").out


def test_a_table_can_come_from_the_large_study():
    assert "Table 2: mean IGDX of 155 runs" in nimmo("tables", 2, "--large").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["claims", "--results", golden.RESULTS.with_name("ibea_tournament")], "all entries"),
        (["tables", "misses", "--results", golden.RESULTS.with_name("ibea_tournament")], "our own"),
        (["tables", "--large", "--results", "."], "only one of them"),
        (["discrepancies", 9], "Invalid value"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    status, out, err = nimmo(*arguments)
    assert (status, out, message in err) == (2, "", True)
