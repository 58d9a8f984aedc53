"""The life-cycle and four-period models, and their solutions."""
