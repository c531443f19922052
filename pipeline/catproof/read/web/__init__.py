"""HTML to lines of cells, without what its styles hide."""
