"""The checker: whether a table's numbers can be those of a real series. It knows nothing of headers or files."""
