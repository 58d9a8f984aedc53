"""The tables and figures of this study."""
