"""What is written for Excel: the report, and the family as a workbook or CSV."""
