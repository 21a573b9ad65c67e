"""The Python interface. It imports what it needs when it is called, and so stays light."""
