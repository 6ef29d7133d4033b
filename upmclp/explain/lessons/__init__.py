"""The lesson of each shipped reduction: its proof in words, and the layout of its gadget."""
