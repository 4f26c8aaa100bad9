"""Reads files of sequence.

In come paths, open files and sequences in memory (sources.py). detection.py tells the compression,
encoding and format from the content. Out comes FASTA text, in blocks of bytes, whatever the format
was, so that there need be only one chunker.

A format is a file here with `to_fasta`, and a line in INPUT_FORMATS of detection.py.
"""
