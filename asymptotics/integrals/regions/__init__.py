"""The method of regions: an integral as a sum over the scales on which its integrand changes."""
