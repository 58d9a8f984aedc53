"""What the paper claims, and our further tests of its bounds, each judged from the results."""
