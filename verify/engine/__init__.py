"""Claims, the methods that check them, their verdicts, and runs. It knows no problem."""
