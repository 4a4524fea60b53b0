"""Running plants by fixed rules that look at no price, many plants at a time."""
