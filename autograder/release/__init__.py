"""From an assignment to its release: the handout, the worked solution and the bundles."""
