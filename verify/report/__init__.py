"""The report: its content, and its three formats."""
