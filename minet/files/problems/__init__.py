"""The MINET and DIMACS formats."""
