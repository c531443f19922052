"""Pictures of pages to words, with RapidOCR."""
