"""LTI 1.3, apart from its routes: launches from an LMS, its roster, and scores sent back."""
