"""The steps of a build, with their files, caches and workers. DVC and `catproof build` both run these."""

STAGES = ("extract", "normalise", "validate", "report", "audit", "publish")
