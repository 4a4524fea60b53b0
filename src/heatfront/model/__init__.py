"""What every calculation speaks of: a scenario, its case, designs, yearly flows and hours."""
