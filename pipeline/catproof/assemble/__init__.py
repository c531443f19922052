"""Grids to whole tables: those that go on over pages, stand side by side, or are joined by their sizes."""
