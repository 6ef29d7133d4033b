"""The syntax that several readers share: JSON, delimited tables, and lines of words."""
