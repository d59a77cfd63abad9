"""The papers' tables and figures, regenerated beside the printed ones. Run `python -m validation.papers`."""
