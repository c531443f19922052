# A steward's decisions on findings. `catproof decide` and the report's buttons write the entries.
version: 2
decisions: []
