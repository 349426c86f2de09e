import itertools
import re
import sys

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import golden
from figures import fig1, fig2, fig3, fig4, fig7, fig8
from figures.__main__ import write_report
from nimmo_ref.core.plot_style import styled
from tests.golden.support import stored_runs


def test_figure_2_has_the_printed_fitness_and_the_two_algorithms_part():
    ibea, nimmo = fig2.fitness_among(11), fig2.fitness_among(3)
    assert ibea == pytest.approx({point.label: point.ibea for point in fig2.POINTS}, abs=0.015)
    assert max(ibea, key=ibea.get) == "L"
    assert sorted(nimmo, key=nimmo.get, reverse=True) == ["D", "E", "K", "L"]


def test_figure_3_has_the_printed_indicators_to_within_the_papers_random_reference_sets():
    assert np.ravel([fig3.scores(X) for X in fig3.sets()]) == pytest.approx(
        [0.355, 0.059, 0.183, 0.561], rel=0.03
    )


def test_figure_8_shows_our_means_a_students_interval_and_the_printed_curve():
    results = stored_runs()
    ours, printed = fig8.draw(results).axes[0].lines
    assert ours.get_xydata()[1].tolist() == [
        0.1,
        results.scores("nimmo").sample("IGDX", "Two-On-One", "NIMMO").mean(),
    ]
    assert printed.get_xydata()[-1].tolist() == [
        1,
        golden.printed("neighbourhood", "IGDX").mean("Two-On-One", "T=1mu"),
    ]
    assert fig8.half_width(np.array([1.0, 3])) == pytest.approx(12.706, abs=1e-3)


@pytest.mark.parametrize("plate", [fig1.PLATE, fig2.PLATE], ids=lambda plate: plate.number)
def test_no_two_labels_collide(plate):
    with styled():
        FigureCanvasAgg(figure := plate.draw()).draw()
        boxes = [text.get_window_extent() for axes in figure.axes for text in axes.texts]
    assert len(boxes) >= 6
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.medium
def test_a_figure_can_be_recomputed_and_says_what_a_folder_lacks(in_tmp, monkeypatch, capsys):
    monkeypatch.setattr(
        sys, "argv", ["fig", "--recompute", "--runs", "1", "--jobs", "1", "--results", "mine"]
    )
    fig4.PLATE.main()
    assert (in_tmp / "nimmo-figures/fig4.pdf").is_file()
    monkeypatch.setattr(sys, "argv", ["fig", "--results", "mine"])
    with pytest.raises(SystemExit, match="2"):
        fig7.PLATE.main()
    assert "no median runs on 15-Polygon" in capsys.readouterr().err


@pytest.mark.medium
def test_the_report_is_self_contained_and_has_everything(tmp_path):
    page = write_report(stored_runs(), tmp_path).read_text(encoding="utf-8")
    assert len(list(tmp_path.glob("fig?.p[nd][gf]"))) == 16
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.{6})', page)
    )
    agreeing, cells = map(
        int, re.search(r"(\d+) of (\d+) cells agree", page.replace(",", "")).groups()
    )
    assert (page.count('class="cell"'), page.count('class="cell miss"')) == (
        agreeing,
        cells - agreeing,
    )
    assert (page.count("<img"), page.count("<summary>Table ")) == (8, 16)
    assert len(re.findall(">(holds|fails|too close to call)</td>", page)) == 47
