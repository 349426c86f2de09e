import numpy as np
from matplotlib.colors import to_rgba

from figures import gallery
from problems.registry import FAMILIES
from tests.support import ROOT


def test_the_manual_shows_a_picture_of_every_family():
    page = (ROOT / "docs/gallery.md").read_text(encoding="utf-8")
    assert [family for family in FAMILIES if f"(gallery/{family}.png)" not in page] == []


def test_exactly_the_local_set_is_drawn_in_the_local_colour():
    [panel] = gallery.draw(["MMF11_l"]).subfigs
    solutions, _ = panel.axes
    [dots] = solutions.collections
    is_orange = (dots.get_facecolors() == to_rgba(gallery.LOCAL_COLOUR)).all(axis=1)
    assert np.array_equal(is_orange, dots.get_offsets()[:, 1] == 0.75)
    assert is_orange.sum() == 200


def test_the_command_writes_a_small_picture(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["gallery", "--family", "two_on_one", "--out", str(tmp_path)])
    gallery.main()
    [path] = tmp_path.iterdir()
    assert capsys.readouterr().out.strip() == str(path)
    assert path.read_bytes().startswith(b"\x89PNG")
    assert path.stat().st_size < 20_000
