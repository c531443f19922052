"""Whether a table is ours, its series and its kind. Each is an ordered list of named rules, of which the first wins."""
