"""Machine elements: `fasteners`, `keys`, `splines`, helical `springs`, and the `gear_forces` on a shaft."""
