"""The parts from which the screens of the console are made."""
