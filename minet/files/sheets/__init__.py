"""Tables as spreadsheets save them: their header, rows, numbers and names, and the problem that they make."""
