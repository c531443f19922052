"""How much evidence a reading needs, with the reasons. What real elements are like is the checker's to say."""

MOST = 0.8
"""The share of rows that speaks for a column. The others may be misprinted or misread."""

FEWEST_ROWS = 4
"""Among fewer rows, some columns obey a law by chance."""

FEWEST_ROWS_WITHOUT_LABELS = 6
"""Where no label narrows the choice, every column is tried as every field, and chance has more tries.
So a table also needs as many rows as it has columns of figures."""

HOLDS = 0.04
"""A law proves a column if half the rows keep it this well, beyond rounding. Catalogs keep theirs within 3.5 %."""

NEARLY_HOLDS = 0.16
"""It bears out what a label allows if they keep it this well. Careless catalogs miss by 15 %."""

CLEARLY_BETTER = 3
"""A column explains a law if the law scatters so many times more without it."""

OFTEN = 0.6
"""A rating is new in this share of its rows. Lengths stay the same over several sizes, and obey laws by chance."""

LEAST_SPAN = 1.16
"""Sizes that are closer together than this factor do not show how a column grows."""

PRESSURE_POWER = 0.55
"""The pressure on the shaft grows more slowly than this, but in a few short series. A diameter grows faster."""

RATING_POWER = 0.9
"""A torque that keeps a law grows about as d does, or faster."""

TORQUE_POWER = 1.3
"""A length grows at most as d does, so what grows this fast is no length."""

SCREW_POWER = 2.5
"""A screw's torque goes with the cube of its thread."""

MOST_SCREWS = 120
"""The largest elements have 96."""

SAME_UNIT = 0.06
"""A ratio this near to that of two units is taken for it."""
