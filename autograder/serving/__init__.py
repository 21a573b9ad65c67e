"""The course server apart from HTTP: accounts, receipts, checks, and its worker processes."""
