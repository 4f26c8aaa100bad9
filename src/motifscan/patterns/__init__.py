"""Turns what to look for into the arrays that engines take.

In come patterns in their notation, repeat units and count matrices. Out come probes, which are
strings of class codes, and weights with their p-values. Nothing here reads a file.
"""
