"""Censuses, grids and rate tables, from the files that users have to arrays."""
