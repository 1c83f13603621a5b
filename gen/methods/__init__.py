"""The antialiasing methods."""
