"""The one web application: the course server, and the marking page for one person."""
