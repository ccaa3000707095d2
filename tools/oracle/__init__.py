"""Hard matrices and their true answers, found without polar3lite."""
