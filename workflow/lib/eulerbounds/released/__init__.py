"""All that opens the files of earlier releases. It alone may read meaning from a sentence.

Each function takes what was stored, and completes it to what today's release stores.
"""
