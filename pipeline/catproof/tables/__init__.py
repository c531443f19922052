"""Lines to grids. Knows layout and number formats, and nothing mechanical."""
