"""Obligations that are to hold once some symbols are large enough, or small enough."""
