"""BAPLIE, the stowage plan that terminals and ships exchange (SMDG's guides 1.5 to 3.1)."""
