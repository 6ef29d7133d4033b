"""Pictures. A `scene` knows no problem: `network` makes one, and `drawing` draws any."""
