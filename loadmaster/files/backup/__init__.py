"""Backups: the archive, what goes into it, and putting it back."""
