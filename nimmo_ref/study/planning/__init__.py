"""From what a user asks for to a checked plan. Every error names the key that is wrong."""
