"""What must be true of a ship's tables, whatever their headings say. The audit and the importer both use it."""
