"""Tables in a PDF: from its glyphs to phrases, from phrases to blocks of figures, and from those to grids."""
