"""Step 1: the bytes of a workbook or a text file become sheets of cells."""
