"""The model calibrated to a user's survey, and how each method does on surveys like it."""
