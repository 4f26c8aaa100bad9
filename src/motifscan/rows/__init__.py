"""Results, from the reducer on.

A job's reducer gives batches of rows as typed columns (columns.py). The stages (stages/) drop rows
or add columns. What comes out goes to a writer, or becomes the `Table` of the Python API.
"""
