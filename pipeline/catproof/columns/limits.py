"""Every figure that the reading of columns rests on, with its reason. None is a weight: each decides one test."""

MOST = 0.8
"""The share of rows that speaks for a column. The others may be misprinted or misread."""

FEWEST_ROWS = 4
"""Among fewer rows, some columns obey a law by chance."""

HOLDS = 0.04
"""A law proves a column if half the rows keep it this well, beyond rounding. Catalogs keep theirs within 3.5 %."""

NEARLY_HOLDS = 0.16
"""It bears out what a label allows if they keep it this well. Careless catalogs miss by 15 %."""

OUTER_PER_BORE = (1.02, 5.5)
"""Thin rings have 1.03, and bushes for the smallest shafts 5.3."""

SHAFT_PER_BORE = (0.45, 1.001)
"""The hub between a shrink disc and its shaft has at most the wall that leaves 0.6."""

PRESSURE_MPA = (8.0, 1500.0)
"""Stainless units press with 15 MPa, and no steel bears more than 1,500."""

PRESSURE_SPREAD = 4.5
"""Within a series the pressure stays within this factor, while its ratings grow a hundredfold."""

RATING_POWER = 0.7
"""A torque grows at least as d does."""

TORQUE_POWER = 1.3
"""A length grows at most as d does, so what grows this fast is no length."""

MASS_POWER = (1.2, 3.9)
"""A mass goes with the square or the cube of D. A length rises less, and an inertia more."""

MASS_LENGTH_MM = (1.5, 700.0)
"""The length of a solid ring with the same d, D and mass."""

LENGTH_PER_OUTER = 4.0
"""No element is longer than this."""

TIGHTENING_SHARE = (0.1, 1.35)
"""Ms over the limit for its thread in class 12.9. Stainless screws take a quarter."""

USUAL_TIGHTENING_SHARE = (0.45, 1.12)
"""The same for the steel screws of classes 8.8 to 12.9."""

NUT_TORQUE_PER_RATING = (0.2, 4.0)
"""One nut is tightened with about the torque that its bush carries."""

HOLE_PER_THREAD = (1.02, 1.27)
"""The clearance holes of ISO 273, from fine to coarse."""

MOST_SCREWS = 120
"""The largest elements have 96."""

FORCE_PER_SCREW_LOAD = 2.7
"""Kilonewtons of Fa per unit of screws × Ms / thread. Catalogs lie between 1.2 and 7."""

USUAL_TORQUE_PER_CUBED_SHAFT = 0.015
"""Nm per mm³, the middle of what catalogs give."""

SAME_UNIT = 0.06
"""A ratio this near to that of two units is taken for it."""
