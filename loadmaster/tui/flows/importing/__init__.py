"""Bringing tables and lists in from files, and confirming what was guessed."""
