"""The textbook network simplex: columns, tree, pivot and loop."""
