"""The claims, one module for each section of the report. `verify.registry` joins them."""
