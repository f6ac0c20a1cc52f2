"""Reading stowage plans and slot plans."""
