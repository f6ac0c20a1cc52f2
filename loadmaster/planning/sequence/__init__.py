"""Finding a loading or discharging sequence: the pours, and the ballast that goes with each."""
