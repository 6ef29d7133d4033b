"""Every claim. Each file in the three folders exports one `RESULT`, and `catalogue` lists them."""
