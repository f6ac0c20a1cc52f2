"""Placing containers in their cells, and what follows from that."""
