"""The simulation study: `make study`."""
