"""What each command does with a chunk, and how the results of all chunks become rows.

Each command has a file or folder here, whose `make_job` turns its request into a Job (job.py). The
job's `scan` runs on a worker for every chunk. Its `reduce`, the reducer, takes those results in
order and gives rows. The other files hold what several jobs share.
"""
