"""For those who use the published tables: loading them, and choosing a product."""
