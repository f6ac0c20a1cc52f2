"""Importing spreadsheets and text into a ship's tables (`proposal`) or into a condition (`cargo_and_tank_lists`).

The stages are `find_tables`, `read_columns`, `make_tables` and `proving`. Each imports only from those before it.
"""
