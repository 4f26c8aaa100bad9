"""Runs tasks on threads, processes or MPI ranks, and gives their results back in order.

It knows nothing of DNA. A task is a generator, so that one item can give any amount of results in
little memory: it runs until it has yielded a batch, and goes on only when that batch has been
taken.
"""
