"""Running a plant through a year: designs and drivers in, yearly flows or hours out."""

# Raise this with any change to the rules or the physics that moves a flow that a cube can hold.
# It is part of every cube's fingerprint, so rows from before and after are never mixed.
MODEL_VERSION = 1
