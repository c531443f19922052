"""What converters and OCR engines write when they keep pages, boxes and spans. All of it may have reading damage."""
