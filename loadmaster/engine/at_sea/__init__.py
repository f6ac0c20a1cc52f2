"""The ship on passage: resistance, power and fuel; waves and rolling. All of it is advice, and no check uses it."""
