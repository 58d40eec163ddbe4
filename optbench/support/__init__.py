"""Small tools that know nothing of optimization: errors, encodings, wording, memory and files."""

import time

IMPORTED_AT = time.time()
"""The run store does not trust code that was edited later."""
