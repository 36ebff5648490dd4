"""Text and files into SI values."""
