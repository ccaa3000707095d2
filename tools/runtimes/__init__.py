"""The interpreters and the browser that polar3lite is tested on."""
