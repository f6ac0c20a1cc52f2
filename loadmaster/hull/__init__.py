"""Geometry: what lies under a waterplane. Always in the program's own axes; no input or output."""
