"""Networks with few cycles, solved as the forests that they hold."""
