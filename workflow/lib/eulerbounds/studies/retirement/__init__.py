"""Couples' joint retirement, from chapter 4 of Jørgensen's thesis."""
