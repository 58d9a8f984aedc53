"""Search, sandwich and tests, for every study. A study supplies residuals, moments or scores."""
