"""The checks and warnings for containers."""
