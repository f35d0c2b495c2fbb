"""Assets, amortization, contributions, accounting, and gain and loss: arithmetic on liabilities from any source."""
