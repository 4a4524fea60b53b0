"""The exact search: the cheapest plant for each value of CO2, with a proof. See docs/exact.md."""
