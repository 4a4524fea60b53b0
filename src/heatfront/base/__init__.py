"""What every layer uses: errors, request and result classes, arrays, files and progress."""
