"""Plans, bills and valuations: YAML with positions, checked against the schemas."""
