"""Advice for the passage: speed, trim and fuel, and how she will behave in a given sea."""
