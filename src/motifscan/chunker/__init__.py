"""Cuts the input into chunks that workers can scan on their own.

In comes FASTA text, and out come chunks (chunk.py): the bases as class codes, with a layout that
says which records they are from. A chunk sees a little past its end (overlap.py), so that no hit is
lost at a border. It reports local positions, which the adders (adders.py) turn into coordinates.

inputs.py chooses how each input is cut: by ranges of bytes, in order as it arrives, or by
coordinates for regions and circles.
"""
