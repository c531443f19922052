"""What changed from one release to another, in every published table."""
