"""Each module undoes one kind of damage that copying or converting does to a table, and is named for it."""
