"""The reports of the advice for a passage."""
