"""Runs a request.

scan.py checks the request, and has its job and row stages made. workers.py deals the chunks to
threads, processes or MPI ranks, and hands the results to the reducer in order. The rows then leave
as Tables (results.py, collected.py), or as text and pictures (writing.py).
"""
