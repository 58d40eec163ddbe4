"""What a table or a document says. Nothing here solves."""
