"""The pathway: what to build in which year."""
