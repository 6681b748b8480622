"""Problems as people keep them in spreadsheets.

A CSV file, a workbook's sheet and a frame each become a Sheet: rows of cells, as text. All that follows is
shared: finding the header, giving each column its role, reading numbers and names, and making the network.
"""
