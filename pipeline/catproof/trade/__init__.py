"""For shops and buyers: finding the article that a text means, and a workbook of all articles."""
