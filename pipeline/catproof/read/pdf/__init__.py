"""PDF pages to the words and rules that they show, with PDFium."""
