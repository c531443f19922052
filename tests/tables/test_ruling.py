import random

import pytest
from pdfplumber import table

from catproof.tables.ruling import _edge, cells_between


@pytest.mark.parametrize("seed", range(60))
def test_cells_are_those_of_pdfplumber_however_the_rules_break(seed):
    pick = random.Random(seed)
    rules = {(0, 0, 0, 90), (90, 0, 90, 90), (0, 0, 90, 0), (0, 90, 90, 90)}
    for _ in range(pick.randrange(40)):
        level, (start, end) = pick.randrange(0, 91, 10), sorted(pick.sample(range(0, 91, 10), 2))
        rules.add(pick.choice([(level, start, level, end), (start, level, end, level)]))
    crossings = table.edges_to_intersections(table.merge_edges([*map(_edge, rules)], 1, 1, 3, 3), 3, 3)

    assert cells_between(crossings) == table.intersections_to_cells(crossings) != []
