"""What a survey says of the model's inputs, with no need to solve it.

Each function takes rows sorted by household and year, and uses their `weight` if they have one.
"""
