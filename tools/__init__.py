"""Programs that use the built library through its public API."""
