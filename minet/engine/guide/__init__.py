"""V2.00's method (aut=0): its pricing, and its criteria against degeneracy."""
