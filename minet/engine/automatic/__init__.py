"""The automatic method (aut=1): what makes the simplex fast."""
