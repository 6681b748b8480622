"""The three forms of a solution file, each written and read by one module, and what they share."""
