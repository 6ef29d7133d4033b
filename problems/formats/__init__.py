"""Files. Every format takes one route: bytes, text, records, named fields, instance.

`disk` gives the text, and the `catalogue` says which format it is in. That format's file in
`readers` makes a `Document` of `records`. `fields` finds our fields among the file's own names,
and turns their cells into exact numbers: there, and nowhere later. `assembly` makes the instance.
`reading` leads a file along that route, and `writing` is the way back.
"""
