"""The dock, the map tool and the dialogs."""
