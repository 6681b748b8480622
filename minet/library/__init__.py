"""The functions of the public library."""
