"""Sends the same requests to two builds, and says how their replies differ."""
