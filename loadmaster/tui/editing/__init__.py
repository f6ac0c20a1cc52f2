"""The state and the operations behind the console, in plain Python with no widgets."""
