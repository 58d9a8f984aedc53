"""Tables, figures and the report, made from saved results."""
