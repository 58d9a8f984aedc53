"""Small numerical tools that the models and the estimators share."""
