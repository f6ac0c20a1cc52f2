"""Reading and saving ships and conditions."""
