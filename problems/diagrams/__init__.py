"""Diagrams, which know no problem. A `diagram` is `arranged` in pieces, which become `svg`."""
