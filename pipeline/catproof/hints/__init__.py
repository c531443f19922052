"""A steward's corrections: the file of hints, which table each hint means, and what it does to that table."""
