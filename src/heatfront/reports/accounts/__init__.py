"""The sheets of a workbook that are live: prices, and the formulas that follow them."""
