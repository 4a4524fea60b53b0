"""The one list of use cases, which the command line, the server and saved files all read."""
