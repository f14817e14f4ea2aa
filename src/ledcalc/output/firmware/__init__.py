"""C drivers for the parts that are programmed over one wire: the templates and their writer."""
