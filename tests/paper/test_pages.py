"""The verdicts and the counts in the manual are those that the commands give today."""

import re
from collections import Counter

import pytest

from nimmo_ref.paper.claims import ClaimsReport
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.paper.misses import misses_table
from nimmo_ref.paper.tables import agreement_table, tables_of
from tests.golden.support import stored_runs
from tests.support import ROOT


def page(name):
    return " ".join((ROOT / "docs" / name).read_text(encoding="utf-8").split())


def rows_under(name, heading):
    """Return the cells of the tables in one section of a page, without their headers."""
    text = (ROOT / "docs" / name).read_text(encoding="utf-8").replace("**", "")
    [section] = re.findall(rf"^#+ {heading}\n(.*?)(?=^#|\Z)", text, re.M | re.S)
    rows = re.findall(r"^\| (.*) \|\n(?!\|--)", section, re.M)
    return [row.split(" | ") for row in rows]


def test_every_statement_has_its_documented_verdict_and_chance():
    report = ClaimsReport(stored_runs(), LargeStudy())
    today = [[cell.text for cell in row] for row in report.statements_table(details=False).rows]
    assert rows_under("claims.md", "The verdicts") == today
    assert report.summary() in page("claims.md")


@pytest.fixture(scope="module")
def misses():
    return misses_table(stored_runs(), LargeStudy())


def test_the_documented_agreement_is_todays(misses):
    table = agreement_table(tables_of(stored_runs()))
    today = {}
    for record, row in zip(table.records, table.rows, strict=True):
        first, last = record["tables"].split("-")
        systematic = sum(
            miss["kind"] == "systematic"
            and first <= miss["table"] <= last
            and record["entry"] in ("all", miss["entry"])
            for miss in misses.records
        )
        count = f"{record['agreeing']} of {record['cells']}"
        figures = [count, *(cell.text for cell in row[-4:]), str(systematic)]
        today[record["tables"], record["entry"]] = figures
    documented = rows_under("evidence.md", "Agreement with the printed means")
    assert len(documented) == 16
    for tables, entry, *figures in documented:
        assert figures == today[tables, entry]
    assert table.note in page("evidence.md")


def test_the_documented_systematic_misses_are_todays(misses):
    today = {
        (record["entry"], record["problem"], f"{record['metric']} {row[-3].text}".strip())
        for record, row in zip(misses.records, misses.rows, strict=True)
        if record["kind"] == "systematic"
    }
    documented = {
        (entry, problem, deviation)
        for entry, problem, deviations in rows_under("evidence.md", "The systematic misses")
        for deviation in deviations.split("; ")
    }
    assert documented == today


def test_the_documented_kinds_of_miss_and_the_control_are_todays(misses):
    kinds = rows_under("evidence.md", "Systematic misses and chance misses")
    assert {kind.lower(): int(n) for kind, _, n in kinds} == Counter(
        r["kind"] for r in misses.records
    )
    [false_alarms] = re.findall(r"(\d+) of them were wrongly", misses.note)
    assert f"wrongly called {false_alarms} of them systematic" in page("evidence.md")
