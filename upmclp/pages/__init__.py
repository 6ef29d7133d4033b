"""The page of a reduction, on which a reader picks witnesses; and the atlas of all those pages."""
