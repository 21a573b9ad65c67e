"""Otter's tests. A release carries a copy of these modules, so they need no installed package."""
