"""Tables and bay plans of her containers."""
