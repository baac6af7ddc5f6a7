"""Reads the spreadsheets that managers have.

`formats` turns files into sheets, `recognition` gives each sheet a plan, `tables` reads the sheets by their plans, and
`building` makes a family of what they say. `reading` runs the first step and `importer` the last two; between them the
user may correct the plans.
"""
