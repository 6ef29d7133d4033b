"""Load anyone's code, look into it, and run it within limits."""
