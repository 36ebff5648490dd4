"""Machine elements: `fasteners`, `keys`, helical `springs`, `disks`, and the `gear_forces` on a shaft."""
