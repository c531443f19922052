"""Invented catalogs that obey the laws, for benchmarks and tests."""

import io
import math
import random
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

BORES = (
    20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 110, 120, 130,
    140, 150, 160, 170, 180, 190, 200, 220, 240, 260, 280, 300, 320,
)  # fmt: skip
_SCREWS = ((40, 6, 17), (65, 8, 41), (95, 10, 83), (160, 12, 145), (200, 14, 230), (999, 16, 355))  # up to d: M, Ms
Table = list[list[str]]


class Product(NamedTuple):
    bore_mm: float
    outer_diameter_mm: float
    body: float
    overall: float
    torque_nm: float
    axial_force_kn: float
    shaft_pressure_mpa: float
    hub_pressure_mpa: float
    screw_count: int
    screw_thread: str
    tightening_torque_nm: float
    mass_kg: float


def series(seed: int = 0, sizes: int = len(BORES)) -> list[Product]:
    """A series of locking assemblies. Each seed gives another strength, wall and width."""
    rng = random.Random(seed)
    grip, wall, width = rng.uniform(1.6, 2.6), rng.randrange(12), rng.randrange(8)
    products = []
    for index in sorted({round(n * (len(BORES) - 1) / max(sizes - 1, 1)) for n in range(sizes)}):
        bore = BORES[index]
        thread, tightening = next((thread, torque) for limit, thread, torque in _SCREWS if bore <= limit)
        outer, body = bore + 4 * thread + wall, 3 * thread + width
        count = max(6, 2 * round(bore / thread * 0.75))
        force = grip * count * tightening / thread
        pressure = force * 1000 / (0.12 * math.pi * bore * body)
        mass = math.pi / 4 * (outer**2 - bore**2) * (body + thread) * 7.85e-6 * 0.8
        ratings = (round(force * bore / 2), round(force, 1), round(pressure), round(pressure * bore / outer))
        products.append(
            Product(bore, outer, body, body + thread, *ratings, count, f"M{thread}", tightening, round(mass, 2))
        )
    return products


def formatter(decimal: str = ",", thousands: str = "") -> Callable[[float], str]:
    def text(value: float) -> str:
        plain = f"{value:,.4f}".rstrip("0").rstrip(".")
        return plain.translate({ord(","): thousands, ord("."): decimal})

    return text


HEADER = [
    "d mm",
    "D mm",
    "L1 mm",
    "L mm",
    "Mt Nm",
    "Fa kN",
    "pw N/mm²",
    "pn N/mm²",
    "No.",
    "Type",
    "Ms Nm",
    "Weight kg",
]


def body_of(products: Sequence[Product], decimal: str = ",", thousands: str = "") -> Table:
    text = formatter(decimal, thousands)
    return [[value if isinstance(value, str) else text(value) for value in product] for product in products]


def pdf_of(pages: Sequence[Sequence[str | tuple[Table, list[tuple[Any, ...]]]]], **layout: Any) -> bytes:
    """Each page is a list of headings and of tables with their ReportLab style commands."""
    from reportlab import platypus
    from reportlab.lib.styles import getSampleStyleSheet

    heading = getSampleStyleSheet()["Heading1"]
    plain = [
        ("FONTSIZE", (0, 0), (-1, -1), 7.5),
        ("LEADING", (0, 0), (-1, -1), 9),
        ("ALIGN", (0, 0), (-1, -1), "CENTER"),
    ]
    story = []
    for page in pages:
        for item in page:
            if isinstance(item, str):
                story.append(platypus.Paragraph(item, heading))
            else:
                story += [platypus.Table(item[0], style=plain + item[1]), platypus.Spacer(1, 14)]
        story.append(platypus.PageBreak())
    file = io.BytesIO()
    platypus.SimpleDocTemplate(file, invariant=True, topMargin=30, bottomMargin=30, **layout).build(story)
    return file.getvalue()


RULED = [("GRID", (0, 0), (-1, -1), 0.4, "black")]
SHADED = [("ROWBACKGROUNDS", (0, 1), (-1, -1), ["white", "lightgrey"])]


def catalog_pdf(first_seed: int, pages: int) -> tuple[bytes, list[Product]]:
    """A series to a page: ruled, shaded and bare tables by turns."""
    content: list[list[Any]] = []
    products = []
    for seed in range(first_seed, first_seed + pages):
        products += (page_products := series(seed))
        header = [[text.replace(" ", "\n") for text in HEADER]]
        content.append(
            [f"Locking assembly XY {seed + 100}", (header + body_of(page_products), [RULED, SHADED, []][seed % 3])]
        )
    return pdf_of(content), products
