"""The matrices and tables that the papers print, and our reruns of them."""
