"""Catalog text in a CSV file must stay text when a spreadsheet opens it."""

FORMULA_START = r"^(\s*[=+\-@]|[\t\r])"
"""A text that begins like this gets an apostrophe in front, in every CSV that we write. Parquet holds it unchanged."""
