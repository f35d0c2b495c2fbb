"""The parts of a price: its sections, the actuary's own price, and what its reader should be told."""
