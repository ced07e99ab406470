"""Running the built book in Chromium through its own controls, as a reader would."""
