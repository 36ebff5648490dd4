"""Machine elements: `fasteners`, `keys`, `splines`, helical `springs`, `disks`, and the `gear_forces` on a shaft."""
