"""Containers: their sizes, a box as it is entered, and her slot plan."""
