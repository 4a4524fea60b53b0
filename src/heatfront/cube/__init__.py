"""A store of flows for plants that run by rules: its builder, its files, and interpolation."""

# Demand at alpha = 1, for heat and for cold alike.
REFERENCE_MWH = 10_000.0
