"""The summary, charts and report of a pathway."""
