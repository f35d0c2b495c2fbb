"""Assets, amortization, contributions, accounting, and gain and loss."""
