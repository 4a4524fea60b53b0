"""Selecting the plants that a cube stores: the fewest that stay near every front."""
