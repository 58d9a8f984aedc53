"""The wage process and the MRS equations, on a panel of couples."""
