"""Reading her tank gauges and draft sensors. Nothing here is imported for a ship that has no gauges.toml."""
