"""Checked records to Parquet, CSV and a data package, audited and replaced atomically."""
