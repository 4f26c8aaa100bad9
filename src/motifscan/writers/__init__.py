"""Turns rows into text, and puts that where the user wants it.

An output format is a file here with `template(columns, feature)`, and a line in
choices.OUTPUT_FORMATS. The template describes one line of the format, and a kernel fills it in for
a batch of rows at a time (template.py). destination.py opens the file, pipe or standard output.
"""
