"""Identified tables to records of products, series, hub factors and screws, and to the questions that they leave."""
