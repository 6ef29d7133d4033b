"""Pictures of solved networks: where things go, what they say, and the drawing."""
