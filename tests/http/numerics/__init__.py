"""Holds the service's numbers to computations that share no step with it."""
