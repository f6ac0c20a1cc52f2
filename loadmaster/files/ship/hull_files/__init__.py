"""A hull from a mesh or a table of offsets, placed by the keys of geometry.toml and checked against ship.toml."""
