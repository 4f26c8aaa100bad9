"""Reads the small files that users bring beside their sequence: patterns, regions, matrices, loci.

In comes a path. text.py decodes the file, however it was saved, and table.py splits it into rows
and fields. Out come checked Python values, or an error that names the file and the line.
"""
