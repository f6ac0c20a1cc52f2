"""The Bays page: her containers, one bay at a time."""
