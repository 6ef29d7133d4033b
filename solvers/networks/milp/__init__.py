"""A mixed-integer program for any network, with real upgrades, rechecked exactly."""
