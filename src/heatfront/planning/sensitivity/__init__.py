"""How sure the answer is, given that prices and costs are not."""
