"""The built-in models, one file a source. The registry finds every Model in this folder."""
