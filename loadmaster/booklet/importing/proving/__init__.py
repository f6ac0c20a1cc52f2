"""Headings propose, and physics decides: holding each reading of a file against what must be true."""
