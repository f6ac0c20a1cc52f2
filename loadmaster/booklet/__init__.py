"""Making and testing the tables of a ship."""
