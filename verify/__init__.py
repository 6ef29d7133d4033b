"""The claims, and all that checks them."""
