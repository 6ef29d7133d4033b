"""One file for each kind of input. Those that are told by their content end in a `Format`."""
