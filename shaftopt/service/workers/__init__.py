"""`dispatch` hands each request to a `pool`, which runs it in a `worker` process within its bounds.

The worker's `progress` comes back while it runs, and an answer that is `shown` is kept for its downloads.
"""
