"""The one error that reading and writing files raises."""


class FileError(Exception):
    """The message is written for the user, and names the file, the place in it and the cause."""
