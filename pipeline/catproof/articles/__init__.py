"""From the products of all catalogs to orderable parts: their ids, their families and their comparable lengths."""
