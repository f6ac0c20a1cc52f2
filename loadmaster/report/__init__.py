"""A result in words, tables and files. Nothing here does naval architecture."""
