import numpy as np
import pytest

from catproof.read.scan.overlaps import without_echoes


def box(left, right, top=0):
    return [(left, top), (right, top), (right, top + 30), (left, top + 30)]


@pytest.mark.parametrize(
    ("apart", "together", "wanted"),
    [
        (["N/mm²", "2N/mm²"], "N/mm² N/mm²", ["N/mm²", "N/mm²"]),
        (["1205", "5340"], "1205 340", ["1205", "340"]),
        (["1205", "5340"], "120 5340", ["120", "5340"]),
        (["1205", "5"], "1205", ["1205", ""]),
        (["1205", "5340"], "1205 5340", ["1205", "5340"]),
        (["1205", "5340"], "1205340", ["1205", "5340"]),
        (["1205", "5340"], "1206 340", ["1205", "5340"]),
    ],
)
def test_a_character_is_dropped_only_where_both_boxes_read_as_one_show_it_once(apart, together, wanted):
    def read(corners):
        assert corners.tolist() == np.array([box(0, 200)]).tolist()
        return [(together, 0.9)]

    corners = np.array([box(0, 110), box(95, 200)], dtype=float)
    assert without_echoes([(text, 0.8) for text in apart], corners, read) == [(text, 0.8) for text in wanted]


@pytest.mark.parametrize(
    ("text", "place"), [("5340", box(115, 200)), ("5340", box(95, 200, top=25)), ("340", box(95, 200))]
)
def test_boxes_that_cannot_share_a_character_are_not_read_again(text, place):
    readings = [("1205", 1.0), (text, 1.0)]
    assert without_echoes(readings, np.array([box(0, 110), place], dtype=float), None) == readings
