"""What a ship, a condition and a result are."""
