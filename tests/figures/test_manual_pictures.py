from figures import overview, speed


def test_the_readmes_picture_shows_what_its_caption_says():
    titles = [axes.get_title() for axes in overview.draw().axes]
    assert "Variables: NIMMO finds 9 of the 9 designs" in titles
    assert len(set(titles)) == 4


def test_the_speed_plot_has_a_bar_for_each_ratio_in_order():
    [axes] = speed.draw({"b": 30.0, "a": 5.0}).axes
    assert [bar.get_width() for bar in axes.patches] == [5, 30]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["a", "b"]
