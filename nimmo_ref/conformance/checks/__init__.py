"""The checks, one kind of question in each file. ``registry`` lists them all."""
