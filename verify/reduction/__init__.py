"""The checks of any reduction, ours or a user's."""
