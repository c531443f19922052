"""A document to its pages, titles, subjects, legend and maker. Later steps ask here, and parse no title themselves."""
