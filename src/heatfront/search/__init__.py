"""Ways to find plants, behind one function, and the space of designs that they search."""
