"""Readings to products, hub factors, screws and series."""
