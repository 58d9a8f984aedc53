"""Tables and figures of the habit study."""
