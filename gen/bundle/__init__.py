"""A folder of C for a host to vendor."""
