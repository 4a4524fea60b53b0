"""The search for a pathway: the exact search, with one operated year for each milestone."""
